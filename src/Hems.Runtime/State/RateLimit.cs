using NodaTime;

namespace Hems.Runtime.State;

/// <summary>Counts the commands of one kind of sender in each second.</summary>
internal sealed class RateLimit(ServiceClock clock)
{
    public const int MostPerSecond = 20;
    public const int MostBytes = 4096;

    /// <summary>Of a message with a reading or a forecast.</summary>
    public const int MostDataBytes = 65_536;

    private readonly Lock gate = new();
    private Duration since = Duration.MinValue / 2;
    private int count;

    /// <returns>How far past the limit this one is; 0 if it is within.</returns>
    public int Excess()
    {
        lock (gate)
        {
            var now = clock.Steady;
            (since, count) = now - since >= Duration.FromSeconds(1) ? (now, 1) : (since, count + 1);
            return Math.Max(0, count - MostPerSecond);
        }
    }
}
