using Hems.Drivers;
using Hems.Model.Control;
using NodaTime;

namespace Hems.Runtime.Devices;

/// <summary>The last word to a device, with patience for one that is busy or slow to show a new value.</summary>
internal static class Release
{
    private const int Attempts = 4;

    /// <summary>Before the second attempt. Each further pause is twice as long.</summary>
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(250);

    /// <summary>No attempt begins after this, so that a silent device does not outlast systemd's patience.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(8);

    /// <summary>For a gateway that has taken the value, and shows it at its next poll.</summary>
    public static TimeSpan PatienceIfPending { get; } = TimeSpan.FromSeconds(18);

    /// <returns>What is not released and why, or null.</returns>
    public static async Task<string?> TroubleAsync(
        SiteDevice device,
        Func<Instant> now,
        CancellationToken cancellation
    ) =>
        device.WithLosses(await TryAsync(device, now, cancellation));

    private static async Task<string?> TryAsync(SiteDevice device, Func<Instant> now, CancellationToken cancellation)
    {
        var started = TimeProvider.System.GetTimestamp();
        var trouble = "no answer in time";
        try
        {
            long? firstPending = null;
            for (var failures = 0; ;)
            {
                var attempt = TimeProvider.System.GetTimestamp();
                try
                {
                    await device.ApplyAsync(Command.HandsOff, now(), cancellation);
                    await device.RestoreAsync(cancellation);
                    return null;
                }
                catch (DeviceException error)
                {
                    trouble = error.Message;
                    failures += error.IsPending ? 0 : 1;
                    var (since, patience) = error.IsPending
                        ? (firstPending ??= attempt, PatienceIfPending)
                        : (started, Patience);
                    if (failures >= Attempts || TimeProvider.System.GetElapsedTime(since) >= patience)
                    {
                        break;
                    }

                    await Task.Delay(FirstPause * (1 << Math.Max(0, failures - 1)), cancellation);
                }
            }
        }
        catch (OperationCanceledException)
        {
            // The last trouble stands.
        }

        var unnamed = device.Parts.SelectMany(part => part.Unreleased).Select(setting => setting.Label);
        return unnamed.Where(label => !trouble.Contains(label, StringComparison.Ordinal)).ToList() is [_, ..] labels
            ? $"{trouble}. A value of ours may be left in {string.Join(", ", labels)}"
            : trouble;
    }
}
