using Hems.Drivers.Modbus;
using Hems.Drivers.Profiles;

namespace Hems.Drivers;

/// <summary>A setting in a coil, in registers, or in some bits of one.</summary>
/// <param name="remarks">Told of a relay board that has no timer.</param>
internal sealed class RegisterPlace(Setting setting, Point point, bool lowWordFirst, IBus bus, ISet<string> remarks)
    : SettingPlace(setting)
{
    public const string NoTimer =
        "the board refuses to close a relay for a time, so its relays stay as they are if Hems dies";

    public override ushort[] Encode(double value) =>
        [.. point.Before, .. point.Encode(value, lowWordFirst), .. point.After];

    public override double? Decode(ushort[] words) => point.Decode(words[point.Before.Length..], lowWordFirst);

    public override async Task<ushort[]> ReadAsync(CancellationToken cancellation)
    {
        var count = point.Before.Length + point.Words + point.After.Length;
        var words = await bus.ReadAsync(point.Table, point.Address, count, cancellation);
        if (point.Missing.Count > 0 && Decode(words) is null)
        {
            throw new DeviceException($"{Setting.Label} is marked as not available") { Refused = true };
        }

        return point.Bits is { } bits ? [(ushort)(words[0] & bits)] : words;
    }

    public override async Task WriteAsync(ushort[] words, CancellationToken cancellation)
    {
        if (point.Bits is { } bits)
        {
            var whole = await bus.ReadAsync(point.Table, point.Address, 1, cancellation);
            words = [(ushort)((whole[0] & ~bits) | words[0])];
        }

        if (words is [0] || !await TryCloseForATimeAsync(cancellation))
        {
            await bus.WriteAsync(point.Table, point.Address, words, cancellation);
        }
    }

    private async Task<bool> TryCloseForATimeAsync(CancellationToken cancellation)
    {
        if (Setting is not { TimedCoil: { } offset, Expires: { } time } || bus is not ModbusBus board)
        {
            return false;
        }

        try
        {
            await board.WriteCoilWordAsync(point.Address + offset, (ushort)(10 * time.TotalSeconds), cancellation);
            return true;
        }
        catch (DeviceException error) when (error is { Refused: true, MayPass: false })
        {
            remarks.Add(NoTimer);
            return false;
        }
    }
}
