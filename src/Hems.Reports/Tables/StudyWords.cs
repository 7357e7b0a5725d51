using System.Globalization;
using Hems.Model;
using Hems.Model.Costs;
using Hems.Reports.Phrases;
using Hems.Simulation;
using Hems.Simulation.Results;
using Hems.Simulation.Sizing;

namespace Hems.Reports.Tables;

/// <summary>What a study found and what it took for granted, in sentences.</summary>
/// <param name="Scenario">Of the best design, where there is one.</param>
internal sealed record StudyWords(Study Study, Scenario Scenario)
{
    public string Summary
    {
        get
        {
            if (Study.Best is not { } best)
            {
                return "No design has been judged to the end.";
            }

            var (designs, span) = (
                new DesignWords(Study, Scenario.Site, Wording.English),
                new CostSpan(best.Appraisal)
            );
            var when =
                (span.IsYear ? "" : $" for these {span.Length(Wording.English)}")
                + (Study.Interrupted ? " so far" : "");
            var verdict = designs.BatteryVerdict() is { } text ? $" {text}" : "";
            var lead =
                best.LackKw > 0
                    ? "No design that was tried can heat the home in a cold spell, so none is recommended. "
                        + $"With {best.LackKw:0.0} kW too little, the nearest design"
                    : "The best design";
            return $"{lead}{when} has {designs.Sizes(best.Design)}: {Merit(best, span)}.{verdict}";
        }
    }

    public IReadOnlyList<string> Assumptions =>
        Study.Best is not { } best
            ? []
            : [.. OfMethod(best), .. OfCosts(best.Appraisal), .. Study.Axes.SelectMany((_, i) => OfAxis(best, i))];

    private string Currency => Scenario.Site.Currency;

    public static string Name(Method method) =>
        method switch
        {
            Method.Monthly => "monthly balance",
            Method.Days => "representative days",
            _ => "full run",
        };

    private static string Join(List<string> items) => Wording.English.List(items);

    private string Merit(Trial best, CostSpan span) =>
        (Study.Goal.Aim == Aim.Weighted ? $"its weighted sum is {best.Score:0}, and " : "")
        + $"it costs {span.FromYear(best.Appraisal.AnnualCost).ToString(span.IsYear ? "0" : "0.00", null)} "
        + $"{Currency} {span.Per(Wording.English)}"
        + (best.Indicators.GridPurchaseRatio is { } ratio ? $", at a grid purchase ratio of {ratio:0.0 %}" : "")
        + (best.Method == Method.Full ? "" : $", by the {Name(best.Method)} alone");

    private IEnumerable<string> OfMethod(Trial best)
    {
        var counts = Study.Trials.CountBy(trial => trial.Method).Select(each => $"{each.Value} by {Name(each.Key)}");
        yield return $"All is simulated, from {Scenario.Period.Start} to {Scenario.Period.End}, under "
            + $"{Spelling.Word(Scenario.Controller)} with the {Spelling.Word(Scenario.Plant)} plant, "
            + $"{Spelling.Word(Scenario.Forecast)} forecasts and seed {Scenario.Seed}."
            + (best.Appraisal.IsOfAYear ? " Every year is taken to be like this one." : "");
        yield return $"Designs judged: {Join([.. counts])}.";
        if (!best.Appraisal.IsOfWholeYears)
        {
            yield return $"The period has {new CostSpan(best.Appraisal).Length(Wording.English)}, and bears that share "
                + "of a year's repayment. Only a figure that says so is scaled to a year, as annual_cost is in JSON. "
                + "A part of a year can favour the wrong design: take a whole one before buying.";
        }

        if (Scenario.Site.Cars.Any())
        {
            yield return "The bill includes charging at home. Cars and chargers have no purchase price.";
        }

        if (best.Method == Method.Monthly)
        {
            yield return "The monthly balance takes a rule of thumb for the controller, and sees no discomfort.";
        }

        if (Study.Trials.Any(trial => trial.LackKw > 0))
        {
            yield return "A design whose heat pump, rod and other sources fall short of the design load with hot water "
                + "comes last, whatever it costs.";
        }

        if (Study.Days.Count > 0)
        {
            var starts = Study.Days.Select(run => run.First.ToString("d MMM yyyy", CultureInfo.InvariantCulture));
            yield return $"The representative days are {Study.Days[0].Days} each from {Join([.. starts])}.";
        }

        yield return "Only the varied keys change. Where the site file gives the battery's power or a tank's loss, "
            + "they stay the same for every size.";
    }

