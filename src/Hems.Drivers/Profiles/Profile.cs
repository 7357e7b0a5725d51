using Hems.Drivers.Modbus;
using Hems.Model.Control;
using Hems.Model.Heating;
using NodaTime;

namespace Hems.Drivers.Profiles;

/// <summary>What a command can ask of a device. Several hold at once; with none, the device is left alone.</summary>
public enum Intent
{
    SgBlocked,
    SgRaised,
    SgForced,
    SpaceHeat,
    SpaceRest,
    TankSetpoint,
    PowerLimit,
    Block,
    CoolingSeason,
    SpaceCool,
    CoolRest,
    CoolPower,
    BatteryHold,
    BatteryLimitCharge,
    BatteryCharge,
    BatteryDischarge,
    ExportLimit,

    /// <summary>
    /// A binding limit on the heat pump. While it holds, it takes the place of <see cref="PowerLimit"/>.
    /// </summary>
    GridLimit,
}

/// <summary>A point that we write.</summary>
public sealed record Setting(string Name, Point Point, double Least, double Most)
{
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

    /// <summary>For messages.</summary>
    internal string Label =>
        Point.Model is { } model
            ? $"{Name} (register {Point.Address} of model {model})"
            : $"{Name} ({(Point.Table == Table.Coil ? "coil" : "register")} {Point.Address})";

    /// <summary>With its true address, if it is one of the SG Ready relays.</summary>
    internal Setting Among(IReadOnlyList<int> relays) =>
        IsRelay && Point.Address < relays.Count
            ? this with { Point = Point with { Address = relays[Point.Address] }, IsRelay = false }
            : this;
}

public sealed record Assignment(Setting Setting, Formula Formula);

/// <summary>A setting that carries one of a site's outputs.</summary>
/// <param name="Value">Null releases it.</param>
public sealed record OutputSetting(Setting Setting, Func<Command, Instant, double?> Value);

/// <summary>A kind of device, as its YAML file describes it.</summary>
public sealed record Profile(string Name, string Title)
{
    /// <summary>What the installer must do on the device.</summary>
    public string Setup { get; init; } = "";

    /// <summary>What it does if we are gone in the middle of a forced state.</summary>
    public string Abandoned { get; init; } = "";

    public required Pacing Pacing { get; init; }

    public int Baud { get; init; }

    public bool OnGpio { get; init; }

    public int Port { get; init; }

    public int Unit { get; init; }

    public bool LowWordFirst { get; init; }

    /// <summary>A holding register that is 1 when the device has been switched to the high word first.</summary>
    public int? WordOrderRegister { get; init; }

    public bool AlwaysWritesMultiple { get; init; }

    public IReadOnlyDictionary<string, IReadOnlyList<Point>> Readings { get; init; } =
        new Dictionary<string, IReadOnlyList<Point>>();

    public IReadOnlyList<Setting> Settings { get; init; } = [];

    public IReadOnlyDictionary<Intent, IReadOnlyList<Assignment>> Intents { get; init; } =
        new Dictionary<Intent, IReadOnlyList<Assignment>>();

    /// <summary>In the order in which they are written. Only a site file can give them.</summary>
    public IReadOnlyList<OutputSetting> Outputs { get; init; } = [];

    public bool HasRelays => Settings.Any(setting => setting.IsRelay);

    public bool Supports(HeatPumpControl control) =>
        Intents.ContainsKey(
            control switch
            {
                HeatPumpControl.Power => Intent.PowerLimit,
                HeatPumpControl.FlowTemperature => Intent.SpaceHeat,
                _ => Intent.SgRaised,
            }
        );
}
