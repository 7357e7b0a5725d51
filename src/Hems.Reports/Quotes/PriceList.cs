using Hems.Forecast;
using Hems.Model.Costs;
using Hems.Model.Sites;
using Hems.Reports.Phrases;

namespace Hems.Reports.Quotes;

/// <summary>Every price that a quote rests on. One that the site file does not give is marked as assumed.</summary>
internal sealed class PriceList(Quote quote)
{
    private readonly Wording words = quote.Words;
    private readonly Site site = quote.Site;

    /// <summary>The parts that have only a default price. Those are too old and too bare for a customer's total.</summary>
    public IReadOnlyList<string> Unpriced =>
        [
            .. quote
                .Offer.Appraisal.Parts.Where(part => !part.Cost.IsGiven)
                .Select(part => Part(part.Name).Name)
                .Distinct(),
            .. quote.ComparesGas && site.Economics.GasBoiler.Price is null ? [Boiler] : Array.Empty<string>(),
        ];

    /// <summary>What is offered, in a sentence. Null for a home with no such parts.</summary>
    public string? Equipment
    {
        get
        {
            string Sized(IGrouping<string, double> sizes) =>
                $"{Part(sizes.Key).Name} ({words.Number(sizes.Sum())} {Part(sizes.Key).Symbol})";
            var parts = quote
                .Offer.Appraisal.Parts.GroupBy(part => part.Name, part => part.Size)
                .Select(Sized)
                .ToList();
            return parts.Count == 0 ? null : $"{words.Say("The equipment", "Die Anlage")}: {words.List(parts)}.";
        }
    }

    private string Boiler => words.Say("gas boiler", "Gaskessel");

    public IEnumerable<(string Name, string Price)> OfEnergy()
    {
        if (site.Grid.IsIsland)
        {
            yield break;
        }

        var period = quote.Scenario.Period;
        var prices = new Conditions(site, quote.Scenario.Recording, period).Prices;
        var steps = (int)Math.Round(period.Duration / site.Control.Step);
        var peaks = (site.Tariff.ImportPeak ?? site.Tariff.ExportPeak) is null
            ? ""
            : words.Say(", plus a charge for peaks", ", dazu ein Leistungspreis");
        yield return (
            words.Say("electricity", "Strom"),
            PerKwh(prices.Import.Take(steps)) + PerMonth(site.Tariff.FixedPerMonth) + peaks
        );
        if (prices.HeatPump is { } pump)
        {
            yield return (words.Say("electricity for the heat pump", "Wärmepumpenstrom"), PerKwh(pump.Take(steps)));
        }

        if (site.Pv.Count > 0)
        {
            yield return (words.Say("feed-in", "Einspeisung"), PerKwh(prices.Export.Take(steps)));
        }

        foreach (var source in site.Sources.Where(source => !source.IsElectric))
        {
            yield return (words.Say(source.Noun, source.Label.German), PerKwh([source.PricePerKwh]));
        }

        if (quote.ComparesGas)
        {
            var boiler = site.Economics.GasBoiler;
            var perKwh = PerKwh([boiler.GasPricePerKwh ?? boiler.UsualGasPricePerKwh]);
            var perMonth = PerMonth(boiler.GasFixedPerMonth ?? boiler.UsualGasFixedPerMonth);
            yield return (
                words.Say("gas", "Gas"),
                perKwh + Assumed(boiler.GasPricePerKwh is null) + perMonth + Assumed(boiler.GasFixedPerMonth is null)
            );
        }
    }

    public IEnumerable<(string Name, string Price)> OfParts(
        IEnumerable<(string Name, PartCost Cost, double Size)> parts
    ) => parts.DistinctBy(part => part.Name).Select(part => (Part(part.Name).Name, PriceOf(part.Name, part.Cost)));

    public IEnumerable<(string Name, string Price)> OfBoiler() =>
        quote.ComparesGas && site.Economics.GasBoiler is { Price: { } price } boiler
            ? [(Boiler, Money(price) + Lasts(boiler.LifetimeYears))]
            : [];

    public (string Name, string Price) OfCapital()
    {
        var (interest, upkeep) = (
            words.Number(100 * site.Economics.Interest),
            words.Number(100 * site.Economics.Upkeep)
        );
        return (
            words.Say("interest and upkeep", "Zins und Wartung"),
            words.Say($"{interest} % and {upkeep} % a year", $"{interest} % und {upkeep} % im Jahr")
        );
    }

    public (string Name, string Symbol) Part(string key) =>
        key switch
        {
            "pv" => ("PV", words.Say("kW", "kWp")),
            "battery" => (words.Say("battery", "Batterie"), "kWh"),
            "heat_pump" => (words.Say("heat pump", "Wärmepumpe"), "kW"),
            "tank" => (words.Say("water tank", "Wasserspeicher"), "l"),
            "cold_store" => (words.Say("cold store", "Kältespeicher"), "l"),
            _ => (words.Say("solar collectors", "Solarkollektoren"), "m²"),
        };

    private string Unit(string key) => Part(key).Symbol == "l" ? words.Say("litre", "Liter") : Part(key).Symbol;

    private string PriceOf(string key, PartCost cost)
    {
        var falling =
            cost.Exponent == 1 ? "" : words.Say(", to the power of ", ", hoch ") + words.Number(cost.Exponent);
        var perUnit = $"{Money(cost.PricePerUnit)} {words.Say("per", "je")} {Unit(key)}{falling}";
        var price = (cost.FixedPrice, cost.PricePerUnit) switch
        {
            (0, _) => perUnit,
            (_, 0) => Money(cost.FixedPrice),
            _ => $"{Money(cost.FixedPrice)} plus {perUnit}",
        };
        return price + Assumed(!cost.IsGiven) + Lasts(cost.LifetimeYears);
    }

    private string Money(double sum) =>
        $"{words.Number(sum, double.IsInteger(sum) ? 0 : site.Money.Decimals)} {site.Currency}";

    private string Lasts(double years) =>
        words.Say($", lasts {words.Number(years)} years", $", hält {words.Number(years)} Jahre");

    private string Assumed(bool isAssumed) => isAssumed ? words.Say(" (assumed)", " (angenommen)") : "";

    private string PerMonth(double sum) =>
        sum == 0 ? "" : words.Say($" and {Money(sum)} a month", $" und {Money(sum)} im Monat");

    private string PerKwh(IEnumerable<double> prices)
    {
        var all = prices.ToList();
        var price =
            $"{words.Number(all.Average(), site.Money.PriceDecimals)} {site.Currency} {words.Say("per", "je")} kWh";
        return all.Min() == all.Max()
            ? price
            : words.Say($"changing, on average {price}", $"wechselnd, im Mittel {price}");
    }
}
