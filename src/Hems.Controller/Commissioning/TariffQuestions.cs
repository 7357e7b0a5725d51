using System.Globalization;
using System.Text.RegularExpressions;
using Hems.Files;
using Hems.Model;
using static Hems.Controller.Commissioning.Question;

namespace Hems.Controller.Commissioning;

/// <summary>The presets of tariffs, and their figures.</summary>
internal static class TariffQuestions
{
    private const double MostEurPerKwh = 5;
    private const int MinutesPerDay = 24 * 60;
    private const string Clock = @"([01]?\d|2[0-3]):[0-5]\d";
    private const string Span = $@"{Clock} ?- ?({Clock}|24:00)";

    private static readonly string[] Currencies = "EUR CHF CZK DKK GBP HUF NOK PLN RON SEK USD".Split(' ');

    public static bool IsModule3(Answers a) => a.Is("tariff", "module-3");

    /// <summary>The price of energy follows the market.</summary>
    public static bool IsSpot(Answers a) =>
        a.Find("tariff") is "spot" or "tibber" || (IsModule3(a) && !a.Is("energy", "fixed"));

    public static bool IsTibber(Answers a) => a.Is("tariff", "tibber") || (IsModule3(a) && a.Is("energy", "tibber"));

    public static bool IsOctopus(Answers a) => a.Is("tariff", "spot") && a.Is("price-provider", Market.OctopusAgile);

    public static Question[] All() =>
        [
            Currency(),
            Word(
                "tariff",
                new("The tariff", "Der Tarif"),
                new("fixed", new("A fixed price", "Ein fester Preis")),
                new("spot", new("Spot prices", "Börsenpreise")),
                new("tibber", new("Tibber", "Tibber")),
                new("module-3", new("§ 14a module 3: network fees by time", "§ 14a Modul 3: zeitvariable Netzentgelte"))
            ),
            Word(
                    "energy",
                    new("The energy itself", "Die Energie selbst"),
                    new("fixed", new("Has a fixed price", "Hat einen festen Preis")),
                    new("spot", new("Follows spot prices", "Folgt den Börsenpreisen")),
                    new("tibber", new("Comes from Tibber", "Kommt von Tibber"))
                )
                .If(IsModule3),
            Price("price-per-kwh", new("Its price per kWh with all taxes", "Preis je kWh mit allen Steuern"), 0.3)
                .If(a => a.Is("tariff", "fixed")),
            Price(
                    "energy-per-kwh",
                    new(
                        "Its price per kWh without network fee and VAT",
                        "Preis je kWh ohne Netzentgelt und Umsatzsteuer"
                    ),
                    0.17
                )
                .If(a => IsModule3(a) && !IsSpot(a)),
            (
                Secret(
                    "tibber-token",
                    new("The access token from developer.tibber.com", "Das Zugriffstoken von developer.tibber.com")
                ) with
                {
                    Usual = _ => null,
                    Turn = Turn.InPlace,
                }
            ).If(IsTibber),
            Provider().If(a => IsSpot(a) && !IsTibber(a)),
            Pattern(
                    "octopus-region",
                    new(
                        "The letter of its region, as in the tariff's code",
                        "Der Buchstabe der Region, wie im Tarifcode"
                    ),
                    new("a letter from A to P", "ein Buchstabe von A bis P"),
                    "[A-Pa-p]",
                    null
                )
                .If(IsOctopus)
                .Later(),
            Pattern(
                    "bidding-zone",
                    new("The bidding zone", "Die Gebotszone"),
                    new("a zone such as DE-LU or AT", "eine Zone wie DE-LU oder AT"),
                    "[A-Za-z0-9-]{2,20}",
                    null
                )
                .If(a => IsSpot(a) && !IsTibber(a) && !IsOctopus(a)) with
            {
                Usual = a => Market.Of(a).Zone,
            },
            Price(
                    "surcharge-per-kwh",
                    new(
                        "All that comes on top of the spot price, before VAT",
                        "Alle Aufschläge auf den Börsenpreis, ohne Umsatzsteuer"
                    ),
                    0.15
                )
                .If(a => IsSpot(a) && !IsModule3(a) && !IsOctopus(a)),
            Price(
                    "levies-per-kwh",
                    new(
                        "What comes on top of the spot price, without network fee and VAT",
                        "Aufschläge auf den Börsenpreis ohne Netzentgelt und Umsatzsteuer"
                    ),
                    0.07
                )
                .If(a => IsSpot(a) && IsModule3(a)),
            Number("vat", new("VAT as a share", "Umsatzsteuer als Anteil"), 0, 0.5, a => Market.Of(a).Vat)
                .If(a => !a.Is("tariff", "fixed") && !IsOctopus(a)),
            Price("feed-in-per-kwh", new("Pay for feeding in, per kWh", "Einspeisevergütung je kWh"), 0.08)
                .If(a => a.Has("pv-kw")),
            .. NetworkFees().Select(question => question.If(IsModule3)),
        ];

    private static Question Currency() =>
        Word(
            "currency",
            new("The currency of the prices", "Die Währung der Preise"),
            Array.ConvertAll(Currencies, code => new Choice(code, new(code, code)))
        ) with
        {
            Usual = a => Market.Of(a).Currency,
            Turn = Turn.Never,
        };

