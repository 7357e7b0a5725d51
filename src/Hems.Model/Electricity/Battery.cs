using Hems.Model.Assets;
using Hems.Model.Control;

namespace Hems.Model.Electricity;

internal enum BatteryPlace
{
    Only,
    First,
    Further,
}

/// <summary>A battery with its inverter. Powers are on the AC side, where the standby draw comes on top.</summary>
public sealed record Battery : IAsset
{
    /// <summary>The key of a site's first battery, whatever its name.</summary>
    internal const string FirstKey = "battery";

    public required double CapacityKwh { get; init; }

    public double MinSoc { get; init; } = 0.05;

    public double MaxSoc { get; init; } = 1;

    public required double MaxChargeKw { get; init; }

    public required double MaxDischargeKw { get; init; }

    public double ChargeEfficiency { get; init; } = 0.95;

    public double DischargeEfficiency { get; init; } = 0.95;

    public double StandbyW { get; init; } = 10;

    /// <summary>The share of the charge above <see cref="MinSoc"/> that is lost in a day.</summary>
    public double SelfDischargePerDay { get; init; }

    /// <summary>On an island, the charge below this is for the household alone.</summary>
    public double ReserveSoc { get; init; } = 0.2;

    /// <summary>Per kWh discharged.</summary>
    public double WearPerKwh { get; init; } = 0.02;

    public bool GridCharging { get; init; }

    public bool GridExport { get; init; }

    string IAsset.Key => Key;

    string IAsset.Name => Name;

    Words IAsset.Label => Name == FirstKey ? new("Battery", "Batterie") : new($"Battery {Name}", $"Batterie {Name}");

    string IAsset.PowerName => $"{Name}.power_kw";

    string IAsset.SocName => $"{Name}.soc";

    bool IAsset.IsElectric => true;

    internal string Name { get; init; } = FirstKey;

    /// <summary>The name of its inverter among the site's devices.</summary>
    internal string? Device { get; init; }

    /// <summary>
    /// Set if it shares this much AC power with the PV. What PV has beyond that can only go into the battery.
    /// </summary>
    internal double? HybridInverterKw { get; init; }

    /// <summary>Among the batteries of its site.</summary>
    internal BatteryPlace Place { get; private init; }

    internal string Key => Place == BatteryPlace.Further ? Name : FirstKey;

    /// <summary>The modes that its inverter cannot be told.</summary>
    internal IReadOnlyList<BatteryMode> Lacks { get; init; } = [];

    /// <summary>Its inverter stores a mode or a power, so a day has only so many of them.</summary>
    internal bool Wears { get; init; }

    /// <summary>The share of the charge above <see cref="MinSoc"/> that is left after standing.</summary>
    public double Retention(double hours) =>
        SelfDischargePerDay == 0 ? 1 : Math.Pow(1 - SelfDischargePerDay, hours / 24);

    /// <param name="powerKw">Positive when charging, without the standby draw.</param>
    public double Advance(double soc, double powerKw, double hours) =>
        soc
        - ((soc - MinSoc) * (1 - Retention(hours)))
        + ((powerKw > 0 ? powerKw * ChargeEfficiency : powerKw / DischargeEfficiency) * hours / CapacityKwh);

    /// <summary>As much of this power as its limits and its charge allow for so long.</summary>
    internal double Within(double soc, double flowKw, double hours)
    {
        var (left, kwPerSoc) = (Advance(soc, 0, hours), CapacityKwh / hours);
        return Math.Clamp(
            flowKw,
            -Math.Clamp((left - MinSoc) * kwPerSoc * DischargeEfficiency, 0, MaxDischargeKw),
            Math.Clamp((MaxSoc - left) * kwPerSoc / ChargeEfficiency, 0, MaxChargeKw)
        );
    }

    /// <summary>The PV that would be clipped if the battery did not take it.</summary>
    internal double ClippedKw(double pvKw) => Math.Max(0, pvKw - HybridInverterKw ?? 0);

    /// <summary>What its inverter can still give beside this PV.</summary>
    internal double MostDischargeKw(double pvKw) =>
        Math.Clamp(HybridInverterKw - pvKw ?? MaxDischargeKw, 0, MaxDischargeKw);

    /// <summary>What its inverter can take from the AC side, on top of this PV.</summary>
    internal double MostChargeKw(double pvKw) => Math.Min(MaxChargeKw, HybridInverterKw + pvKw ?? MaxChargeKw);

    internal Battery At(int index, int count)
    {
        var first = count == 1 ? BatteryPlace.Only : BatteryPlace.First;
        var place = index == 0 ? first : BatteryPlace.Further;
        return place == Place ? this : this with { Place = place };
    }
}
