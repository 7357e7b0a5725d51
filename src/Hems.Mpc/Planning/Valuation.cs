using Hems.Model.Assets;
using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Costs;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Model.Tariffs;
using NodaTime;

namespace Hems.Mpc.Planning;

/// <summary>Puts all five objectives on one scale, that of money, so that one programme serves them all.</summary>
internal static class Valuation
{
    private static readonly Band NoBand = new(0, 0);

    /// <summary>What the objective charges for a kWh of import, and credits for one of export.</summary>
    /// <param name="surplus">The share of the step that counts as surplus.</param>
    public static (double Buy, double Sell) Prices(
        Site site,
        Objective objective,
        double import,
        double export,
        double surplus,
        double? co2GPerKwh = null
    ) =>
        objective switch
        {
            _ when site.Grid.IsIsland => (site.Money.PerEur * site.Weights.FlatPricePerKwh, 0),
            Objective.SelfSufficiency => (site.Money.PerEur * site.Weights.FlatPricePerKwh, 0),
            Objective.Co2 => (
                site.Money.PerEur * (co2GPerKwh ?? site.Grid.Co2GPerKwh) / 1000 * site.Weights.PricePerKgCo2,
                0
            ),
            Objective.Comfort => (import, export),
            _ => (double.Lerp(import, site.Wind?.PricePerKwh ?? 0, surplus), export),
        };

    /// <summary>What the objective charges for a kWh of bought heat.</summary>
    public static double Price(SecondSource heat, PlanRequest request) =>
        request.Objective switch
        {
            Objective.SelfSufficiency => request.Site.Weights.FlatPricePerKwh,
            Objective.Co2 => heat.Co2GPerKwh / 1000 * request.Site.Weights.PricePerKgCo2,
            _ => heat.PricePerKwh,
        };

    /// <summary>
    /// Per K²h outside the band. A kelvin takes more heat in a leaky zone, so it weighs more in the same measure. When heat
    /// is short, all zones then lack the same number of kelvins.
    /// </summary>
    public static (double Cold, double Warm) ComfortCosts(PlanRequest request, Zone zone)
    {
        var weight = zone.LossWPerK * request.Site.Zones.Count / request.Circuit.Whole.LossWPerK;
        var first = weight * request.Site.Weights.ComfortFirst;
        return HoldsSetpoint(request)
            ? (first, first)
            : (weight * zone.Comfort.ColdCost, weight * zone.Comfort.WarmCost);
    }

    /// <summary>The part of the band that the objective does not use.</summary>
    public static Band UnusedBand(PlanRequest request, Zone zone, Instant time)
    {
        if (!HoldsSetpoint(request))
        {
            return NoBand;
        }

        var band = request.Wishes.BandOf(zone);
        var point = request.Wishes.PointAt(zone, time, request.Site.Location.TimeZone);
        return point is null ? band : new(point.BelowK ?? band.BelowK, point.AboveK ?? band.AboveK);
    }

    /// <summary>A heat pump that cannot be steered holds the setpoint too, by its own curve.</summary>
    private static bool HoldsSetpoint(PlanRequest request) =>
        request.Objective == Objective.Comfort || (request.Site.HeatPump.HeatsByItself && !request.Circuit.Cools);

    /// <summary>Objectives that mind no prices mind no peaks either.</summary>
    public static (PeakCharge? Import, PeakCharge? Export) PeakCharges(Site site, Objective objective) =>
        MindsPrices(site, objective) ? (site.Tariff.ImportPeak, site.Tariff.ExportPeak) : default;

    public static bool MindsPrices(Site site, Objective objective) =>
        objective is not (Objective.SelfSufficiency or Objective.Co2) && !site.Grid.IsIsland;

    /// <summary>
    /// Below this, a battery serves only to hold the month's peak. The reserve is for the household's bursts, which no
    /// forecast knows of.
    /// </summary>
    public static double LeastSoc(Battery battery, Site site, Objective objective)
    {
        const double ReserveKwh = 1.5;
        const double MostReserve = 0.25;
        if (PeakCharges(site, objective).Import is null)
        {
            return battery.MinSoc;
        }

        var reserve = ReserveKwh / site.Batteries.Sum(each => each.CapacityKwh);
        return battery.MinSoc + Math.Min(reserve, MostReserve * (battery.MaxSoc - battery.MinSoc));
    }

    /// <summary>Keeps hot water on a par with the room when comfort comes first.</summary>
    public static double HotWaterWeight(PlanRequest request) =>
        request.Objective == Objective.Comfort ? request.Site.Weights.ComfortFirst : 1;

    /// <summary>Turning the valve to the tank means heating the pipes again, which costs about as much as a start.</summary>
    public static double TurnToTankCost(HeatPump pump, MoneyWeights weights) => weights.TieBreak + pump.StartCost;

    public static double WearPerKwh(Battery battery, PlanRequest request) =>
        Math.Max(
            request.Site.Weights.TieBreak,
            request.Objective is Objective.SelfSufficiency or Objective.Co2 ? 0 : battery.WearPerKwh
        );

    /// <summary>The price that a load would pay if it could wait for the cheapest share of the horizon.</summary>
    public static double CheapPrice(ReadOnlySpan<Slot> slots, double loadKw, double share, bool heating = true)
    {
        Span<double> prices = stackalloc double[slots.Length];
        Span<int> minutes = stackalloc int[slots.Length];
        var total = 0.0;
        for (var k = 0; k < slots.Length; k++)
        {
            (prices[k], minutes[k]) = (
                heating ? slots[k].Outlook.PriceOfHeating(loadKw) : slots[k].Outlook.PriceOf(loadKw),
                slots[k].Minutes
            );
            total += minutes[k];
        }

        prices.Sort(minutes);
        var (left, sum) = (share * total, 0.0);
        for (var k = 0; k < slots.Length && left > 0; left -= minutes[k++])
        {
            sum += prices[k] * Math.Min(left, minutes[k]);
        }

        return Math.Max(0, sum / (share * total));
    }
}
