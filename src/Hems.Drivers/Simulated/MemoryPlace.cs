using System.Runtime.InteropServices;
using Hems.Drivers.Profiles;
using NodaTime;

namespace Hems.Drivers.Simulated;

/// <summary>A setting in memory. It rounds as its register would, and drops a value whose time is up.</summary>
internal sealed class MemoryPlace : SettingPlace
{
    private readonly Action<MemoryPlace> written;
    private readonly ushort[] untouched;
    private ushort[] held;

    /// <param name="ownersValue">What it holds before the first write, unless it has a number as its release.</param>
    /// <param name="written">Told of each write.</param>
    public MemoryPlace(Setting setting, double ownersValue, Action<MemoryPlace> written)
        : base(setting)
    {
        this.written = written;
        untouched = setting.Release is null ? WordsOf(ownersValue) : ReleaseWords;
        held = untouched;
    }

    public double Value => NumberIn(held);

    public double OwnersValue => NumberIn(untouched);

    /// <summary>Null before the first write, and once that has lapsed.</summary>
    public Instant? WrittenAt { get; set; }

    /// <summary>Whether it makes the device do anything but what the owner has set.</summary>
    public bool IsInForce => !Same(held, untouched) || (WrittenAt is not null && CountsOnceWritten);

    private bool CountsOnceWritten => Setting is { Silence: not null } or { Release: null, Restore: false };

    public override ushort[] Encode(double value) => WordsOf(Rounded(value));

    public override double? Decode(ushort[] words) => NumberIn(words);

    public override Task<ushort[]> ReadAsync(CancellationToken cancellation) => Task.FromResult(held);

    public override Task WriteAsync(ushort[] words, CancellationToken cancellation)
    {
        held = words;
        written(this);
        return Task.CompletedTask;
    }

    /// <summary>Outside Modbus a value is text, which loses nothing that matters.</summary>
    public double Rounded(double value)
    {
        var point = Setting.Point;
        var kept = point.Remote is null ? point.Decode(point.Encode(value, false), false) ?? value : value;

        // Adding 0 turns -0 into 0, which has other bits.
        return Math.Round(kept, 6) + 0.0;
    }

    /// <param name="quiet">The time since any setting of the device was written.</param>
    /// <returns>Whether the device has dropped the value just now.</returns>
    public bool Lapse(Instant now, Duration quiet)
    {
        if (WrittenAt is not { } time || !(now - time >= Setting.Expires || quiet >= Setting.Silence))
        {
            return false;
        }

        held = untouched;
        WrittenAt = null;
        return true;
    }

    private static ushort[] WordsOf(double value) => MemoryMarshal.Cast<double, ushort>([value]).ToArray();

    private double NumberIn(ushort[] words) =>
        Same(words, Setting.ReleaseBlock) ? 0 : MemoryMarshal.Cast<ushort, double>(words)[0];
}
