using Hems.Model;
using Hems.Reports.Phrases;
using Hems.Reports.Quotes;
using Hems.Reports.Tables;
using Hems.Simulation.Sizing;
using static System.Net.WebUtility;

namespace Hems.Reports.Pages;

/// <summary>The customer's page, with which the reports of <c>simulate</c> and <c>size</c> open.</summary>
/// <param name="study">Null unless the quote is for the best design of one.</param>
internal sealed class QuotePage(Quote quote, Study? study = null)
{
    private readonly Wording words = quote.Words;
    private readonly QuoteWords sentences = new(quote);
    private readonly PriceList prices = new(quote);
    private readonly SizeChoice? choice = study is null ? null : new(study, quote);

    private bool ShowsPurchase => quote.Span.IsYear && prices.Unpriced.Count == 0;

    /// <summary>The whole document.</summary>
    /// <param name="details">HTML in English, for the installer. In print it starts a new sheet.</param>
    public string Html(string details)
    {
        var name = quote.Site.GivenLabel ?? quote.Site.Id;
        var title = HtmlEncode(
            choice is null
                ? words.Say($"Energy costs of {name}", $"Energiekosten für {name}")
                : words.Say($"The right sizes for {name}", $"Die passenden Größen für {name}")
        );
        var body = choice is null
            ? Comparison() + Prices()
            : $"{Sizes(choice)}{Prices()}<div class=\"together\"><h2>"
                + $"{words.Say("These sizes in comparison", "Diese Größen im Vergleich")}</h2>{Comparison()}</div>";
        return $"""
            <!doctype html>
            <html lang="{Spelling.Word(words.Language)}"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Hems: {title}</title><style>{ReportPage.Style}</style></head><body>
            <section id="quote"><h1>{title}</h1>
            {Paragraph(sentences.Period)}{Paragraph(sentences.NotAYear, "warning")}
            {body}
            {Paragraph(words.Say("", "Die technischen Einzelheiten folgen auf Englisch."), "note")}
            </section>
            <section id="details" lang="en"><h1>Technical details</h1>
            {details}
            </section></body></html>

            """;
    }

    private static string Paragraph(string? text, string kind = "plain") =>
        string.IsNullOrEmpty(text) ? "" : $"<p class=\"{kind}\">{HtmlEncode(text)}</p>";

    private static string Lead(string headline, string? rest) =>
        $"<p class=\"lead\"><b>{HtmlEncode(headline)}</b> {HtmlEncode(rest)}</p>";

    private string Sizes(SizeChoice sizes) =>
        Lead(sizes.Headline, sizes.BatteryVerdict)
        + sizes.Table().Html(stacks: true)
        + Paragraph(sizes.Note(prices), "note");

    private string Comparison()
    {
        string[] notes = [.. sentences.Notes, Purchase(), sentences.Caution];
        return Lead(sentences.Headline, $"{sentences.Comparison} {(ShowsPurchase ? sentences.WithPurchase : "")}")
            + Paragraph(prices.Equipment)
            + Alternatives()
            + $"<ul>{string.Concat(notes.Select(note => $"<li>{HtmlEncode(note)}</li>"))}</ul>";
    }

    private string Alternatives()
    {
        var columns = Columns().ToList();
        var longest = quote.Site.Grid.IsIsland ? 0 : quote.All.Max(each => each.Bill);
        string Row(Alternative each)
        {
            var width = longest > 0 ? 100 * Math.Max(0, each.Bill) / longest : 0;
            var bar = longest > 0 ? $"<i class=\"bar\" style=\"width:{width:0.#}%\"></i>" : "";
            var cells = columns.Select(column =>
                $"<td data-head=\"{HtmlEncode(column.Heading)}\">{HtmlEncode(column.Text(each))}</td>"
            );
            return $"<tr><th scope=\"row\"><b>{HtmlEncode(each.Name)}</b> <small>{HtmlEncode(each.Meaning)}</small>"
                + $"{bar}</th>{string.Concat(cells)}</tr>\n";
        }

        var headings = columns.Select(column => $"<th scope=\"col\">{HtmlEncode(column.Heading)}</th>");
        return $"<table class=\"alternatives\"><thead><tr><td></td>{string.Concat(headings)}</tr></thead>"
            + $"<tbody>{string.Concat(quote.All.Select(Row))}</tbody></table>";
    }

    private IEnumerable<(string Heading, Func<Alternative, string> Text)> Columns()
    {
        var (span, per) = (quote.Span, quote.Span.Per(words));
        if (quote.Site.Grid.IsIsland)
        {
            yield return (
                words.Say($"Missing electricity {per}", $"Fehlender Strom {per}"),
                each => $"{words.Number(span.FromPeriod(each.Indicators.UnservedKwh), 1)} kWh"
            );
            yield break;
        }

        yield return (words.Say($"Energy {per}", $"Energie {per}"), each => quote.Money(span.FromPeriod(each.Bill)));
        if (quote.All.Count() > 1)
        {
            yield return (words.Say($"Saved {quote.Offer.Phrase}", $"Ersparnis {quote.Offer.Phrase}"), Saving);
        }

        if (!quote.IsEstimate)
        {
            yield return ($"CO₂ {per}", each => $"{words.Number(span.FromPeriod(each.Co2Kg), 0)} kg");
        }

        if (ShowsPurchase)
        {
            yield return (words.Say("Purchase", "Anschaffung"), each => quote.Money(each.Investment));
            yield return (words.Say($"Total {per}", $"Summe {per}"), quote.Total);
        }
    }

    private string Saving(Alternative other) =>
        ReferenceEquals(other, quote.Offer) ? "" : quote.Difference(other, signed: true);

    private string Purchase()
    {
        if (ShowsPurchase)
        {
            return words.Say(
                "The total is the energy, and the purchase paid off over each part's life with interest and upkeep. "
                    + "It leaves out the price of Hems itself and of any car or charger.",
                "Die Summe ist die Energie und die Anschaffung, abgezahlt über die Lebensdauer jedes Teils mit Zins und "
                    + "Wartung. Der Preis von Hems selbst, von Auto und Wallbox ist nicht enthalten."
            );
        }

        var start = words.Say(
            "The energy costs leave out the purchase.",
            "Die Energiekosten enthalten keine Anschaffung."
        );
        return prices.Unpriced is { Count: > 0 } parts && quote.Span.IsYear
            ? start
                + words.Say(
                    $" A total needs prices for {words.List(parts)}.",
                    $" Für eine Summe fehlen Preise für {words.List(parts)}."
                )
            : start;
    }

    private string Prices()
    {
        var parts = prices
            .OfParts([.. choice?.Varied ?? [], .. ShowsPurchase ? quote.Offer.Appraisal.Parts : []])
            .ToList();
        var all = prices.OfEnergy().Concat(parts).Concat(ShowsPurchase ? prices.OfBoiler() : []).ToList();
        all.AddRange(parts.Count > 0 ? [prices.OfCapital()] : []);
        var rows = all.Select(each =>
            $"<dt>{HtmlEncode(Wording.Capital(each.Name))}</dt><dd>{HtmlEncode(each.Price)}</dd>"
        );
        return all.Count == 0
            ? ""
            : $"<h2>{words.Say("The prices used", "Die verwendeten Preise")}</h2><dl>{string.Concat(rows)}</dl>";
    }
}
