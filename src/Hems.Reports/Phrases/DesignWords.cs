using Hems.Model.Electricity;
using Hems.Model.Sites;
using Hems.Simulation.Sizing;

namespace Hems.Reports.Phrases;

/// <summary>A study's designs in words, and whether its battery pays.</summary>
internal sealed class DesignWords(Study study, Site site, Wording words)
{
    private const string BatteryKey = "battery.capacity_kwh";

    /// <summary>Of what a battery costs a year. Its price and its life are not known more closely than this.</summary>
    private const double CloseShare = 0.1;

    private bool IsOnlyBattery => site.Batteries.All(battery => battery.Name == Battery.FirstKey);

    public string Sizes(Design design) =>
        words.List([.. study.Axes.Zip(design.Values, (axis, value) => Size(axis.Path, value))]);

    /// <summary>Null unless designs with and without a battery were judged by their cost.</summary>
    public string? BatteryVerdict()
    {
        var axis = study.Axes.Select(each => each.Path).ToList().IndexOf(BatteryKey);
        Trial? Best(IEnumerable<Trial> trials, bool with) =>
            trials.FirstOrDefault(trial => trial.Design.Values[axis] > 0 == with);

        // Only like is set against like, and the candidates come first since they are the surer.
        var trials = new[] { study.Method, study.Explored }
            .Select(study.By)
            .FirstOrDefault(trials => axis >= 0 && Best(trials, true) is not null && Best(trials, false) is not null);
        return trials is null || study.Goal.Aim != Aim.AnnualCost || !IsOnlyBattery
            ? null
            : Verdict(Best(trials, true)!, Best(trials, false)!);
    }

    private string Verdict(Trial with, Trial without)
    {
        var (span, saving) = (new CostSpan(with.Appraisal), without.Score - with.Score);
        var about = with.Method == Method.Full ? "" : words.Say("about ", "etwa ");
        var amount = words.Number(Math.Abs(span.FromYear(saving)), span.IsYear ? 0 : site.Money.Decimals);
        var sum = $"{about}{amount} {site.Currency}";
        var dearer = saving > 0 ? words.Say("without", "ohne") : words.Say("with", "mit");
        var reason = words.Say(
            $"the best design {dearer} one costs {sum} more {span.Per(words)}.",
            $"Die beste Auslegung {dearer} Batterie kostet {span.Per(words)} {sum} mehr."
        );
        if (!span.IsYear)
        {
            return words.Say(
                $"Only a whole year can tell whether a battery is worth its price. Here, {reason}",
                $"Ob eine Batterie ihren Preis wert ist, zeigt nur ein ganzes Jahr. {reason}"
            );
        }

        if (Math.Abs(saving) < CloseShare * with.Appraisal.AnnuityOf(part => part == "battery"))
        {
            return words.Say("A battery about breaks even: ", "Mit oder ohne Batterie ist es fast gleich teuer: ")
                + reason;
        }

        return saving > 0
            ? words.Say("A battery pays: ", "Eine Batterie lohnt sich: ") + reason
            : words.Say("A battery does not pay: ", "Eine Batterie lohnt sich nicht: ") + reason;
    }

    private string Size(string path, double value)
    {
        var size = words.Say($"{value}", $"{value}".Replace('.', ','));
        return (path, value > 0) switch
        {
            ("pv.0.peak_kw", true) when site.Pv.Count <= 1 => words.Say($"{size} kW of PV", $"{size} kWp PV"),
            ("pv.0.peak_kw", false) when site.Pv.Count <= 1 => words.Say("no PV", "keine PV"),
            (BatteryKey, true) when IsOnlyBattery => words.Say($"a battery of {size} kWh", $"{size} kWh Batterie"),
            (BatteryKey, false) when IsOnlyBattery => words.Say("no battery", "keine Batterie"),
            ("hot_water.volume_l", _) => words.Say($"a tank of {size} l", $"{size} l Warmwasserspeicher"),
            ("buffer.volume_l", true) => words.Say($"a buffer of {size} l", $"{size} l Pufferspeicher"),
            ("buffer.volume_l", false) => words.Say("no buffer", "kein Pufferspeicher"),
            ("cold_store.volume_l", true) => words.Say($"a cold store of {size} l", $"{size} l Kältespeicher"),
            ("cold_store.volume_l", false) => words.Say("no cold store", "kein Kältespeicher"),
            ("heat_pump.max_heat_kw", _) => words.Say($"a heat pump of {size} kW", $"{size} kW Wärmepumpe"),
            ("cars.0.max_kw", _) when site.Cars.Count() == 1 => words.Say(
                $"a charger of {size} kW",
                $"{size} kW Wallbox"
            ),
            _ => words.Say($"{path} at {size}", $"{path} = {size}"),
        };
    }
}
