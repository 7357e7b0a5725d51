using System.Globalization;
using Hems.Drivers.Profiles;

namespace Hems.Drivers;

/// <summary>A setting where it was found in its device.</summary>
internal sealed class SettingPlace(Setting setting, Point point, bool lowWordFirst, IBus bus)
{
    public Setting Setting => setting;

    public static bool Same(ushort[]? words, ushort[]? others) =>
        words is not null && others is not null && words.SequenceEqual(others);

    public ushort[] Encode(double value) => point.Encode(value, lowWordFirst);

    public double? Decode(ushort[] words) => point.Decode(words, lowWordFirst);

    public string Show(ushort[] words) => Decode(words)?.ToString("0.###", CultureInfo.InvariantCulture) ?? "no number";

    public Task<ushort[]> ReadAsync(CancellationToken cancellation) =>
        bus.ReadAsync(point.Table, point.Address, point.Words, cancellation);

    /// <returns>Null if the device refuses, as it does for a register that can only be written.</returns>
    public Task<ushort[]?> TryReadAsync(CancellationToken cancellation) =>
        bus.TryReadAsync(point.Table, point.Address, point.Words, cancellation);

    public Task<ushort[]?> ReadIfPresentAsync(CancellationToken cancellation) =>
        bus.ReadIfPresentAsync(point.Table, point.Address, point.Words, cancellation);

    public Task WriteAsync(ushort[] words, CancellationToken cancellation) =>
        bus.WriteAsync(point.Table, point.Address, words, cancellation);
}
