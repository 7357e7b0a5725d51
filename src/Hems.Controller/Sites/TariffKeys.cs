using Hems.Files;
using Hems.Model.Electricity;
using Hems.Model.Tariffs;
using NodaTime;

namespace Hems.Controller.Sites;

internal static class TariffKeys
{
    private const string InCents = "Is it in cents?";

    public static Tariff Tariff(Section tariff)
    {
        var usual = new Tariff();
        return new Tariff
        {
            Import = tariff.Child("import", Rate) ?? usual.Import,
            Export = tariff.Child("export", Rate) ?? usual.Export,
        };
    }

    public static GridConnection Grid(Section grid)
    {
        var usual = new GridConnection();
        return new GridConnection
        {
            MaxImportKw = grid.Number("max_import_kw", 0.5, 2000, "Is it in W? This release needs a grid."),
            MaxExportKw = grid.Number("max_export_kw", 0, 2000, "Is it in W?"),
            Co2GPerKwh = grid.Number("co2_g_kwh", 1, 2000, "Is it in kg?") ?? usual.Co2GPerKwh,
            CanCurtail = grid.Flag("can_curtail") ?? usual.CanCurtail,
        };
    }

    public static WindSurplus Wind(Section wind)
    {
        var usual = new WindSurplus();
        var read = new WindSurplus
        {
            HubFactor = wind.Number("hub_factor", 0.5, 4) ?? usual.HubFactor,
            FromMS = wind.Number("from_m_s", 0, 50) ?? usual.FromMS,
            ToMS = wind.Number("to_m_s", 0, 100) ?? usual.ToMS,
            PricePerKwh = Price(wind, "price_per_kwh") ?? usual.PricePerKwh,
        };
        wind.Check(read.FromMS < read.ToMS, "from_m_s", "from_m_s is not below to_m_s. Lower it, or raise to_m_s.");
        return read;
    }

    private static double? Price(Section section, string key) => section.Number(key, -5, 10, InCents);

    private static Rate Rate(Section rate)
    {
        var spot = rate.Flag("spot") ?? false;
        var (price, surcharge, vat) = (
            Price(rate, "price_per_kwh"),
            Price(rate, "surcharge_per_kwh"),
            rate.Share("vat")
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
            PricePerKwh = price ?? 0,
            SurchargePerKwh = surcharge ?? 0,
            Vat = vat ?? 0,
            Windows = rate.Children("windows", window => Window(window, spot ? "surcharge_per_kwh" : "price_per_kwh")),
        };
    }

    private static RateWindow Window(Section window, string priceKey)
    {
        LocalTime Time(string key) =>
            Calendar.TimeOfDay(window.Text(key) ?? window.Missing(key, "0:00", "\"22:00\""))
            ?? throw window.Wrong(key, "a time such as 22:00");
        IsoDayOfWeek Day(string text) =>
            Calendar.Day(text) ?? throw window.Wrong("days", "a list such as [mon, tue, sun]");

        return new RateWindow(Time("from"), Time("to"), Price(window, priceKey) ?? window.Missing(priceKey, 0, "0.20"))
        {
            Days = [.. window.Texts("days").Select(Day)],
        };
    }
}
