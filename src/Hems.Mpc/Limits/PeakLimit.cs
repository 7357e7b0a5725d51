using Hems.Model.Assets;
using Hems.Model.Electricity;
using Hems.Model.Series;
using Hems.Model.Tariffs;
using Hems.Mpc.Allocation;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Planning;

namespace Hems.Mpc.Limits;

/// <summary>Keeps the running quarter hour under the peaks that are paid for anyway, while a plan is followed.</summary>
internal static class PeakLimit
{
    /// <summary>For errors of the meters, and the cycle that it takes to react.</summary>
    private const double Aim = 0.97;

    /// <summary>A quarter hour that began low may go on at this multiple of its peak.</summary>
    private const double MostCatchUp = 1.5;

    private const double ShortestHours = 1.0 / 60;

    public static PowerLimit? OfImport(CycleContext context, PeakMeter meter)
    {
        if (Valuation.PeakCharges(context.Site, context.Objective).Import is not { } charge || !Applies(context))
        {
            return null;
        }

        var paidKw = Math.Max(charge.FreeKw, meter.Peaks.ImportKw);
        var plannedKw = context.Step!.MeterKw > paidKw + 0.01 ? context.Step.MeterKw : 0;
        var allowedKw = Allowed(context, paidKw, plannedKw, meter.Running.ImportKwh);
        return new PowerLimit(Priority.Peak, allowedKw + context.Balance.SpareKw - context.Balance.ControllableOthersKw)
        {
            HelpKw = context
                .Site.Batteries.Where(battery => !IsInReserve(battery, context))
                .Sum(context.Balance.DischargeKwOf),
            Meters = Meters.Main,
        };
    }

    public static double? ExportKw(CycleContext context, PeakMeter meter)
    {
        var charge = Valuation.PeakCharges(context.Site, context.Objective).Export;
        if (charge is null || !context.Site.Grid.CanCurtail || !Applies(context))
        {
            return null;
        }

        var steps = context.Plan!.Steps.Skip(context.Index).Where(step => step.Time < meter.Month.End);
        var paidKw = Math.Max(charge.FreeKw, meter.Peaks.ExportKw);
        return Math.Round(Allowed(context, paidKw, -steps.Min(step => step.MeterKw), meter.Running.ExportKwh), 1);
    }

    /// <summary>What is left of its charge serves only to hold the peak.</summary>
    public static bool IsInReserve(Battery battery, CycleContext context) =>
        context.Readings.Socs[battery.Key] < Valuation.LeastSoc(battery, context.Site, context.Objective);

    private static bool Applies(CycleContext context) =>
        context is { Plan: not null, ReadingsAreFresh: true, Readings.GridKw: not null };

    private static double Allowed(CycleContext context, double paidKw, double plannedKw, double usedKwh)
    {
        var now = context.Readings.Time;
        var leftHours = Math.Max(ShortestHours, (now.Floor(PeakMeter.Quarter) + PeakMeter.Quarter - now).TotalHours);
        var targetKw = Math.Max(Aim * paidKw, plannedKw);
        return Math.Clamp(((targetKw * PeakMeter.Quarter.TotalHours) - usedKwh) / leftHours, 0, MostCatchUp * targetKw);
    }
}
