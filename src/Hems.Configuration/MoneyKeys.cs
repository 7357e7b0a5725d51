using Hems.Files;
using Hems.Model.Costs;

namespace Hems.Configuration;

/// <summary>Reads sums of money, whose limits are stated in euros and widen with the site's currency.</summary>
internal static class MoneyKeys
{
    public static Money Read(Section site)
    {
        var money = Money.Of(site.Name("currency") ?? Money.Euro.Code, site.Number("per_eur", 0.01, 100_000));
        site.Check(
            money.IsPlausible(money.PerEur),
            "per_eur",
            $"per_eur is {money.PerEur}, and a euro buys about {Money.RoughPerEur(money.Code)} {money.Code}. "
                + "Give that rate, not its inverse, and check currency."
        );
        return money;
    }

    /// <summary>Whether the key holds money, so that its range depends on the currency.</summary>
    public static bool HoldsMoney(string key) =>
        key.Contains("price_per_", StringComparison.Ordinal)
        || key.EndsWith("_cost", StringComparison.Ordinal)
        || key.EndsWith("fixed_per_month", StringComparison.Ordinal)
        || key is "fixed_price" or "surcharge_per_kwh" or "wear_per_kwh" or "shortfall_per_kwh" or "unserved_per_kwh";

    /// <param name="leastEur">With <paramref name="mostEur"/>, a range that never narrows.</param>
    public static double? Amount(
        this Section section,
        Money money,
        string key,
        double leastEur,
        double mostEur,
        string hint = ""
    ) =>
        section.Number(
            key,
            Math.Min(leastEur, money.FromEuros(leastEur)),
            Math.Max(mostEur, money.FromEuros(mostEur)),
            money.HasRate ? hint : $"Hems knows no rate for {money.Code}. Add per_eur to site."
        );

    public static double? PricePerKwh(this Section section, Money money, string key, double leastEur = -5) =>
        section.Amount(
            money,
            key,
            leastEur,
            10,
            money.PriceUnit switch
            {
                { Factor: 1 } => "Is it per MWh?",
                { Name: "ct" or "c" or "¢" } => "Is it in cents?",
                var unit => $"Is it in {(unit.Name == "p" ? "pence" : unit.Name)}?",
            }
        );

    /// <summary>Notes that the key is missing, with an example in the site's currency.</summary>
    public static double MissingAmount(this Section section, Money money, string key, double exampleEur) =>
        section.Missing(key, money.FromEuros(exampleEur), $"{money.FromEuros(exampleEur):0.00}");
}
