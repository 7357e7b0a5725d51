using NodaTime;

namespace Hems.Drivers.Profiles;

/// <summary>A point that we write.</summary>
public sealed record Setting(string Name, Point Point, double Least, double Most)
{
    /// <summary>The word for the owner's value.</summary>
    internal const string Original = "original";

    /// <summary>Written when no intent uses the setting any more, and at the start.</summary>
    public double? Release { get; init; }

    /// <summary>Puts back what the device held before our first write, in place of <see cref="Release"/>.</summary>
    public bool Restore { get; init; }

    /// <summary>For a value that the device forgets unless it is written again and again.</summary>
    public Duration? Repeat { get; init; }

    /// <summary>Each write uses up a cycle of EEPROM or flash, so there is a daily budget.</summary>
    public bool Wears { get; init; }

    /// <summary>The address counts through the site's <c>sg_ready</c> list.</summary>
    public bool IsRelay { get; init; }

    /// <summary>The number that <see cref="Among"/> has taken from that list.</summary>
    internal int? Relay { get; init; }

    /// <summary>A value of ours that no owner would choose, so it is never kept as the original.</summary>
    internal double? Forced { get; init; }

    /// <summary>Written in place of an original that is lost.</summary>
    internal double? Default { get; init; }

    /// <summary>The device's own timer resets it, so a change is not taken for the owner's.</summary>
    internal bool Reverts { get; init; }

    /// <summary>The device raises a fault unless even the released value is repeated.</summary>
    internal bool RepeatsRelease { get; init; }

    /// <summary>Even its released value stays in force until no setting has been written for this long.</summary>
    internal Duration? Silence { get; init; }

    /// <summary>The device takes only multiples of this.</summary>
    internal double? Step { get; init; }

    /// <summary>To which multiple a value between two goes.</summary>
    internal MidpointRounding Rounding { get; init; } = MidpointRounding.AwayFromZero;

    /// <summary>An intent's value is added to the owner's.</summary>
    internal bool IsRelative { get; init; }

    /// <summary>A reading or state that our value never exceeds, or <see cref="Original"/>.</summary>
    internal string? AtMost { get; init; }

    /// <summary>A state that the device must be in, since the point means something else otherwise.</summary>
    internal (string State, double Value)? Needs { get; init; }

    /// <summary>Intents go on without it where the device lacks it.</summary>
    internal bool IsOptional { get; init; }

    /// <summary>It makes the device end our commands by itself.</summary>
    internal bool IsTimer { get; init; }

    /// <summary>Reading it tells nothing about what it holds.</summary>
    internal bool IsWriteOnly { get; init; }

    /// <summary>One of two SG Ready contacts, which must not switch while the other is in doubt.</summary>
    internal bool IsContact { get; init; }

    /// <summary>Once it has changed, nothing else is set for this long.</summary>
    internal Duration? Wait { get; init; }

    /// <summary>The device drops our value when it has not been written for this long.</summary>
    internal Duration? Expires { get; init; }

    /// <summary>Added to a coil's address, it gives the one that closes it for a time in tenths of a second.</summary>
    internal int? TimedCoil { get; init; }

    /// <summary>For a block of registers: all of it as it is written for hands off.</summary>
    internal ushort[]? ReleaseBlock { get; init; }

    /// <summary>For messages.</summary>
    internal string Label =>
        Point switch
        {
            { Remote: { } remote } => $"{Name} ({remote.Label})",
            { Model: { } model } => $"{Name} (register {Point.Address} of model {model})",
            { Table: Table.Coil } => $"{Name} (coil {Point.Address})",
            _ => $"{Name} (register {Point.Address})",
        };

    /// <summary>With its true address, if it is one of the SG Ready relays.</summary>
    internal Setting Among(IReadOnlyList<int> relays)
    {
        if (!IsRelay || Point.Address >= relays.Count)
        {
            return this;
        }

        var relay = relays[Point.Address];
        return this with
        {
            Point = Point with { Address = relay, Remote = Point.Remote?.OfRelay(relay) },
            IsRelay = false,
            Relay = relay,
        };
    }

    /// <summary>The nearest value that the device takes.</summary>
    internal double Fit(double value) => Math.Clamp(Step is { } step ? Rounded(value, step) : value, Least, Most);

    internal double Rounded(double value, double step) => Math.Round(Math.Round(value / step, 3), Rounding) * step;

    internal bool IsInRange(double value) => value >= Least - 1e-6 && value <= Most + 1e-6;
}
