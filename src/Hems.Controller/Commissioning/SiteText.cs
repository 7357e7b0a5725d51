using Hems.Files;

namespace Hems.Controller.Commissioning;

/// <summary>The commented site file for an installer's answers.</summary>
internal sealed class SiteText(Answers a)
{
    private const string InstalledSchema = "/usr/share/hems/site.schema.json";

    private static readonly string[][] Quarters =
    [
        ["jan", "feb", "mar"],
        ["apr", "may", "jun"],
        ["jul", "aug", "sep"],
        ["oct", "nov", "dec"],
    ];

    public override string ToString()
    {
        string?[] lines =
        [
            File.Exists(InstalledSchema) ? $"# yaml-language-server: $schema={InstalledSchema}" : null,
            .. Head(),
            .. a.HasHeating ? new HeatingText(a).Lines() : [],
            .. Equipment(),
            .. Tariff(),
            .. new ConnectionText(a).Lines(),
        ];
        return string.Join('\n', lines.OfType<string>()) + "\n";
    }

    private string?[] Head() =>
        [
            "# Written by Hems's set-up, which keeps what you change here. After a change, try it with hems check.",
            "version: 1",
            $"site: {{id: {YamlSpan.Quoted(a.Find("id")!)}, latitude: {a["latitude"]}, longitude: {a["longitude"]}, "
                + $"time_zone: {a.Find("time-zone")}, currency: {YamlSpan.Scalar(a.Money.Code)}"
                + (a.Has("label") ? $", label: {YamlSpan.Quoted(a.Find("label")!)}}}" : "}"),
            "control:",
            $"  mode: {a.Find("mode")}   # observe plans, and steers nothing. mpc steers",
            "  objective: cost",
            "  learning: true   # "
                + (
                    a.HasHeating
                        ? "the zone's figures are a first guess. With a heat or heat pump meter, two weeks correct them"
                        : "corrects the forecast of PV by what is measured"
                ),
        ];

    private string?[] Equipment()
    {
        var hybrid = a.Has("hybrid-inverter-kw") ? $", hybrid_inverter_kw: {a["hybrid-inverter-kw"]}" : "";
        var device = a.Has(DeviceQuestions.SecondInverter)
            ? $", device: {a.NameOf(DeviceQuestions.SecondInverter)}"
            : "";
        string Power(string key, string question) => a.Given.ContainsKey(question) ? $", {key}: {a[question]}" : "";
        return
        [
            $"household: {{annual_kwh: {a["household-kwh"]}}}{(a.HasHeating ? "   # without the heat pump" : "")}",
            a.Has("pv-kw") ? "pv:" : null,
            .. EquipmentQuestions
                .Roofs.TakeWhile(roof => a.Has($"{roof}-kw"))
                .Select(roof =>
                    $"  - {{peak_kw: {a[$"{roof}-kw"]}, tilt_deg: {a[$"{roof}-tilt-deg"]}, azimuth_deg: {a[$"{roof}-azimuth-deg"]}}}"
                ),
            a.Has("battery-kwh")
                ? $"battery: {{capacity_kwh: {a["battery-kwh"]}, grid_charging: {(a.Has("grid-charging") ? "true" : "false")}"
                    + $"{Power("max_charge_kw", "battery-charge-kw")}{Power("max_discharge_kw", "battery-discharge-kw")}{hybrid}}}"
                : null,
            a.Has("second-battery-kwh")
                ? $"batteries:\n  - {{name: {a.NameOf("second")}, capacity_kwh: {a["second-battery-kwh"]}, grid_charging: false{device}}}"
                : null,
            a.Has("car-kwh")
                ? $"cars:\n  - {{name: {a.NameOf("car")}, capacity_kwh: {a["car-kwh"]}, max_kw: {a["car-max-kw"]}{Power("min_kw", "car-min-kw")}"
                    + (a.Has(DeviceQuestions.Charger) ? $", device: {a.NameOf(DeviceQuestions.Charger)}}}" : "}")
                : null,
        ];
    }

    private string?[] Tariff()
    {
        var isSpot = TariffQuestions.IsSpot(a);
        return
        [
            "tariff:",
            .. TariffQuestions.IsModule3(a) ? Module3(isSpot)
            : TariffQuestions.IsOctopus(a) ? ["  import: {spot: true}   # its prices hold all fees and taxes"]
            : isSpot ? [$"  import: {{spot: true, surcharge_per_kwh: {a["surcharge-per-kwh"]}, vat: {a["vat"]}}}"]
            : new[] { $"  import: {{price_per_kwh: {a["price-per-kwh"]}}}" },
            a.Has("pv-kw") ? $"  export: {{price_per_kwh: {a["feed-in-per-kwh"]}}}" : null,
            "forecast:\n  weather: {provider: open-meteo}   # free for private use",
            isSpot ? $"  prices: {{provider: {PriceProvider()}}}" : null,
        ];
    }

    private string PriceProvider()
    {
        if (TariffQuestions.IsTibber(a))
        {
            return $"tibber, token_file: {YamlSpan.Scalar(a.Find("tibber-token") ?? "")}";
        }

        var provider = YamlSpan.Scalar(a.Find("price-provider")!);
        return TariffQuestions.IsOctopus(a)
            ? $"{provider}, region: {YamlSpan.Quoted(a.Find("octopus-region") ?? "")}"
            : $"{provider}, zone: {YamlSpan.Quoted(a.Find("bidding-zone")!)}";
    }

    private string[] Module3(bool isSpot)
    {
        string[] Parts(string question, char between) =>
            (a.Find(question) ?? "").Split(between, StringSplitOptions.TrimEntries);
        var months = Parts("fee-quarters", ',')
            .Distinct()
            .Order()
            .SelectMany(quarter => Quarters[quarter[0] - '1'])
            .ToList();
        var season = months.Count == 12 ? "" : $", months: [{string.Join(", ", months)}]";
        IEnumerable<string> Windows(string level) =>
            Parts($"{level}-fee-times", ',')
                .Select(span => span.Split('-', StringSplitOptions.TrimEntries))
                .Select(times =>
                    $"          - {{from: \"{times[0]}\", to: \"{times[^1]}\", price_per_kwh: {a[$"{level}-fee-per-kwh"]}{season}}}"
                );
        return
        [
            "  import:",
            isSpot
                ? $"    spot: true\n    surcharge_per_kwh: {a["levies-per-kwh"]}"
                : $"    price_per_kwh: {a["energy-per-kwh"]}",
            $"    vat: {a["vat"]}",
            "    fees:   # the network fee of § 14a module 3",
            $"      - price_per_kwh: {a["fee-per-kwh"]}",
            .. TariffQuestions.IsTibber(a)
                ? ["        in_all_in_price: flat   # Tibber's price holds only this standard fee"]
                : Array.Empty<string>(),
            "        windows:",
            .. Windows("high"),
            .. Windows("low"),
        ];
    }
}
