using Hems.Model.Sites;

namespace Hems.Model.Electricity;

/// <summary>A measured device that we do not steer, such as a car charger.</summary>
/// <param name="Controllable">It falls under § 14a, and so takes from the shared budget.</param>
/// <param name="HoldsBattery">The battery does not discharge while it runs.</param>
public sealed record OtherLoad(string Name, bool Controllable = true, bool HoldsBattery = false)
{
    public string Reading => $"{Name}.load_kw";
}

/// <summary>The rules of § 14a EnWG for devices behind one energy manager.</summary>
public static class Section14a
{
    private const double PerDeviceKw = 4.2;
    private const double LargeKw = 11;

    /// <summary>The budget that an operator must leave.</summary>
    public static double MinimumKw(int devices, double heatPumpConnectionKw) =>
        (heatPumpConnectionKw > LargeKw ? 0.4 * heatPumpConnectionKw : PerDeviceKw)
        + ((devices - 1) * Math.Max(0.45, 0.9 - (0.05 * devices)) * PerDeviceKw);

    public static double MinimumKw(Site site) =>
        site.Grid.MinimumPowerKw ?? MinimumKw(Math.Max(1, Devices(site)), site.HeatPump.ConnectionKw ?? 0);

    /// <summary>What the controllable devices take from the grid. Own power serves the household first.</summary>
    public static double DrawKw(double controllableKw, double importKw) =>
        Math.Max(0, Math.Min(controllableKw, importKw));

    /// <summary>Only a device that can draw more than 4.2 kW from the grid counts. For a battery, that is its charging.</summary>
    private static int Devices(Site site) =>
        (site.HeatPump.ConnectionKw <= PerDeviceKw ? 0 : 1)
        + site.Batteries.Count(battery => battery is { GridCharging: true, MaxChargeKw: > PerDeviceKw })
        + site.Loads.Count(load => load is { IsControllable: true, MaxKw: > PerDeviceKw })
        + site.OtherLoads.Count(load => load.Controllable);
}
