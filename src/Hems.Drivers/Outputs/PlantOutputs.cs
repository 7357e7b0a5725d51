using Hems.Drivers.Profiles;
using Hems.Model.Sites;

namespace Hems.Drivers.Outputs;

/// <summary>The outputs that steer a heat pump or a battery without a profile. They carry a profile's intents.</summary>
internal static class PlantOutputs
{
    public const string FirstContact = "sg_ready_1";
    public const string SecondContact = "sg_ready_2";
    public const string Flow = "flow_c";
    public const string Offset = "offset_k";
    public const string Tank = "tank_c";
    public const string PowerLimit = "power_limit_kw";
    public const string BatteryPower = "battery_kw";
    public const string BatteryMode = "battery_mode";

    /// <summary>The flow at which a unit rests, unless the output has a higher <c>min</c>.</summary>
    public const double RestC = 20;

    /// <summary>To many units, a limit of 0 means none.</summary>
    public const double LeastLimitKw = 0.1;

    /// <summary>In the order of <see cref="Model.Control.BatteryMode"/>. Automatic is no intent.</summary>
    public static IReadOnlyList<Intent?> BatteryIntents { get; } =
        [null, Intent.BatteryHold, Intent.BatteryLimitCharge, Intent.BatteryCharge, Intent.BatteryDischarge];

    /// <summary>A power comes before the mode that puts it to use.</summary>
    /// <returns>Each with the key of the equipment that it needs, if the site lacks that.</returns>
    public static IEnumerable<(OutputSignal Signal, string? Lacking)> Of(Site site)
    {
        static OutputSignal Signal(string name, OutputKind kind) => new(name, kind, (_, _) => null);
        var pump = site.HasHeating ? null : "heat_pump";
        var battery = site.Battery is null ? "battery" : null;
        return
        [
            (Signal(FirstContact, OutputKind.Switch), pump),
            (Signal(SecondContact, OutputKind.Switch), pump),
            (Signal(Flow, OutputKind.Setpoint), pump),
            (Signal(Offset, OutputKind.Setpoint), pump),
            (Signal(Tank, OutputKind.Setpoint), site.HotWater is null ? "hot_water" : null),
            (Signal(PowerLimit, OutputKind.Power), pump),
            (Signal(BatteryPower, OutputKind.Power), battery),
            (Signal(BatteryMode, OutputKind.Switch), battery),
        ];
    }

    public static bool Has(string name) => IsContact(name) || IsSetting(name);

    public static bool IsContact(string name) => name is FirstContact or SecondContact;

    /// <summary>It is a setting of the unit, which may lie in its EEPROM.</summary>
    public static bool IsSetting(string name) =>
        name is Flow or Offset or Tank or PowerLimit or BatteryPower or BatteryMode;
}
