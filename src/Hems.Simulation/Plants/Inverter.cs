using Hems.Model.Control;
using Hems.Model.Sites;

namespace Hems.Simulation.Plants;

/// <summary>
/// A hybrid inverter: its own self-consumption control, the modes that override it, and the export limit.
/// </summary>
internal sealed class Inverter(Site site)
{
    public double? Soc { get; private set; } = site.Battery?.MinSoc;

    public InverterCycle Advance(Command command, double pvKw, double loadKw, double hours)
    {
        var limitKw = Math.Min(
            site.Grid.MaxExportKw ?? double.PositiveInfinity,
            (site.Grid.CanCurtail ? command.ExportLimitKw : null) ?? double.PositiveInfinity
        );
        var batteryKw = 0.0;
        if (site.Battery is { } battery && Soc is { } soc)
        {
            var surplusKw = pvKw - loadKw - (battery.StandbyW / 1000);
            var askedKw = command.Battery.PowerKw;
            var wantedKw = command.Battery.Mode switch
            {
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
            var leftKw = Math.Max(0, soc - battery.MinSoc) * battery.CapacityKwh * battery.DischargeEfficiency / hours;
            var flowKw = Math.Clamp(
                wantedKw,
                -Math.Min(leftKw, battery.MaxDischargeKw),
                Math.Min(roomKw, battery.MaxChargeKw)
            );
            Soc = battery.Advance(soc, flowKw, hours);
            batteryKw = flowKw + (battery.StandbyW / 1000);
        }

        var curtailedKw = Math.Clamp(pvKw - loadKw - batteryKw - limitKw, 0, pvKw);
        return new InverterCycle(pvKw - curtailedKw, curtailedKw, batteryKw, Soc);
    }
}
