using Hems.Model.Costs;
using Hems.Reports.Phrases;
using Hems.Reports.Tables;
using Hems.Simulation.Sizing;

namespace Hems.Reports.Quotes;

/// <summary>A study's best designs for a customer. Parts that are the same in all of them are left out of the sums.</summary>
internal sealed class SizeChoice(Study study, Quote quote)
{
    private const int MostShown = 4;

    private readonly Wording words = quote.Words;
    private readonly DesignWords designs = new(study, quote.Site, quote.Words);

    public string Headline
    {
        get
        {
            var (sizes, per) = (designs.Sizes(study.Best!.Design), quote.Span.Per(words));
            if (study.Best.LackKw > 0)
            {
                return words.Say(
                    $"None of the sizes tried can heat the home in a cold spell. The nearest: {sizes}.",
                    $"Keine der geprüften Größen kann das Haus bei strengem Frost heizen. Am nächsten kommt: {sizes}."
                );
            }

            if (study.Goal.Aim == Aim.Weighted)
            {
                return words.Say(
                    $"The best balance of price, overheating and wear: {sizes}.",
                    $"Der beste Ausgleich von Preis, Überhitzung und Verschleiß: {sizes}."
                );
            }

            var isCut = study.Candidates.Any(trial => trial.LackKw > 0);
            return quote.Span.IsYear
                ? words.Say(
                    $"The cheapest of the sizes tried{(isCut ? " that can heat the home" : "")}: {sizes}.",
                    $"Am günstigsten unter den geprüften Größen{(isCut ? ", die für das Haus reichen" : "")}: {sizes}."
                )
                : words.Say($"The cheapest {per}: {sizes}.", $"Am günstigsten {per}: {sizes}.");
        }
    }

    public string? BatteryVerdict => designs.BatteryVerdict();

    /// <summary>Those whose price differs between the designs.</summary>
    public IReadOnlyList<(string Name, PartCost Cost, double Size)> Varied { get; } =
    [
        .. study
            .Trials.SelectMany(trial => trial.Appraisal.Parts)
            .DistinctBy(part => part.Name)
            .Where(part =>
                study.Trials.DistinctBy(trial => trial.Appraisal.InvestmentIn(name => name == part.Name)).Count() > 1
            ),
    ];

    public FigureTable Table()
    {
        var (span, trials) = (quote.Span, study.Candidates.Take(MostShown).ToList());
        bool IsVaried(string name) => Varied.Any(part => part.Name == name);
        string Sum(double yearly) => quote.Money(span.FromYear(yearly));
        string[] Row(Trial trial) =>
            [
                Wording.Capital(designs.Sizes(trial.Design))
                    + (trial.LackKw > 0 ? words.Say(" (too small to heat the home)", " (zu klein für das Haus)") : ""),
                $"{words.Number(trial.Appraisal.InvestmentIn(IsVaried), 0)} {quote.Site.Currency}",
                Sum(trial.Appraisal.AnnuityOf(IsVaried)),
                Sum(trial.Appraisal.AnnualBill),
                trial.KnowsDiscomfort
                    ? Sum(trial.Appraisal.AnnualDiscomfort)
                    : words.Say("not computed", "nicht berechnet"),
                Sum(
                    trial.Appraisal.AnnuityOf(IsVaried) + trial.Appraisal.AnnualBill + trial.Appraisal.AnnualDiscomfort
                ),
            ];
        var per = span.Per(words);
        return new FigureTable(
            [
                "",
                words.Say("Purchase", "Anschaffung"),
                words.Say($"Paying it off {per}", $"Abzahlung {per}"),
                words.Say($"Energy {per}", $"Energie {per}"),
                words.Say($"Lost comfort {per}", $"Komfortverlust {per}"),
                words.Say($"Total {per}", $"Summe {per}"),
            ],
            [.. trials.Select(Row)]
        );
    }

    public string Note(PriceList prices)
    {
        var comfort = words.Say(
            "Lost comfort is not paid: it puts a price on cold rooms and on missing hot water or power.",
            "Komfortverlust wird nicht bezahlt: Er bewertet kalte Räume und fehlendes Warmwasser oder fehlenden Strom."
        );
        comfort +=
            study.Method == Method.Full ? "" : words.Say(" All are quick estimates.", " Alles ist schnell geschätzt.");
        if (Varied.Count == 0)
        {
            return comfort;
        }

        var parts = words.List([.. Varied.Select(part => prices.Part(part.Name).Name)]);
        return words.Say(
                $"This table counts only the purchase of {parts}, paid off with interest and upkeep. ",
                $"Diese Tabelle zählt nur die Anschaffung von {parts}, abgezahlt mit Zins und Wartung. "
            ) + comfort;
    }
}
