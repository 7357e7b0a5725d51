using System.Diagnostics;

namespace Hems.Testing;

/// <summary>Waits for another process. The limit is only there to end a test that has already failed.</summary>
public static class Eventually
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(90);

    public static void True(Func<bool> holds, Func<string> context)
    {
        for (var started = Stopwatch.GetTimestamp(); !holds(); Thread.Sleep(25))
        {
            if (Stopwatch.GetElapsedTime(started) > Limit)
            {
                throw new TimeoutException(context());
            }
        }
    }
}
