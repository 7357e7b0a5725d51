using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Mpc.Allocation;

namespace Hems.Mpc.Dispatch;

/// <summary>The powers that a limit at the grid has to reckon with. It serves in fallback too.</summary>
/// <param name="Situation">Null while the room is unknown.</param>
internal sealed record PowerBalance(Site Site, Readings Readings, Situation? Situation, double OutdoorC)
{
    private const double RunningKw = 0.5;
    private const double NearlyEmpty = 0.03;

    /// <summary>Without meters, a busy household and no sun.</summary>
    private const double UnknownHouseholdKw = 1.5;

    /// <summary>PV as far as it can reach the home.</summary>
    public double? AcPvKw => Readings.PvKw is { } kw ? Math.Min(kw, Site.HybridInverterKw) : null;

    /// <summary>PV less the household and the loads outside § 14a.</summary>
    public double SpareKw =>
        (AcPvKw ?? 0)
        - (Readings.HouseholdLoadKw(Site) ?? UnknownHouseholdKw)
        - Readings.OthersKw(Site, load => !load.Controllable)
        - AppliancesKw
        - Site.BatteryStandbyKw;

    public double AppliancesKw => Readings.LoadsKw(Site, load => !load.IsControllable);

    /// <summary>What the heating takes at the main meter.</summary>
    public double HeatingKw => Site.Tariff.HeatPump is null ? (Readings.HeatPumpKw ?? 0) + Readings.BesideHeatPumpKw : 0;

    public double ControllableOthersKw => Readings.OthersKw(Site, load => load.Controllable);

    public bool BatteryIsHeld => Readings.OthersKw(Site, load => load.HoldsBattery) > RunningKw;

    /// <summary>A room is below its band or unknown, or the hot water is running out.</summary>
    public bool HeatIsNeeded =>
        Situation is null || (!Situation.Circuit.Cools && Situation.SlackK < 0) || Readings.TankC < HotWaterTank.TapC;

    public double DischargeKw => Site.Batteries.Sum(DischargeKwOf);

    /// <summary>The meter behind which the heat pump and the other sources lie.</summary>
    public Meters HeatingMeter => Site.Tariff.HeatPump is null ? Meters.Main : Meters.Heating;

    private double LeastHeatKw => Site.HeatPump.LeastHeatKw(OutdoorC);

    /// <summary>Devices take limits in tenths of a kilowatt.</summary>
    public static double RoundedDown(double kw) => Math.Max(0, Math.Floor(kw * 10) / 10);

    public double DischargeKwOf(Battery battery) =>
        Readings.Socs[battery.Key] > battery.MinSoc + NearlyEmpty && !BatteryIsHeld
            ? battery.MostDischargeKw(Readings.PvKw ?? 0)
            : 0;

    /// <summary>The electricity of this command's run at the minimum load, or of a run of the unit's own for the floor.</summary>
    public double LeastElectricKw(HeatPumpCommand command) =>
        command.HeatKw + command.HotWaterKw is > 0 and var heatKw
            ? double.Lerp(Situation?.FixedKw(command) ?? 0, command.ElectricKw ?? 0, Math.Min(1, LeastHeatKw / heatKw))
            : Site.HeatPump.ElectricKw(LeastHeatKw, OutdoorC, 35);

    /// <summary>What the heat pump will take under this command, as far as can be told.</summary>
    public double ExpectedKw(HeatPumpCommand command) =>
        command.SgReady == SgReady.Blocked
            ? 0
            : Math.Min(
                command.LimitKw ?? double.PositiveInfinity,
                Math.Max(command.ElectricKw ?? 0, Readings.HeatPumpKw ?? 0)
            );

    /// <summary>The same run with no more electricity than this, or at its minimum load.</summary>
    public HeatPumpCommand Within(HeatPumpCommand command, double electricKw) =>
        command.ElectricKw > Math.Max(0, electricKw) && Situation is not null
            ? Situation.Scaled(command, Situation.ScaleFor(command, Math.Max(electricKw, LeastElectricKw(command))))
            : command;
}
