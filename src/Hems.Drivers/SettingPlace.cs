using System.Globalization;
using Hems.Drivers.Profiles;
using NodaTime;

namespace Hems.Drivers;

/// <summary>A setting where it was found in its device. Its content is in words: registers, or a text's characters.</summary>
internal abstract class SettingPlace(Setting setting)
{
    public Setting Setting => setting;

    /// <summary>How long the device may take to show a value that it has accepted.</summary>
    public virtual Duration Lag => Duration.Zero;

    /// <summary>For a setting that has a number as its release.</summary>
    public ushort[] ReleaseWords => setting.ReleaseBlock ?? Encode(setting.Release!.Value);

    /// <summary>Whether a refused read means that the point can only be written.</summary>
    protected virtual bool MayBeUnreadable => true;

    public static bool Same(ushort[]? words, ushort[]? others) =>
        words is not null && others is not null && words.SequenceEqual(others);

    public abstract ushort[] Encode(double value);

    public abstract double? Decode(ushort[] words);

    public virtual string Show(ushort[] words) =>
        Decode(words)?.ToString("0.###", CultureInfo.InvariantCulture) ?? "no number";

    /// <summary>Not for a setting that can only be written.</summary>
    public abstract Task<ushort[]> ReadAsync(CancellationToken cancellation);

    /// <returns>Null if it can only be written, or if the device refuses.</returns>
    public Task<ushort[]?> TryReadAsync(CancellationToken cancellation) =>
        ReadUnlessAsync(error => error.Refused, cancellation);

    /// <returns>Null if it can only be written, or if the device says that it has no such point.</returns>
    public Task<ushort[]?> ReadIfPresentAsync(CancellationToken cancellation) =>
        ReadUnlessAsync(error => error is { Refused: true, MayPass: false }, cancellation);

    public abstract Task WriteAsync(ushort[] words, CancellationToken cancellation);

    /// <summary>For a value that was written and is not shown.</summary>
    /// <param name="since">The time since it was written.</param>
    public DeviceException NotTaken(ushort[] words, ushort[]? held, Duration since, string prefix = "") =>
        new($"{prefix}it does not take {Show(words)}{(held is null ? "" : $", and holds {Show(held)}")}")
        {
            Refused = true,
            IsPending = since >= Duration.Zero && since < Lag,
        };

    private async Task<ushort[]?> ReadUnlessAsync(Predicate<DeviceException> isAbsence, CancellationToken cancellation)
    {
        try
        {
            return setting.IsWriteOnly ? null : await ReadAsync(cancellation);
        }
        catch (DeviceException error) when (MayBeUnreadable && isAbsence(error))
        {
            return null;
        }
    }
}
