using Hems.Model.Control;
using Hems.Model.Sites;

namespace Hems.Simulation.Plants;

/// <summary>
/// A hybrid inverter: its own self-consumption control, the modes that override it, and the export limit.
/// </summary>
internal sealed class Inverter(Site site)
{
    public double? Soc { get; private set; } = StartSoc(site);

    /// <summary>Empty, except on an island, which would then begin with a blackout.</summary>
    public static double? StartSoc(Site site) =>
        site is { Grid.IsIsland: true, Battery: { } battery }
            ? (Math.Max(battery.MinSoc, battery.ReserveSoc) + battery.MaxSoc) / 2
            : site.Battery?.MinSoc;

    /// <summary>What is left for heat and cold once the household is served. Null where there is a grid.</summary>
    public double? LeftKw(double pvKw, double householdKw, double hours) =>
        site.Grid.IsIsland
            ? Math.Max(0, pvKw + DischargeKw(hours) - householdKw - ((site.Battery?.StandbyW ?? 0) / 1000))
            : null;

    public InverterCycle Advance(Command command, double pvKw, double loadKw, double hours)
    {
        var limitKw = Math.Min(
            site.Grid.IsIsland ? 0 : site.Grid.MaxExportKw ?? double.PositiveInfinity,
            (site.Grid.CanCurtail ? command.ExportLimitKw : null) ?? double.PositiveInfinity
        );
        var batteryKw = 0.0;
        if (site.Battery is { } battery && Soc is { } soc)
        {
            var surplusKw = pvKw - loadKw - (battery.StandbyW / 1000);
            var askedKw = command.Battery.PowerKw;
            var wantedKw = command.Battery.Mode switch
            {
                _ when site.Grid.IsIsland => surplusKw,
                BatteryMode.Hold => Math.Max(0, surplusKw),
                BatteryMode.LimitCharge => Math.Min(surplusKw, Math.Max(askedKw, surplusKw - limitKw)),
                BatteryMode.Charge => battery.GridCharging
                    ? Math.Max(askedKw, surplusKw - limitKw)
                    : Math.Max(0, surplusKw),
                BatteryMode.Discharge => Math.Max(
                    -askedKw,
                    battery.GridExport ? surplusKw - pvKw - limitKw : Math.Min(0, surplusKw)
                ),
                _ => surplusKw,
            };
            var roomKw = Math.Max(0, battery.MaxSoc - soc) * battery.CapacityKwh / battery.ChargeEfficiency / hours;
            var flowKw = Math.Clamp(wantedKw, -DischargeKw(hours), Math.Min(roomKw, battery.MaxChargeKw));
            Soc = battery.Advance(soc, flowKw, hours);
            batteryKw = flowKw + (battery.StandbyW / 1000);
        }

        var curtailedKw = Math.Clamp(pvKw - loadKw - batteryKw - limitKw, 0, pvKw);

        // An inverter that cannot serve anything more needs no standby draw either.
        var lackKw = site.Grid.IsIsland ? Math.Max(0, loadKw + batteryKw - pvKw) : 0;
        return new InverterCycle(pvKw - curtailedKw, curtailedKw, batteryKw - Math.Max(0, lackKw - loadKw), Soc)
        {
            UnservedKw = lackKw < 1e-9 ? 0 : Math.Min(lackKw, loadKw),
        };
    }

    private double DischargeKw(double hours) =>
        site.Battery is { } battery && Soc is { } soc
            ? Math.Min(
                Math.Max(0, soc - battery.MinSoc)
                    * battery.Retention(hours)
                    * battery.CapacityKwh
                    * battery.DischargeEfficiency
                    / hours,
                battery.MaxDischargeKw
            )
            : 0;
}
