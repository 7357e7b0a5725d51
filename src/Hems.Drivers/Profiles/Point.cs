using System.Numerics;

namespace Hems.Drivers.Profiles;

public enum PointType
{
    U16,
    S16,
    U32,
    S32,
    F32,
}

/// <summary>Where a value sits in a device and how it is coded: value = raw × scale.</summary>
public sealed record Point(Table Table, int Address, PointType Type = PointType.U16, double Scale = 1)
{
    /// <summary>Raw bit patterns that stand for "no value".</summary>
    public IReadOnlyList<uint> Missing { get; init; } = [];

    /// <summary>Makes the value 1 if any of these bits is set, and otherwise 0.</summary>
    public int? Mask { get; init; }

    /// <summary>Values outside these count as missing.</summary>
    public double Least { get; init; } = double.NegativeInfinity;

    public double Most { get; init; } = double.PositiveInfinity;

    /// <summary>A SunSpec model. The address then counts from its ID register, as does the scale factor's.</summary>
    public int? Model { get; init; }

    public int? ScaleFactor { get; init; }

    /// <summary>Where it is not the device's own.</summary>
    public int? Unit { get; init; }

    /// <summary>Where it is outside Modbus. Table and type then mean nothing.</summary>
    internal RemotePoint? Remote { get; init; }

    /// <summary>Its part of a register that it shares with others.</summary>
    internal int? Bits { get; init; }

    /// <summary>Fixed words that are written with it in one request. The address is that of the first.</summary>
    internal ushort[] Before { get; init; } = [];

    internal ushort[] After { get; init; } = [];

    /// <summary>In a reading's list, it begins the points that count if those before give no value.</summary>
    internal bool BeginsAlternative { get; init; }

    /// <summary>In a reading's sum, it counts as 0 while it has no value.</summary>
    internal bool IsOptional { get; init; }

    /// <summary>The point gives only a size. It is negative while this state is not 0.</summary>
    internal string? NegativeIf { get; init; }

    /// <summary>Raw values that make the value 1, and those that make it 0. With these, any other is no value.</summary>
    internal (double[] One, double[] Zero)? Cases { get; init; }

    /// <summary>The registers to ask for, where it begins a longer value that the device gives only whole.</summary>
    internal int? Length { get; init; }

    internal int WordsToRead => Math.Max(Words, Length ?? 0);

    public int Words => Type is PointType.U16 or PointType.S16 ? 1 : 2;

    public double? Decode(ushort[] words, bool lowWordFirst)
    {
        var bits = Words == 1 ? words[0] : ((uint)words[lowWordFirst ? 1 : 0] << 16) | words[lowWordFirst ? 0 : 1];
        double raw = Type switch
        {
            _ when Bits is { } part => (bits & part) >> BitOperations.TrailingZeroCount(part),
            PointType.S16 => (short)bits,
            PointType.S32 => (int)bits,
            PointType.F32 => (double)BitConverter.UInt32BitsToSingle(bits),
            _ => bits,
        };
        return Missing.Contains(bits) ? null : ValueOf(raw);
    }

    public ushort[] Encode(double value, bool lowWordFirst)
    {
        var raw = (value / Scale) + 0.0;
        var bits = Type switch
        {
            _ when Bits is { } part => Pack(raw, part),
            PointType.U16 => ushort.CreateSaturating(Math.Round(raw)),
            PointType.S16 => (ushort)short.CreateSaturating(Math.Round(raw)),
            PointType.U32 => uint.CreateSaturating(Math.Round(raw)),
            PointType.S32 => (uint)int.CreateSaturating(Math.Round(raw)),
            _ => BitConverter.SingleToUInt32Bits((float)raw),
        };
        var (high, low) = ((ushort)(bits >> 16), (ushort)bits);
        return Words == 1 ? [low]
            : lowWordFirst ? [low, high]
            : [high, low];
    }

    /// <returns>Null if it is no number, or out of range.</returns>
    internal double? ValueOf(double raw)
    {
        if (!double.IsFinite(raw) || raw * Scale < Least || raw * Scale > Most)
        {
            return null;
        }

        if (Cases is var (one, zero))
        {
            return one.Contains(raw) || zero.Contains(raw) ? Convert.ToDouble(one.Contains(raw)) : null;
        }

        return Mask is { } mask ? Convert.ToDouble(((long)raw & mask) != 0) : raw * Scale;
    }

    private static uint Pack(double raw, int part)
    {
        var shift = BitOperations.TrailingZeroCount(part);
        return (uint)Math.Clamp(Math.Round(raw), 0, part >> shift) << shift;
    }
}
