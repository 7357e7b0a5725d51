using Hems.Model.Control;
using Hems.Model.Costs;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Model.Tariffs;

namespace Hems.Mpc.Planning;

/// <summary>
/// Turns a request's money into euros, and a plan's back. Every weight and tolerance of the planner and its solver
/// is sized for euros, so a site gets the same plan in any currency.
/// </summary>
internal sealed class EuroPlanning
{
    private (Site? Own, Site? InEuros) site;

    /// <param name="plan">Is given the request in euros.</param>
    public Plan Plan(PlanRequest request, Func<PlanRequest, Plan> plan)
    {
        var perEur = request.Site.Money.PerEur;
        return perEur == 1 ? plan(request) : Times(plan(InEuros(request, 1 / perEur)), perEur);
    }

    private static Plan Times(Plan plan, double factor) =>
        plan with
        {
            Objective = plan.Objective * factor,
            Steps = [.. plan.Steps.Select(step => Times(step, factor))],
            MarginalPrices = [.. plan.MarginalPrices.Select(price => price * factor)],
            OperatingPoints =
            [
                .. plan.OperatingPoints.Select(point => point with { MarginalPrice = point.MarginalPrice * factor }),
            ],
        };

    private static Step Times(Step step, double factor) =>
        step with
        {
            ImportPrice = step.ImportPrice * factor,
            ExportPrice = step.ExportPrice * factor,
            HeatPumpPrice = step.HeatPumpPrice * factor,
        };

    private static double[] Times(ReadOnlyMemory<double> prices, double factor) =>
        Array.ConvertAll(prices.ToArray(), price => price * factor);

    private static PeakCharge? Times(PeakCharge? charge, double factor) =>
        charge is null ? null : charge with { PerKwMonth = charge.PerKwMonth * factor };

    /// <summary>The tariff's rates stay as they are, since plans take prices from the forecast.</summary>
    private static Site InEuros(Site site, double factor) =>
        site with
        {
            Money = Money.Euro,
            Zones = [.. site.Zones.Select(zone => zone with { Comfort = zone.Comfort.In(Money.Euro) })],
            HeatPump = site.HasHeating
                ? site.HeatPump with { StartCost = site.HeatPump.StartCost * factor }
                : site.HeatPump,
            Batteries = [.. site.Batteries.Select(each => each with { WearPerKwh = each.WearPerKwh * factor })],
            Sources = [.. site.Sources.Select(each => each with { PricePerKwh = each.PricePerKwh * factor })],
            Wind = site.Wind is { } wind ? wind with { PricePerKwh = wind.PricePerKwh * factor } : null,
            Tariff = site.Tariff with
            {
                ImportPeak = Times(site.Tariff.ImportPeak, factor),
                ExportPeak = Times(site.Tariff.ExportPeak, factor),
            },
        };

    private PlanRequest InEuros(PlanRequest request, double factor)
    {
        // What is derived from a site is kept for as long as it is the same object.
        if (!ReferenceEquals(site.Own, request.Site))
        {
            site = (request.Site, InEuros(request.Site, factor));
        }

        return request with
        {
            Site = site.InEuros!,
            Forecast = request.Forecast with
            {
                ImportPrice = Times(request.Forecast.ImportPrice, factor),
                ExportPrice = Times(request.Forecast.ExportPrice, factor),
                HeatPumpPrice = Times(request.Forecast.HeatPumpPrice, factor),
            },
            Quotes =
            [
                .. request.Quotes.Select(quote =>
                    quote.Kind == QuoteKind.Co2GPerKwh ? quote : quote with { Value = quote.Value * factor }
                ),
            ],
            Previous = request.Previous is { } previous ? Times(previous, factor) : null,
        };
    }
}
