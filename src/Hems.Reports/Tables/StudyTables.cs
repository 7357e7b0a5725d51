using Hems.Model.Sites;
using Hems.Reports.Phrases;
using Hems.Simulation.Results;
using Hems.Simulation.Sizing;

namespace Hems.Reports.Tables;

internal static class StudyTables
{
    private static readonly string[] ByMonth =
    [
        "bill",
        "import_kwh",
        "export_kwh",
        "pv_kwh",
        "household_kwh",
        "heat_pump_kwh",
        "unserved_kwh",
        "self_consumption",
        "self_sufficiency",
        "grid_purchase_ratio",
        "investment",
        "annuity",
        "annual_cost",
    ];

    private static readonly string[] ByDays =
    [
        .. ByMonth,
        "cold_kh",
        "warm_kh",
        "compressor_starts",
        "annual_discomfort",
    ];

    /// <summary>The indicators that an estimate knows.</summary>
    public static IEnumerable<IndicatorRow> Estimated(Site site, Method method) =>
        IndicatorRow.Of(site).Where(row => (method == Method.Monthly ? ByMonth : ByDays).Contains(row.Name));

    public static FigureTable Designs(Study study, IReadOnlyList<Trial> trials)
    {
        var (span, currency) = (new CostSpan(study.Best!.Appraisal), study.Best.Appraisal.Site.Currency);
        (string Name, Func<Trial, string> Text) Sum(string name, Func<Appraisal, double> yearly) =>
            (
                $"{name}, {currency} {span.Per(Wording.English)}",
                trial => span.FromYear(yearly(trial.Appraisal)).ToString(span.IsYear ? "0" : "0.00", null)
            );
        static Func<Trial, string> ValueOn(int axis) => trial => $"{trial.Design.Values[axis]}";
        var discomfort = Sum("Discomfort", costs => costs.AnnualDiscomfort);
        (string Name, Func<Trial, string> Text)[] lack = trials.Any(trial => trial.LackKw > 0)
            ? [("Too small by, kW", trial => $"{trial.LackKw:0.0}")]
            : [];
        (string Name, Func<Trial, string> Text)[] byAim =
            study.Goal.Aim == Aim.Weighted
                ?
                [
                    ("Weighted sum", trial => $"{trial.Score:0}"),
                    ("Above the band, K·h", trial => $"{trial.Indicators.WarmKh:0}"),
                    ("Starts", trial => $"{trial.Indicators.CompressorStarts}"),
                ]
                :
                [
                    Sum("Bill", costs => costs.AnnualBill),
                    Sum("Repayment", costs => costs.Annuity),
                    (discomfort.Name, trial => trial.KnowsDiscomfort ? discomfort.Text(trial) : "not computed"),
                ];
        (string Name, Func<Trial, string> Text)[] columns =
        [
            .. study.Axes.Select((axis, i) => (axis.Path, ValueOn(i))),
            .. lack,
            Sum("Cost", costs => costs.AnnualCost),
            .. byAim,
            ($"Investment, {currency}", trial => $"{trial.Appraisal.Investment:0}"),
            ("Grid purchase ratio", trial => trial.Indicators.GridPurchaseRatio is { } ratio ? $"{ratio:0.0 %}" : "–"),
        ];
        return new FigureTable(
            [.. columns.Select(column => column.Name)],
            [.. trials.Select(trial => (string[])[.. columns.Select(column => column.Text(trial))])]
        );
    }

    /// <summary>The best design as each method has judged it.</summary>
    public static FigureTable Methods(Study study, Trial best) =>
        FigureTable.Of(
            Estimated(best.Appraisal.Site, Method.Monthly),
            [
                .. study
                    .Trials.Where(trial => trial.Design == best.Design)
                    .OrderBy(trial => trial.Method)
                    .Select(trial => (StudyWords.Name(trial.Method), trial.Indicators)),
            ],
            new CostSpan(best.Appraisal)
        );
}
