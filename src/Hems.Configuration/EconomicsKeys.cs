using Hems.Files;
using Hems.Model.Costs;

namespace Hems.Configuration;

internal static class EconomicsKeys
{
    public static Economics Read(Section economics, Money money)
    {
        var usual = Economics.Usual(money);
        PartCost Part(string key, string unit, PartCost cost) =>
            economics.Child(key, part => ReadPart(part, money, unit, cost)) ?? cost;
        return new Economics
        {
            Interest = economics.Share("interest", 0, 0.3) ?? usual.Interest,
            Upkeep = economics.Share("upkeep", 0, 0.3) ?? usual.Upkeep,
            ShortfallPerKwh = economics.Amount(money, "shortfall_per_kwh", 0, 1000) ?? usual.ShortfallPerKwh,
            UnservedPerKwh = economics.Amount(money, "unserved_per_kwh", 0, 1000) ?? usual.UnservedPerKwh,
            CountOverheating = economics.Flag("count_overheating"),
            Pv = Part("pv", "kw", usual.Pv),
            Battery = Part("battery", "kwh", usual.Battery),
            HeatPump = Part("heat_pump", "kw", usual.HeatPump),
            Tank = Part("tank", "l", usual.Tank),
            ColdStore = Part("cold_store", "l", usual.ColdStore),
            Collector = Part("collector", "m2", usual.Collector),
            GasBoiler = economics.Child("gas_boiler", boiler => ReadBoiler(boiler, money, usual.GasBoiler))
                ?? usual.GasBoiler,
        };
    }

    private static GasBoiler ReadBoiler(Section boiler, Money money, GasBoiler usual)
    {
        return usual with
        {
            GasPricePerKwh = boiler.Amount(money, "gas_price_per_kwh", 0, 1000),
            GasFixedPerMonth = boiler.Amount(money, "gas_fixed_per_month", 0, 100_000),
            Efficiency = boiler.Share("efficiency", 0.5) ?? usual.Efficiency,
            Co2GPerKwh = boiler.Number("co2_g_kwh", 0, 2000) ?? usual.Co2GPerKwh,
            Price = boiler.Amount(money, "fixed_price", 0, 1e7),
            LifetimeYears = boiler.Number("lifetime_years", 1, 100) ?? usual.LifetimeYears,
        };
    }

    private static PartCost ReadPart(Section part, Money money, string unit, PartCost usual)
    {
        var price = part.Amount(money, $"price_per_{unit}", 0, 100_000);
        return new PartCost(
            price ?? usual.PricePerUnit,
            part.Number("lifetime_years", 1, 100) ?? usual.LifetimeYears,
            part.Number($"co2_kg_per_{unit}", 0, 100_000) ?? usual.Co2KgPerUnit
        )
        {
            FixedPrice = part.Amount(money, "fixed_price", 0, 1e7) ?? 0,
            IsGiven = price is not null || part.Has("fixed_price"),

            // Who gives a price per litre means each litre.
            Exponent = part.Number("price_exponent", 0.1, 1.5) ?? (price is null ? usual.Exponent : 1),
        };
    }
}
