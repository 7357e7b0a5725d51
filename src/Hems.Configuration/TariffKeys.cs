using Hems.Files;
using Hems.Model.Control;
using Hems.Model.Costs;
using Hems.Model.Electricity;
using Hems.Model.Tariffs;
using NodaTime;

namespace Hems.Configuration;

internal static class TariffKeys
{
    public static Tariff Tariff(Section tariff, Money money)
    {
        var usual = Model.Tariffs.Tariff.Usual(money);
        var read = new Tariff
        {
            Import = tariff.Child("import", rate => Rate(rate, money)) ?? usual.Import,
            Export = tariff.Child("export", rate => Rate(rate, money)) ?? usual.Export,
            HeatPump = tariff.Child("heat_pump", rate => Rate(rate, money)),
            FixedPerMonth = tariff.Amount(money, "fixed_per_month", -1000, 10_000) ?? 0,
            ImportPeak = tariff.Child("peak", peak => Peak(peak, money)),
            ExportPeak = tariff.Child("export_peak", peak => Peak(peak, money)),
        };
        return WithOwnConversion(read, money);
    }

    public static GridConnection Grid(Section grid, double pvPeakKw)
    {
        var usual = new GridConnection();
        return new GridConnection
        {
            MaxImportKw = grid.Size("max_import_kw", 0, 2000, "Is it in W?"),
            MaxExportKw = GridOrders.Least(
                grid.Size("max_export_kw", 0, 2000, "Is it in W?"),
                grid.Share("feed_in_cap") * pvPeakKw
            ),
            MinimumPowerKw = grid.Size("minimum_power_kw", 1, 2000, "Is it in W?"),
            ReturnTime = Duration.FromMinutes(grid.Number("return_minutes", 0, 30) ?? usual.ReturnTime.TotalMinutes),
            Co2GPerKwh = grid.Number("co2_g_kwh", 1, 2000, "Is it in kg?") ?? usual.Co2GPerKwh,
            Co2ByMonth = grid.Numbers("co2_monthly_g_kwh", 12, 1, 2000, "Is it in kg?"),
            Co2ByHour = grid.Numbers("co2_hourly_g_kwh", 24, 1, 2000, "Is it in kg?"),
            CanCurtail = grid.Flag("can_curtail") ?? usual.CanCurtail,
        };
    }

    public static WindSurplus Wind(Section wind, Money money)
    {
        var usual = new WindSurplus();
        var read = new WindSurplus
        {
            HubFactor = wind.Number("hub_factor", 0.5, 4) ?? usual.HubFactor,
            FromMS = wind.Number("from_m_s", 0, 50) ?? usual.FromMS,
            ToMS = wind.Number("to_m_s", 0, 100) ?? usual.ToMS,
            PricePerKwh = wind.PricePerKwh(money, "price_per_kwh") ?? usual.PricePerKwh,
        };
        wind.Check(read.FromMS < read.ToMS, "from_m_s", "from_m_s is not below to_m_s. Lower it, or raise to_m_s.");
        return read;
    }

    /// <summary>
    /// A <c>spot_factor</c> that is near the currency's rate converts from euros, and nothing else may then do so.
    /// Where no margin could be mistaken for that rate, it also converts for the spot rates that lack it.
    /// </summary>
    private static Tariff WithOwnConversion(Tariff tariff, Money money)
    {
        const double Near = 1.5;
        const double ClearFromPerEur = 3;
        static double Distance(double ratio) => Math.Max(ratio, 1 / ratio);
        bool Converts(Rate? rate) =>
            rate is { Spot: true, SpotFactor: not 1 and var factor }
            && Distance(factor / money.PerEur) < Math.Max(Near, Distance(factor));

        Rate?[] rates = [tariff.Import, tariff.HeatPump, tariff.Export];
        if (!money.IsConverted || Array.Find(rates, Converts)?.SpotFactor is not { } perEur)
        {
            return tariff;
        }

        Rate Converting(Rate rate) =>
            !rate.Spot || Converts(rate) || money.PerEur < ClearFromPerEur
                ? rate
                : rate with
                {
                    SpotFactor = rate.SpotFactor * perEur,
                };
        return tariff with
        {
            Import = Converting(tariff.Import),
            Export = Converting(tariff.Export),
            HeatPump = tariff.HeatPump is null ? null : Converting(tariff.HeatPump),
            SpotPerEur = perEur,
        };
    }

    private static PeakCharge Peak(Section peak, Money money) =>
        new(
            peak.Amount(money, "price_per_kw_month", 0, 200) ?? peak.MissingAmount(money, "price_per_kw_month", 8),
            peak.Size("free_kw", 0, 2000, "Is it in W?") ?? 0
        );

    private static Fee Fee(Section fee, Money money) =>
        new(
            fee.PricePerKwh(money, "price_per_kwh") ?? fee.MissingAmount(money, "price_per_kwh", 0.09),
            fee.Children("windows", window => Window(window, money, "price_per_kwh"))
        )
        {
            InAllInPrice = fee.Word<FeeShare>("in_all_in_price"),
        };

    private static Rate Rate(Section rate, Money money)
    {
        var spot = rate.Flag("spot") ?? false;
        var (price, surcharge, vat) = (
            rate.PricePerKwh(money, "price_per_kwh"),
            rate.PricePerKwh(money, "surcharge_per_kwh"),
            rate.Share("vat")
        );
        rate.Check(
            spot || surcharge is null,
            "surcharge_per_kwh",
            "only a spot rate has a surcharge. Put it under fees."
        );
        rate.Check(spot || price is not null, "price_per_kwh", "a rate needs price_per_kwh or spot: true. Add one.");
        rate.Check(
            !spot || price is null,
            "price_per_kwh",
            "a spot rate has no price_per_kwh. Remove it, or set spot: false."
        );
        return new Rate
        {
            Spot = spot,
            SpotFactor = rate.Number("spot_factor", 0.01, Math.Max(1000, 2 * money.PerEur)) ?? 1,
            PricePerKwh = price ?? 0,
            SurchargePerKwh = surcharge ?? 0,
            Vat = vat ?? 0,
            Fees = rate.Children("fees", fee => Fee(fee, money)),
            UnpaidAtNegativePrices = rate.Flag("unpaid_at_negative_prices") ?? false,
            Windows = rate.Children(
                "windows",
                window => Window(window, money, spot ? "surcharge_per_kwh" : "price_per_kwh")
            ),
        };
    }

    private static RateWindow Window(Section window, Money money, string priceKey)
    {
        LocalTime Time(string key) =>
            Calendar.TimeOfDay(
                window.Text(key)
                    ?? (window.Has("from") || window.Has("to") ? window.Missing(key, "0:00", "\"22:00\"") : "0:00")
            ) ?? throw window.Wrong(key, "a time such as 22:00");
        IsoDayOfWeek Day(string text) =>
            Calendar.Day(text) ?? throw window.Wrong("days", "a list such as [mon, tue, sun]");

        double Price() => window.PricePerKwh(money, priceKey) ?? window.MissingAmount(money, priceKey, 0.20);

        return new RateWindow(Time("from"), Time("to"), Price())
        {
            Days = [.. window.Texts("days").Select(Day)],
            Months =
            [
                .. window
                    .Texts("months")
                    .Select(text =>
                        Calendar.Month(text) ?? throw window.Wrong("months", "a list such as [oct, nov, dec]")
                    ),
            ],
        };
    }
}
