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
    BatteryHold,
    BatteryLimitCharge,
    BatteryCharge,
    BatteryDischarge,
    ExportLimit,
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

    /// <summary>The address counts through the site's <c>sg_ready</c> list.</summary>
    public bool IsRelay { get; init; }
}

/// <summary>Sets a setting to the intent's value × factor + offset.</summary>
public sealed record Assignment(Setting Setting, double Factor, double Offset);

/// <summary>A kind of device, as its YAML file describes it.</summary>
public sealed record Profile(string Name, string Title)
{
    public bool OnGpio { get; init; }

    public int Port { get; init; }

    public int Unit { get; init; }

    public bool LowWordFirst { get; init; }

    /// <summary>A holding register that is 1 when the device has been switched to the high word first.</summary>
    public int? WordOrderRegister { get; init; }

    public bool AlwaysWritesMultiple { get; init; }

    public IReadOnlyDictionary<string, Point> Readings { get; init; } = new Dictionary<string, Point>();

    public IReadOnlyList<Setting> Settings { get; init; } = [];

    public IReadOnlyDictionary<Intent, IReadOnlyList<Assignment>> Intents { get; init; } =
        new Dictionary<Intent, IReadOnlyList<Assignment>>();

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
