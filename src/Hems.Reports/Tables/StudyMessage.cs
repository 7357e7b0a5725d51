using System.Text.Json.Serialization;
using Hems.Model;
using Hems.Simulation.Sizing;

namespace Hems.Reports.Tables;

/// <summary>Candidates are all judged in one way, and the estimates that led to them stand apart.</summary>
internal sealed record StudyMessage(
    TrialMessage? Best,
    IEnumerable<TrialMessage> Candidates,
    IEnumerable<TrialMessage> Estimates,
    IEnumerable<DaysMessage> RepresentativeDays,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Fields? Compare,
    string Summary,
    IEnumerable<string> Assumptions,
    bool Interrupted
)
{
    public static StudyMessage Of(StudyWords words, IReadOnlyList<Outcome> compared)
    {
        var study = words.Study;
        var estimates = Enum.GetValues<Method>().Where(method => method != study.Method).SelectMany(study.By);
        return new(
            study.Best is { } best ? Of(study, best, withMonths: true) : null,
            study.Candidates.Select(trial => Of(study, trial)),
            estimates.Select(trial => Of(study, trial)),
            study.Days.Select(run => new DaysMessage($"{run.First:uuuu-MM-dd}", run.Days, run.Weight)),
            compared.Count > 0 ? Outcome.Json(compared) : null,
            words.Summary,
            words.Assumptions,
            study.Interrupted
        );
    }

    private static TrialMessage Of(Study study, Trial trial, bool withMonths = false) =>
        new(
            study.Axes.Zip(trial.Design.Values).ToDictionary(each => each.First.Path, each => (decimal)each.Second),
            trial.Method,
            trial.Appraisal.AnnualCost,
            trial.Score,
            trial.LackKw,
            trial.Method == Method.Full
                ? IndicatorRow.Json(trial.Appraisal.Site, trial.Indicators, withMonths)
                : new Fields().With(
                    IndicatorRow.Figures(StudyTables.Estimated(trial.Appraisal.Site, trial.Method), trial.Indicators)
                )
        );
}

/// <param name="Set">Decimals are not rounded, so they can be given to --set as they are.</param>
internal sealed record TrialMessage(
    Dictionary<string, decimal> Set,
    Method Method,
    double AnnualCost,
    double? Score,
    double LackKw,
    Fields Result
);

internal sealed record DaysMessage(string First, int Days, double Weight);
