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
            for (var attempt = 0; attempt < Attempts && TimeProvider.System.GetElapsedTime(started) < Patience; attempt++)
            {
                try
                {
                    await Task.Delay(attempt == 0 ? TimeSpan.Zero : FirstPause * (1 << (attempt - 1)), cancellation);
                    await device.ApplyAsync(Command.HandsOff, now(), cancellation);
                    return null;
                }
                catch (DeviceException error)
                {
                    trouble = error.Message;
                }
            }
        }
        catch (OperationCanceledException)
        {
            // The last trouble stands.
        }

        var unnamed = (device.Inner as Device)?.Unreleased.Select(setting => setting.Label) ?? [];
        return unnamed.Where(label => !trouble.Contains(label, StringComparison.Ordinal)).ToList() is [_, ..] labels
            ? $"{trouble}. A value of ours may be left in {string.Join(", ", labels)}"
            : trouble;
    }
}
