using Hems.Model.Sites;
using Hems.Reports.Phrases;
using NodaTime;

namespace Hems.Reports.Quotes;

/// <summary>The sentences of a quote.</summary>
internal sealed class QuoteWords(Quote quote)
{
    /// <summary>As a mean over the period. Less is a tie.</summary>
    private const double NotableK = 0.001;

    /// <summary>Of the hot water, charge or load that was wanted.</summary>
    private const double NotableShare = 0.01;

    private readonly Wording words = quote.Words;
    private readonly Site site = quote.Site;
    private readonly Alternative offer = quote.Offer;

    public string Headline
    {
        get
        {
            var bill = quote.Span.FromPeriod(offer.Bill);
            var about = quote.IsEstimate ? words.Say("about ", "etwa ") : "";
            var sum = $"{about}{quote.Money(Math.Abs(bill))}";
            var per = quote.Span.Per(words);
            var start = Wording.Capital(offer.Phrase);
            if (site.Grid.IsIsland)
            {
                var demandKwh = offer.Indicators.Electricity.LoadKwh;
                var share = words.Number(
                    demandKwh > 0 ? 100 * (1 - (offer.Indicators.UnservedKwh / demandKwh)) : 100,
                    1
                );
                return words.Say(
                    $"{start}, this home without a grid gets {share} % of the electricity that it needs.",
                    $"{start} erhält dieses Haus ohne Netz {share} % des benötigten Stroms."
                );
            }

            return bill >= 0
                ? words.Say($"{start}, energy costs {sum} {per}.", $"{start} kostet die Energie {sum} {per}.")
                : words.Say(
                    $"{start}, feed-in earns {sum} more {per} than energy costs.",
                    $"{start} bringt die Einspeisung {per} {sum} mehr ein, als die Energie kostet."
                );
        }
    }

    /// <summary>Against the usual control, and against the most similar home with less equipment.</summary>
    public string? Comparison
    {
        get
        {
            var parts = new[] { quote.Usual, quote.References.ElementAtOrDefault(0) }
                .OfType<Alternative>()
                .Select(Against)
                .ToList();
            var start = offer.Bill >= 0 ? words.Say("That is", "Das sind") : words.Say("You pay", "Sie zahlen");
            return parts.Count == 0 || site.Grid.IsIsland ? null : $"{start} {words.List(parts)}.";
        }
    }

    /// <summary>A saving on energy alone would flatter the dearer equipment.</summary>
    public string WithPurchase
    {
        get
        {
            var other = quote.References is [var first, ..]
                ? words.Say(", against ", ", gegenüber ") + $"{quote.Total(first)} {first.Phrase}"
                : "";
            return words.Say(
                $"With the purchase, the total is {quote.Total(offer)} a year{other}.",
                $"Mit der Anschaffung sind es {quote.Total(offer)} im Jahr{other}."
            );
        }
    }

    /// <summary>A day counts if the period has its noon, so a start at midnight UTC adds no date.</summary>
    public string Period
    {
        get
        {
            var period = quote.Scenario.Period;
            var margin = Duration.Min(Duration.FromHours(12), period.Duration / 2);
            string Date(Instant time) => words.Date(time.InZone(site.Location.TimeZone).Date);
            var (first, last) = (Date(period.Start + margin), Date(period.End - margin));
            var dates =
                first == last
                    ? words.Say($"of {first}", $"vom {first}")
                    : words.Say($"from {first} to {last}", $"vom {first} bis {last}");
            return words.Say($"Simulated with the weather {dates}.", $"Simuliert mit dem Wetter {dates}.");
        }
    }

    /// <summary>Null for whole years.</summary>
    public string? NotAYear =>
        quote.Span.IsYear
            ? null
            : words.Say(
                $"These figures are for {quote.Span.Length(words)}, not for a year. Other seasons give other results, "
                    + "so do not scale them up. Ask for a whole year before you buy.",
                $"Diese Zahlen gelten für {quote.Span.Length(words)}, nicht für ein Jahr. Andere Jahreszeiten ergeben "
                    + "anderes, rechnen Sie also nicht hoch. Lassen Sie vor dem Kauf ein ganzes Jahr rechnen."
            );

    public IEnumerable<string> Notes =>
        new[] { Included(), Car(), Comfort(), CheaperAndWorse(), HotWater(), Gas() }.OfType<string>();

    public string Caution =>
        (
            quote.IsEstimate
                ? words.Say(
                    "The figures for these sizes are a quick estimate. ",
                    "Die Zahlen für diese Größen sind schnell geschätzt. "
                )
                : ""
        )
        + words.Say(
            "This is a simulation and not a promise. Your weather, habits and prices will differ.",
            "Dies ist eine Simulation und keine Zusage. Wetter, Gewohnheiten und Preise werden abweichen."
        );

    private string Against(Alternative other) =>
        other.Bill >= offer.Bill
            ? words.Say(
                $"{quote.Difference(other)} less than {other.Phrase}",
                $"{quote.Difference(other)} weniger als {other.Phrase}"
            )
            : words.Say(
                $"{quote.Difference(other)} more than {other.Phrase}",
                $"{quote.Difference(other)} mehr als {other.Phrase}"
            );

    private string Energy(double kwh) => $"{words.Number(quote.Span.FromPeriod(kwh), 0)} kWh";

