using Hems.Reports.Phrases;
using Hems.Reports.Quotes;
using Hems.Reports.Tables;
using Hems.Simulation.Sizing;
using static System.Net.WebUtility;

namespace Hems.Reports.Pages;

/// <summary>The report of <c>hems size</c>: one HTML page that needs no script and no other file.</summary>
internal static class StudyPage
{
    public static void Write(TextWriter writer, StudyWords words, IReadOnlyList<Outcome> compared, Quote quote)
    {
        var study = words.Study;
        var (best, explored) = (study.Best!, StudyWords.Name(study.Explored));
        var sensitivities = study.Axes.Select((_, i) => Sensitivity(study, i, quote).Html());
        var centre = study.Axes.Zip((study.Centre ?? best.Design).Values, (axis, value) => $"{axis.Path} = {value}");
        var details = $"""
            <p>{HtmlEncode(words.Summary)}</p>
            <h2>Cost against grid purchase</h2>
            <p>Each point is a design, by {explored}.
            None is both cheaper and less dependent on the grid than those on the line.</p>
            {TradeOff(study, quote).Html()}
            <div class="small">{StudyTables.Designs(study, study.TradeOff()).Html()}</div>
            <h2>Sensitivity</h2>
            <p>One key at a time, by {explored}, around {HtmlEncode(string.Join(", ", centre))}.</p>
            {string.Join('\n', sensitivities)}
            <h2>Candidates, by {StudyWords.Name(study.Method)}</h2>
            <div class="small">{StudyTables.Designs(study, study.Candidates).Html()}</div>
            <h2>What was assumed</h2>
            <ul>{string.Join('\n', words.Assumptions.Select(line => $"<li>{HtmlEncode(line)}</li>"))}</ul>
            {Details(words, best, compared)}
            """;
        writer.Write(new QuotePage(quote, study).Html(details));
    }

    private static string Details(StudyWords words, Trial best, IReadOnlyList<Outcome> compared)
    {
        var methods = StudyTables.Methods(words.Study, best);
        var estimates =
            methods.Header.Count > 2 || best.Method != Method.Full
                ? $"<h2>The best design, by each method</h2>{methods.Html()}"
                : "";
        var outcomes = compared.Count > 0 ? compared : [new Outcome(words.Scenario, best.Indicators, [])];
        return best.Method == Method.Full || compared.Count > 0
            ? $"{estimates}<h2>The best design's indicators</h2>{FigureTable.Indicators(outcomes).Html()}"
            : estimates;
    }

    private static string Cost(Quote quote) => $"Cost, {quote.Site.Currency} {quote.Span.Per(Wording.English)}";

    private static Chart TradeOff(Study study, Quote quote)
    {
        IEnumerable<(double, double)> Points(IEnumerable<Trial> trials) =>
            trials
                .Where(trial => trial.Indicators.GridPurchaseRatio is not null)
                .Select(trial =>
                    (100 * trial.Indicators.GridPurchaseRatio!.Value, quote.Span.FromYear(trial.Appraisal.AnnualCost))
                );
        return Chart
            .OverNumbers($"{Cost(quote)}, over the grid purchase ratio in %")
            .Marks("designs", Points(study.By(study.Explored)), size: 3)
            .Marks("unbeaten", Points(study.TradeOff()), joined: true)
            .Marks($"the best, by {StudyWords.Name(study.Method)}", Points([study.Best!]), size: 6);
    }

    private static Chart Sensitivity(Study study, int axis, Quote quote)
    {
        var isWeighted = study.Goal.Aim == Aim.Weighted;
        double Score(Trial trial) => isWeighted ? trial.Score : quote.Span.FromYear(trial.Score);
        return Chart
            .OverNumbers($"{(isWeighted ? "Weighted sum" : Cost(quote))}, over {study.Axes[axis].Path}")
            .Marks(
                StudyWords.Name(study.Explored),
                study.Along(axis).Select(trial => (trial.Design.Values[axis], Score(trial))),
                joined: true
            );
    }
}
