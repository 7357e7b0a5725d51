using System.Globalization;
using Hems.Model;
using Hems.Model.Costs;
using Hems.Model.Electricity;
using Hems.Simulation;
using Hems.Simulation.Results;
using Hems.Simulation.Sizing;

namespace Hems.Reports.Tables;

/// <summary>What a study found and what it took for granted, in sentences.</summary>
/// <param name="Scenario">Of the best design, where there is one.</param>
internal sealed record StudyWords(Study Study, Scenario Scenario)
{
    private const string BatteryKey = "battery.capacity_kwh";

    public string Summary =>
        Study.Best is not { } best
            ? "No design has been judged to the end."
            : $"The best design{(Study.Interrupted ? " so far" : "")} has {Join(Sizes(best.Design))}: {Merit(best)}."
                + BatteryVerdict();

    public IReadOnlyList<string> Assumptions =>
        Study.Best is not { } best
            ? []
            : [.. OfMethod(best), .. OfCosts(best.Appraisal), .. Study.Axes.SelectMany((_, i) => OfAxis(best, i))];

    private string Currency => Scenario.Site.Currency;

    private bool IsOnlyBattery => Scenario.Site.Batteries.All(battery => battery.Name == Battery.FirstKey);

    public static string Name(Method method) =>
        method switch
        {
            Method.Monthly => "monthly balance",
            Method.Days => "representative days",
            _ => "full run",
        };

    private static string Join(List<string> items) =>
        items.Count > 1 ? $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}" : items[0];

    private List<string> Sizes(Design design) =>
        [
            .. Study.Axes.Zip(design.Values, (axis, value) =>
                (axis.Path, value) switch
                {
                    ("pv.0.peak_kw", _) when Scenario.Site.Pv.Count == 1 => value > 0 ? $"{value} kW of PV" : "no PV",
                    (BatteryKey, _) when IsOnlyBattery => value > 0 ? $"a battery of {value} kWh" : "no battery",
                    ("hot_water.volume_l", _) => $"a tank of {value} l",
                    ("buffer.volume_l", _) => value > 0 ? $"a buffer of {value} l" : "no buffer",
                    ("cold_store.volume_l", _) => value > 0 ? $"a cold store of {value} l" : "no cold store",
                    ("heat_pump.max_heat_kw", _) => $"a heat pump of {value} kW",
                    _ => $"{axis.Path} at {value}",
                }
            ),
        ];

    private string Merit(Trial best) =>
        (Study.Goal.Aim == Aim.Weighted ? $"its weighted sum is {best.Score:0}, and " : "")
        + $"it costs {best.Appraisal.AnnualCost:0} {Currency} a year"
        + (best.Indicators.GridPurchaseRatio is { } ratio ? $", at a grid purchase ratio of {ratio:0.0 %}" : "")
        + (best.Method == Method.Full ? "" : $", by the {Name(best.Method)} alone");

    private string BatteryVerdict()
    {
        var axis = Study.Axes.Select(each => each.Path).ToList().IndexOf(BatteryKey);
        Trial? Best(IEnumerable<Trial> trials, bool with) =>
            trials.FirstOrDefault(trial => trial.Design.Values[axis] > 0 == with);

        // Only like is set against like, and the candidates come first since they are the surer.
        var trials = new[] { Study.Method, Study.Explored }
            .Select(Study.By)
            .FirstOrDefault(trials => axis >= 0 && Best(trials, true) is not null && Best(trials, false) is not null);
        if (trials is null || Study.Goal.Aim != Aim.AnnualCost || !IsOnlyBattery)
        {
            return "";
        }

        var saving = Best(trials, false)!.Score - Best(trials, true)!.Score;
        var about = trials[0].Method == Method.Full ? "" : "about ";
        return saving > 0
            ? $" A battery pays: the best design without one costs {about}{saving:0} {Currency} a year more."
            : $" A battery does not pay: the best design with one costs {about}{-saving:0} {Currency} a year more.";
    }

    private IEnumerable<string> OfMethod(Trial best)
    {
        var counts = Study.Trials.CountBy(trial => trial.Method).Select(each => $"{each.Value} by {Name(each.Key)}");
        yield return $"All is simulated, from {Scenario.Period.Start} to {Scenario.Period.End}, under "
            + $"{Spelling.Word(Scenario.Controller)} with the {Spelling.Word(Scenario.Plant)} plant, "
            + $"{Spelling.Word(Scenario.Forecast)} forecasts and seed {Scenario.Seed}. "
            + "Every year is taken to be like this one.";
        yield return $"Designs judged: {Join([.. counts])}.";
        if (!best.Appraisal.IsOfAYear)
        {
            yield return $"The period has {best.Indicators.Hours / 24:0.#} days, and is scaled to a year. "
                + "A part of a year can favour the wrong design: take a whole one before buying.";
        }

        if (best.Method == Method.Monthly)
        {
            yield return "The monthly balance takes a rule of thumb for the controller, and sees no discomfort.";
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
            + (best.Site.Grid.IsIsland ? $" and {economics.UnservedPerKwh} for each of unserved load. " : ". ")
            + (
                best.CountsOverheating
                    ? "Warmth above the band counts with warm_cost."
                    : "Warmth above the band is left out; economics.count_overheating brings it in."
            );
    }

    private string OfPart(string name, PartCost cost)
    {
        var defaults = new Economics();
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
            + (cost.PricePerUnit == usual.PricePerUnit ? $" That is {source}, in EUR: put in your own quote." : "");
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