    private string? Included()
    {
        string?[] uses =
        [
            site.HasHeating && site.Control.Season != Season.Cooling ? words.Say("heating", "Heizung") : null,
            site.HasHeating && site.Control.Season != Season.Heating ? words.Say("cooling", "Kühlung") : null,
            site.HotWater is null ? null : words.Say("hot water", "Warmwasser"),
            offer.Indicators.HouseholdKwh > 0 ? words.Say("the household's electricity", "Haushaltsstrom") : null,
            site.Loads.Count > site.Cars.Count() ? words.Say("planned appliances", "geplante Geräte") : null,
            site.Cars.Any() ? words.Say("charging at home", "das Laden zu Hause") : null,
        ];
        var feedIn =
            offer.Indicators.ExportKwh > 0 && !site.Grid.IsIsland
                ? words.Say(" What feed-in earns is taken off.", " Die Einspeisevergütung ist abgezogen.")
                : "";
        return uses.OfType<string>().ToList() is { Count: > 0 } named
            ? words.Say($"The figures cover {words.List(named)}.", $"Die Zahlen umfassen {words.List(named)}.") + feedIn
            : null;
    }

    /// <summary>A monthly balance counts cars with the household, so there the other homes tell their energy.</summary>
    private string? Car()
    {
        if (!site.Cars.Any())
        {
            return null;
        }

        var takenKwh = quote.IsEstimate ? quote.All.Max(each => each.Indicators.CarKwh) : offer.Indicators.CarKwh;
        var (taken, missedKwh) = ($"{Energy(takenKwh)} {quote.Span.Per(words)}", offer.Indicators.CarShortfallKwh);
        var counted =
            site.Cars.Count() == 1
                ? words.Say(
                    $"The car is counted in every row. It takes {taken}.",
                    $"Das Auto ist in jeder Zeile enthalten. Es lädt {taken}."
                )
                : words.Say(
                    $"The cars are counted in every row. They take {taken}.",
                    $"Die Autos sind in jeder Zeile enthalten. Sie laden {taken}."
                );
        return missedKwh > NotableShare * takenKwh
            ? counted
                + words.Say(
                    $" Another {Energy(missedKwh)} were missing at departures {offer.Phrase}, and are not in the costs.",
                    $" Weitere {Energy(missedKwh)} fehlten {offer.Phrase} bei der Abfahrt und sind nicht in den Kosten."
                )
            : counted;
    }

    private double OutsideK(Alternative home) =>
        (home.Indicators.ColdKh + (site.Control.Season == Season.Heating ? 0 : home.Indicators.WarmKh))
        / home.Indicators.Hours;

    private string Discomfort() =>
        site.Control.Season == Season.Heating
            ? words.Say("too cold", "zu kalt")
            : words.Say("too cold or too warm", "zu kalt oder zu warm");

    /// <summary>A row that saves by heating less would otherwise pass for the better buy.</summary>
    private string? CheaperAndWorse()
    {
        var others = quote
            .Controlled.Where(each => each.Bill < offer.Bill && OutsideK(each) - OutsideK(offer) > NotableK)
            .Select(each => each.Phrase)
            .ToList();
        return others is [] || !site.HasHeating || quote.IsEstimate
            ? null
            : words.Say(
                $"Energy costs less {words.List(others)}, but the rooms are then {Discomfort()} more often or by more.",
                $"{Wording.Capital(words.List(others))} kostet die Energie weniger, aber die Räume sind dann öfter oder "
                    + $"stärker {Discomfort()}."
            );
    }

    private string? Comfort()
    {
        if (quote.Usual is not { } usual || !site.HasHeating || quote.IsEstimate)
        {
            return null;
        }

        var (start, wrong) = (Wording.Capital(offer.Phrase), Discomfort());
        return OutsideK(offer) - OutsideK(usual) > NotableK
            ? words.Say(
                $"{start}, the rooms are {wrong} more often or by more than {usual.Phrase}.",
                $"{start} sind die Räume öfter oder stärker {wrong} als {usual.Phrase}."
            )
            : words.Say(
                $"{start}, the rooms are at least as comfortable as {usual.Phrase}.",
                $"{start} sind die Räume mindestens so behaglich wie {usual.Phrase}."
            );
    }

    private string? HotWater()
    {
        var (missingKwh, wantedKwh) = (offer.Indicators.HotWaterShortfallKwh, offer.Indicators.HotWaterDemandKwh);
        return wantedKwh > 0 && missingKwh > NotableShare * wantedKwh
            ? words.Say(
                $"{words.Percent(missingKwh / wantedKwh)} of the heat for hot water was missing {offer.Phrase}.",
                $"{words.Percent(missingKwh / wantedKwh)} der Wärme für Warmwasser fehlten {offer.Phrase}."
            )
            : null;
    }

    private string? Gas()
    {
        if (!quote.ComparesGas)
        {
            return null;
        }

        var efficiency = site.Economics.GasBoiler.Efficiency;
        var (heat, gas) = ($"{Energy(quote.HeatKwh)}", $"{Energy(quote.HeatKwh / efficiency)}");
        var (per, share) = (quote.Span.Per(words), words.Percent(efficiency));
        return words.Say(
                $"The boiler makes {heat} of heat {per} from {gas} of gas, at an efficiency of {share}.",
                $"Der Kessel macht {per} {heat} Wärme aus {gas} Gas, bei {share} Nutzungsgrad."
            ) + (offer.Indicators.CoolingKwh > 0 ? words.Say(" It does not cool.", " Er kühlt nicht.") : "");
    }
}
