using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Sites;

namespace Hems.Simulation.Plants;

/// <summary>
/// A site's inverters: each battery's own self-consumption control, the modes that override it, and the export limit.
/// </summary>
internal sealed class Inverter(Site site)
{
    private readonly double[] socs = [.. site.Batteries.Select(battery => StartSoc(site, battery))];
    private readonly double[] flowsKw = new double[site.Batteries.Count];
    private readonly double standbyKw = site.BatteryStandbyKw;
    private readonly double hybridKw = site.HybridInverterKw;

    /// <summary>Empty, except on an island, which would then begin with a blackout.</summary>
    public static double StartSoc(Site site, Battery battery) =>
        site.Grid.IsIsland ? (Math.Max(battery.MinSoc, battery.ReserveSoc) + battery.MaxSoc) / 2 : battery.MinSoc;

    /// <summary>Adds each battery's charge, and its power where there are several.</summary>
    public Readings Read(
        Readings readings,
        in InverterCycle last,
        Func<double, double> meter,
        Func<double, double> gauge
    )
    {
        for (var i = 0; i < socs.Length; i++)
        {
            var key = site.Batteries[i].Key;
            readings = readings with
            {
                Socs = readings.Socs.With(key, gauge(socs[i])),
                AssetsKw =
                    socs.Length == 1
                        ? readings.AssetsKw
                        : readings.AssetsKw.With(key, meter(last.BatteriesKw[key] ?? 0)),
            };
        }

        return readings;
    }

    /// <summary>What is left for heat and cold once the household is served. Null where there is a grid.</summary>
    public double? LeftKw(double pvKw, double householdKw, double hours) =>
        site.Grid.IsIsland
            ? Math.Max(
                0,
                Math.Min(pvKw, hybridKw) + (socs is [] ? 0 : DischargeKw(0, pvKw, hours)) - householdKw - standbyKw
            )
            : null;

    public InverterCycle Advance(Command command, double pvKw, double loadKw, double hours)
    {
        var limitKw = Math.Min(
            site.Grid.IsIsland ? 0 : site.Grid.MaxExportKw ?? double.PositiveInfinity,
            (site.Grid.CanCurtail ? command.ExportLimitKw : null) ?? double.PositiveInfinity
        );
        var surplusKw = Math.Min(pvKw, hybridKw) - loadKw - standbyKw;
        var (batteryKw, clippedKw) = (standbyKw, Math.Max(0, pvKw - hybridKw));

        // A battery that follows the meter sees those that are forced, and cannot tell them from load or sun.
        foreach (var forced in (ReadOnlySpan<bool>)[true, false])
        {
            for (var i = 0; i < socs.Length; i++)
            {
                var (battery, own) = (site.Batteries[i], command.Of(site.Batteries[i]));
                if (own.Mode is BatteryMode.Charge or BatteryMode.Discharge == forced)
                {
                    var roomKw =
                        Math.Max(0, battery.MaxSoc - socs[i]) * battery.CapacityKwh / battery.ChargeEfficiency / hours;
                    var wantedKw = WantedKw(battery, own, surplusKw, pvKw, limitKw);
                    flowsKw[i] = Math.Clamp(
                        wantedKw,
                        -DischargeKw(i, pvKw, hours),
                        Math.Min(roomKw, battery.MostChargeKw(pvKw))
                    );
                    socs[i] = battery.Advance(socs[i], flowsKw[i], hours);
                    var savedKw = Math.Clamp(flowsKw[i], 0, battery.ClippedKw(pvKw));
                    surplusKw -= flowsKw[i] - savedKw;
                    clippedKw -= savedKw;
                    batteryKw += flowsKw[i];
                }
            }
        }

        pvKw -= clippedKw;
        var curtailedKw = Math.Clamp(pvKw - loadKw - batteryKw - limitKw, 0, pvKw);

        // An inverter that cannot serve anything more needs no standby draw either.
        var lackKw = site.Grid.IsIsland ? Math.Max(0, loadKw + batteryKw - pvKw) : 0;
        var cycle = new InverterCycle(
            pvKw - curtailedKw,
            curtailedKw + clippedKw,
            batteryKw - Math.Max(0, lackKw - loadKw),
            socs is [] ? null : socs[0]
        )
        {
            UnservedKw = lackKw < 1e-9 ? 0 : Math.Min(lackKw, loadKw),
        };
        for (var i = 0; i < socs.Length && socs.Length > 1; i++)
        {
            var battery = site.Batteries[i];
            cycle = cycle with
            {
                BatteriesKw = cycle.BatteriesKw.With(battery.Key, flowsKw[i] + (battery.StandbyW / 1000)),
                Socs = cycle.Socs.With(battery.Key, socs[i]),
            };
        }

        return cycle;
    }

    /// <param name="surplusKw">What the grid meter would show as export without this battery.</param>
    private double WantedKw(Battery battery, BatteryCommand command, double surplusKw, double pvKw, double limitKw)
    {
        // PV beyond a hybrid inverter's power goes into its battery, as far as no order or limit on charging forbids it.
        var clippedKw = battery.ClippedKw(pvKw);
        var ownKw = clippedKw > 0 ? Math.Max(0, surplusKw) + clippedKw : surplusKw;
        return command.Mode switch
        {
            _ when site.Grid.IsIsland => ownKw,
            BatteryMode.Hold => Math.Max(0, ownKw),
            BatteryMode.LimitCharge => Math.Min(ownKw, Math.Max(command.PowerKw, surplusKw - limitKw)),
            BatteryMode.Charge => battery.GridCharging
                ? Math.Max(command.PowerKw, surplusKw - limitKw)
                : Math.Max(0, ownKw),
            BatteryMode.Discharge => Math.Max(
                -command.PowerKw,
                battery.GridExport ? surplusKw - pvKw - limitKw : Math.Min(0, surplusKw)
            ),
            _ => ownKw,
        };
    }

    private double DischargeKw(int index, double pvKw, double hours)
    {
        var battery = site.Batteries[index];
        var storedKwh = Math.Max(0, socs[index] - battery.MinSoc) * battery.Retention(hours) * battery.CapacityKwh;
        return Math.Min(storedKwh * battery.DischargeEfficiency / hours, battery.MostDischargeKw(pvKw));
    }
}