    private IEnumerable<string> OfCosts(Appraisal best)
    {
        var (economics, goal) = (best.Site.Economics, Study.Goal);
        if (goal.Aim == Aim.Weighted)
        {
            yield return $"The weighted sum is {goal.PerWarmKh} × K·h above the band + {goal.PerInvestment} × "
                + $"investment + {goal.PerStart} × compressor starts, over the period. "
                + "It minds neither the bill nor a cold room, nor unserved load.";
        }

        yield return $"Interest is {economics.Interest:0.## %} and upkeep {economics.Upkeep:0.## %} a year. "
            + "Tariffs stay as they are, parts do not age, and there are no subsidies.";
        var parts = Study.Trials.Prepend(Study.Best!).SelectMany(trial => trial.Appraisal.Parts);
        foreach (var (name, cost, _) in parts.DistinctBy(part => part.Name))
        {
            yield return OfPart(name, cost);
        }

        yield return $"Discomfort is each zone's cold_cost for each K²·h below its band, and "
            + $"{economics.ShortfallPerKwh} {Currency} for each kWh of missing hot water"
            + (best.Site.Cars.Any() ? " or charge" : "")
            + (best.Site.Grid.IsIsland ? $" and {economics.UnservedPerKwh} for each of unserved load. " : ". ")
            + (
                best.CountsOverheating
                    ? "Warmth above the band counts with warm_cost."
                    : "Warmth above the band is left out; economics.count_overheating brings it in."
            );
    }

    private string OfPart(string name, PartCost cost)
    {
        var defaults = Economics.Usual(Scenario.Site.Money);
        var (unit, usual, source) = name switch
        {
            "pv" => ("kW", defaults.Pv, "Nytsch-Geusen's price of 2013 for the modules alone"),
            "battery" => ("kWh", defaults.Battery, "the Net-ZEB study's price of about 2015"),
            "heat_pump" => ("kW", defaults.HeatPump, "Nytsch-Geusen's price of 2013 for a compressor unit alone"),
            "tank" => ("l", defaults.Tank, "the Net-ZEB study's price of about 2015"),
            "cold_store" => ("l", defaults.ColdStore, "Nytsch-Geusen's price of 2013"),
            _ => ("m²", defaults.Collector, "the Net-ZEB study's price of about 2015"),
        };
        return $"economics.{name}: {cost.PricePerUnit} {Currency} per {unit}"
            + (cost.Exponent == 1 ? "" : $" to the power of {cost.Exponent}")
            + (cost.FixedPrice > 0 ? $" and {cost.FixedPrice} once" : "")
            + $", for {cost.LifetimeYears} years."
            + (
                cost.PricePerUnit == usual.PricePerUnit
                    ? $" That is {source}, {(Scenario.Site.Money.IsConverted ? "converted from" : "in")} EUR: put in your own quote."
                    : ""
            );
    }

    private IEnumerable<string> OfAxis(Trial best, int i)
    {
        var (axis, along) = (Study.Axes[i], Study.Along(i));
        if (along.Count > 1 && along.All(trial => trial.Score == along[0].Score))
        {
            yield return $"{axis.Path} changes nothing here, so its best value is arbitrary.";
            yield break;
        }

        if (along.Count > 1 && along.All(trial => trial.Appraisal.Annuity == along[0].Appraisal.Annuity))
        {
            yield return $"{axis.Path} has no price, so changing it counts as free.";
        }

        var value = best.Design.Values[i];
        if (axis.Values.Count > 1 && value != 0 && (value == axis.Values[0] || value == axis.Values[^1]))
        {
            yield return $"{axis.Path} is best at the end of what was tried: a value beyond {value} may be better.";
        }
    }
}