    /// <summary>Only Octopus has prices for Britain, and only in pounds.</summary>
    private static Question Provider() =>
        Word(
                "price-provider",
                new("Where its prices come from", "Woher die Preise kommen"),
                new(Market.EnergyCharts, new("Energy-Charts", "Energy-Charts")),
                new(Market.NordPool, new("Nord Pool", "Nord Pool")),
                new(
                    Market.EnergiDataService,
                    new("Energi Data Service, for Denmark", "Energi Data Service, für Dänemark")
                ),
                new(Market.OctopusAgile, new("Octopus Agile, for Britain", "Octopus Agile, für Großbritannien"))
            )
            .Expecting(
                "and octopus-agile only for spot prices in GBP",
                "Octopus Agile nur für Börsenpreise in GBP"
            ) with
        {
            Usual = a => Market.Of(a).Provider,
            Fits = (a, provider) =>
                provider != Market.OctopusAgile || !IsSpot(a) || IsTibber(a) || (a.Money.Is("GBP") && !IsModule3(a)),
            Turn = Turn.Never,
        };

    /// <param name="usualEur">Like the limit, it is scaled to the site's currency.</param>
    private static Question Price(string name, Words text, double? usualEur) =>
        new(
            name,
            text,
            new(
                $"a number from 0 to {MostEurPerKwh}, or up to that many euros in another currency",
                $"eine Zahl von 0 bis {MostEurPerKwh}, in anderer Währung bis zum Wert von so vielen Euro"
            ),
            answer => Typed.Number(answer) is >= 0 and var price ? $"{price}" : null,
            a => usualEur is { } eur ? Math.Round(a.Money.FromEuros(eur), a.Money.Decimals) : null
        )
        {
            Kind = AnswerKind.Number,
            Fits = IsPrice,
        };

    private static bool IsPrice(Answers a, string price) => !(Typed.Number(price) > a.Money.FromEuros(MostEurPerKwh));

    /// <summary>Each network operator publishes its own figures and times, so these have no default.</summary>
    private static Question[] NetworkFees() =>
        [
            Price(
                    "fee-per-kwh",
                    new("The standard network fee per kWh, before VAT", "Standardtarif je kWh, netto"),
                    null
                )
                .Under("From the network operator's price sheet", "Aus dem Preisblatt des Netzbetreibers"),
            Price("high-fee-per-kwh", new("The high fee", "Hochtarif"), null)
                .Expecting("not below the standard fee", "nicht unter dem Standardtarif") with
            {
                Fits = (a, fee) => IsPrice(a, fee) && !(Typed.Number(fee) < a["fee-per-kwh"]),
            },
            Times("high-fee-times", new("Its times, as in 17:00-21:00", "Seine Zeiten, etwa 17:00-21:00")),
            Price("low-fee-per-kwh", new("The low fee", "Niedertarif"), null)
                .Expecting("not above the standard fee", "nicht über dem Standardtarif") with
            {
                Fits = (a, fee) => !(Typed.Number(fee) > a["fee-per-kwh"]),
            },
            Times(
                "low-fee-times",
                new("Its times, as in 23:00-05:00, 12:00-14:00", "Seine Zeiten, etwa 23:00-05:00, 12:00-14:00"),
                apartFrom: "high-fee-times"
            ),
            Pattern(
                "fee-quarters",
                new("The quarters of the year in which those two hold", "Die Quartale, in denen beide gelten"),
                new("quarters such as 1, 4", "Quartale wie 1, 4"),
                "[1-4]( ?, ?[1-4]){0,3}",
                "1, 2, 3, 4"
            ),
        ];

    private static Question Times(string name, Words text, string? apartFrom = null)
    {
        var times = Pattern(
            name,
            text,
            new(
                "up to 4 times such as 17:00-21:00, with commas between, that overlap no other time of either fee",
                "bis zu 4 Zeiten wie 17:00-21:00, durch Kommas getrennt, ohne Überschneidung mit einer anderen Zeit"
            ),
            $"{Span}( ?, ?{Span}){{0,3}}",
            null
        );
        return times with
        {
            Take = answer => times.Take(Regex.Replace(answer, @"[\p{Pd}\u2212]", "-")),
            Fits = (a, answer) =>
                Minutes(answer)
                    .Concat(Minutes(apartFrom is null ? null : a.Find(apartFrom)).Distinct())
                    .CountBy(minute => minute)
                    .All(each => each.Value == 1),
        };
    }

    /// <summary>The minutes of the day that the times cover. A time that ends as it starts covers all.</summary>
    private static IEnumerable<int> Minutes(string? times) =>
        Regex
            .Matches(times ?? "", "[0-9]+")
            .Select(digits => int.Parse(digits.Value, CultureInfo.InvariantCulture))
            .Chunk(2)
            .Select(clock => (60 * clock[0]) + clock[^1])
            .Chunk(2)
            .SelectMany(span =>
                Enumerable.Range(span[0], ((span[^1] - span[0] + MinutesPerDay - 1) % MinutesPerDay) + 1)
            )
            .Select(minute => minute % MinutesPerDay);
}
