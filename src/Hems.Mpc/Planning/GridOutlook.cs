using Hems.Model.Control;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Mpc.Planning;

/// <summary>What the grid asks and offers in a step: limits, blocks, and the prices that the objective goes by.</summary>
internal static class GridOutlook
{
    /// <summary>A load that we do not steer is expected to go on for this long.</summary>
    private static readonly Duration OtherLoadsLast = Duration.FromHours(1);

    /// <param name="windy">The share of the step with surplus wind.</param>
    public static void Add(PlanRequest request, ref Slot slot, double windy)
    {
        ref var outlook = ref slot.Outlook;
        var (site, objective, zone) = (request.Site, request.Objective, request.Site.Location.TimeZone);
        var (released, forced) = (
            Share(request.Signals, SignalKind.Release, slot),
            Share(request.Signals, SignalKind.Force, slot)
        );
        outlook.Available = 1 - Share(request.Signals, SignalKind.Block, slot);
        outlook.Surplus = Math.Max(windy, released) >= 0.5;
        outlook.ImportPrice = Quoted(request.Quotes, QuoteKind.ImportPrice, slot, outlook.ImportPrice);
        outlook.ExportPrice = Quoted(request.Quotes, QuoteKind.ExportPrice, slot, outlook.ExportPrice);
        outlook.PriceEstimated &= Quoted(request.Quotes, QuoteKind.ImportPrice, slot, double.NaN) is double.NaN;
        var (surplus, co2) = (
            objective == Objective.Wind ? Math.Max(windy, released) : released,
            Quoted(request.Quotes, QuoteKind.Co2GPerKwh, slot, site.Grid.Co2At(slot.Start, slot.End, zone))
        );
        (outlook.Buy, outlook.Sell) = Valuation.Prices(
            site,
            objective,
            outlook.ImportPrice,
            outlook.ExportPrice,
            surplus,
            co2
        );
        outlook.HeatPumpBuy = outlook.HeatPumpPrice is { } own
            ? Forced(site, Valuation.Prices(site, objective, own, 0, surplus, co2).Buy, forced)
            : null;
        outlook.Buy = Forced(site, outlook.Buy, forced);
        outlook.Sell = forced > 0 ? Math.Min(outlook.Sell, outlook.Buy - site.Weights.TieBreak) : outlook.Sell;
        AddLimits(request, ref slot);
    }

    private static double Forced(Site site, double price, double share) =>
        share > 0 ? double.Lerp(price, Math.Min(price, site.Weights.ForcedPrice), share) : price;

    /// <summary>A limit that touches a step holds for all of it, since a plan's power is even within a step.</summary>
    private static void AddLimits(PlanRequest request, ref Slot slot)
    {
        ref var outlook = ref slot.Outlook;
        var othersKw = slot.Start < request.State.Time + OtherLoadsLast ? request.State.OtherLoadsKw : 0;
        var (importKw, exportKw) = (request.Site.Grid.MaxImportKw - othersKw, request.Site.Grid.MaxExportKw);
        for (var i = 0; i < request.Signals.Count; i++)
        {
            if (
                request.Signals[i] is { LimitKw: { } limitKw } signal
                && signal.Start < slot.End
                && signal.End > Instant.Max(slot.Start, request.State.Time)
            )
            {
                var exemptKw = signal.Scope == LimitScope.Site ? 0 : Math.Max(0, outlook.HouseholdKw - outlook.PvKw);
                (importKw, exportKw) =
                    signal.Kind == SignalKind.ExportLimit
                        ? (importKw, GridOrders.Least(exportKw, limitKw))
                        : (GridOrders.Least(importKw, Math.Max(0, limitKw - othersKw) + exemptKw), exportKw);
            }
        }

        (outlook.MostImportKw, outlook.MostExportKw) = (
            Math.Max(0, importKw ?? double.PositiveInfinity),
            exportKw ?? double.PositiveInfinity
        );
    }

    /// <summary>The mean over the step's minutes.</summary>
    private static double Quoted(IReadOnlyList<Quote> quotes, QuoteKind kind, in Slot slot, double otherwise)
    {
        var (taken, sum) = (0UL, 0.0);
        for (var i = 0; i < quotes.Count; i++)
        {
            var minutes = quotes[i].Kind == kind ? Minutes(quotes[i].Start, quotes[i].End, slot) & ~taken : 0;
            (taken, sum) = (taken | minutes, sum + (ulong.PopCount(minutes) * quotes[i].Value));
        }

        var left = slot.Minutes - (int)ulong.PopCount(taken);
        return taken == 0 ? otherwise : (sum + (left == 0 ? 0 : left * otherwise)) / slot.Minutes;
    }

    /// <summary>The share of the step's minutes that signals of one kind touch.</summary>
    private static double Share(IReadOnlyList<GridSignal> signals, SignalKind kind, in Slot slot)
    {
        var minutes = 0UL;
        for (var i = 0; i < signals.Count; i++)
        {
            minutes |= signals[i].Kind == kind ? Minutes(signals[i].Start, signals[i].End, slot) : 0;
        }

        return (double)ulong.PopCount(minutes) / slot.Minutes;
    }

    /// <summary>One bit for each minute of the step.</summary>
    private static ulong Minutes(Instant start, Instant end, in Slot slot)
    {
        var from = (int)Math.Clamp(Math.Floor((start - slot.Start).TotalMinutes), 0, slot.Minutes);
        var to = (int)Math.Clamp(Math.Ceiling((end - slot.Start).TotalMinutes), from, slot.Minutes);
        return (1UL << to) - (1UL << from);
    }
}
