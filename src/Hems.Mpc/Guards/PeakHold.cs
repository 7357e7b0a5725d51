using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Model.Tariffs;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Planning;

namespace Hems.Mpc.Guards;

/// <summary>
/// Keeps the running quarter hour under the peak that is paid for anyway: by charging less, then from the battery, and
/// last by turning the heat pump down. It never stops the compressor.
/// </summary>
internal static class PeakHold
{
    /// <summary>Kept in the battery for the household's bursts, which no forecast knows of.</summary>
    private const double ReserveKwh = 1.5;
    private const double MostReserve = 0.25;

    /// <summary>For errors of the meters, and the cycle that it takes to react.</summary>
    private const double Aim = 0.97;

    private const double ShortestHours = 1.0 / 60;

    /// <summary>Below this, the battery serves only to hold the peak.</summary>
    public static double LeastSoc(Site site, Objective objective) =>
        site.Battery!.MinSoc
        + (
            Valuation.PeakCharges(site, objective).Import is null
                ? 0
                : Math.Min(
                    ReserveKwh / site.Battery.CapacityKwh,
                    MostReserve * (site.Battery.MaxSoc - site.Battery.MinSoc)
                )
        );

    public static ControlCycle Apply(ControlCycle cycle, Plan plan, PeakMeter meter, Picture picture)
    {
        var (site, situation, now) = (picture.Site, picture.Situation!, picture.Readings.Time);
        var (import, export) = Valuation.PeakCharges(site, situation.Objective);
        if ((import ?? export) is null || picture.Readings.GridKw is null)
        {
            return cycle;
        }

        var (steps, command) = (
            plan.Steps.Where(step => step.End > now && step.Time < meter.Month.End).ToList(),
            cycle.Command
        );
        var leftHours = Math.Max(ShortestHours, (now.Floor(PeakMeter.Quarter) + PeakMeter.Quarter - now).TotalHours);
        double Allowed(double paidKw, double plannedKw, double usedKwh)
        {
            var targetKw = Math.Max(Aim * paidKw, plannedKw);
            return Math.Clamp(((targetKw * PeakMeter.Quarter.TotalHours) - usedKwh) / leftHours, 0, 1.5 * targetKw);
        }

        if (export is not null && site.Grid.CanCurtail)
        {
            var limitKw = Allowed(
                Math.Max(export.FreeKw, meter.Peaks.ExportKw),
                -steps.Min(step => step.MeterKw),
                meter.Running.ExportKwh
            );
            command = command with
            {
                ExportLimitKw = GridOrders.Least(command.ExportLimitKw, Math.Round(Math.Max(0, limitKw), 1)),
            };
        }

        if (import is null)
        {
            return cycle with { Command = command };
        }

        var paidKw = Math.Max(import.FreeKw, meter.Peaks.ImportKw);
        var roomKw =
            Allowed(paidKw, steps[0].MeterKw > paidKw + 0.01 ? steps[0].MeterKw : 0, meter.Running.ImportKwh)
            + picture.SpareKw
            - picture.ControllableOthersKw;
        var held = Hold(command, roomKw, picture);
        return held.HeatPump == command.HeatPump || cycle.Reason != Reason.Plan
            ? cycle with
            {
                Command = held,
            }
            : new ControlCycle(cycle.Mode, Reason.PeakLimit, held);
    }

    /// <param name="roomKw">For the heat pump and the battery together.</param>
    private static Command Hold(Command command, double roomKw, Picture picture)
    {
        var (site, situation) = (picture.Site, picture.Situation!);
        var alone = site.Tariff.HeatPump is not null;
        var inReserve = site.Battery is not null && picture.Readings.Soc < LeastSoc(site, situation.Objective);
        var helpKw = inReserve ? 0 : picture.DischargeKw;
        var pump = alone || situation.RoomIsCold ? command.HeatPump : picture.Within(command.HeatPump, roomKw + helpKw);
        var leftKw = roomKw - (alone ? 0 : picture.ExpectedKw(pump));
        if (!alone && !situation.RoomIsCold && picture.BesideHeatPumpKw(command) > Math.Max(0, leftKw + helpKw))
        {
            command = SecondSources.Shed(command, situation);
        }

        leftKw -= alone ? 0 : picture.BesideHeatPumpKw(command);
        var battery = command.Battery switch
        {
            _ when site.Battery is null || (picture.BatteryIsHeld && leftKw < 0) => command.Battery.Mode
            == BatteryMode.Charge
                ? new(BatteryMode.Hold)
                : command.Battery,
            { Mode: BatteryMode.Auto or BatteryMode.LimitCharge or BatteryMode.Discharge } when !inReserve =>
                command.Battery,
            _ when leftKw < 0 => new BatteryCommand(
                BatteryMode.Discharge,
                Math.Min(-leftKw, site.Battery.MaxDischargeKw)
            ),
            { Mode: BatteryMode.Charge } charge => charge with { PowerKw = Math.Min(charge.PowerKw, leftKw) },
            _ => new BatteryCommand(BatteryMode.Hold),
        };
        return command with { HeatPump = pump, Battery = battery };
    }
}
