using Hems.Drivers.HomeAssistant;
using Hems.Files;
using Hems.Forecast.Files;
using Hems.Forecast.Providers;
using Hems.Model.Costs;
using Hems.Model.Sites;

namespace Hems.Configuration;

/// <summary>The section <c>forecast</c>.</summary>
internal sealed class ProviderKeys(Site site, string folder, bool hasHomeAssistant)
{
    private const int MostProviders = 8;

    private static readonly Dictionary<string, string[]> Kinds = new()
    {
        ["weather"] = ["open-meteo", "bright-sky", "met-norway", "geosphere", "file", "mqtt"],
        ["prices"] =
        [
            "energy-charts",
            "awattar",
            "entsoe",
            "tibber",
            "nord-pool",
            "energi-data-service",
            OctopusAgile.Kind,
            "file",
            "mqtt",
            ProviderSettings.HomeAssistant,
        ],
        ["pv"] = ["forecast-solar", "solcast", "file", "mqtt"],
        ["co2"] = ["energy-charts", "neso", "file", "mqtt"],
    };

    public LiveSettings Read(Section forecast)
    {
        IReadOnlyList<ProviderSettings> List(string key)
        {
            var providers = forecast.Children(key, each => Provider(each, key));
            forecast.Check(
                providers.Count <= MostProviders,
                key,
                $"there are over {MostProviders} providers. List fewer."
            );
            return providers;
        }

        var usual = new LiveSettings();
        var (weather, prices, pv, co2) = (List("weather"), List("prices"), List("pv"), List("co2"));
        var twice = pv.CountBy(each => each.Kind)
            .FirstOrDefault(count => count is { Key: not ("file" or "mqtt"), Value: > 1 });
        forecast.Check(
            twice.Key is null,
            "pv",
            $"{twice.Key} is listed twice, and would be asked too often. Keep one."
        );
        return new()
        {
            Weather = weather.Count > 0 ? weather : usual.Weather,
            Prices = prices,

            // A study may take the PV away, and leave its provider.
            Pv = site.Pv.Any(array => array.PeakKw > 0) ? pv : [],
            Co2 = co2,
            ExchangeRate =
                forecast.Child("exchange_rate", ecb => usual.ExchangeRate with { Origin = Origin(ecb) })
                ?? usual.ExchangeRate,
        };
    }

    private static Uri? Origin(Section provider) =>
        LiveKeys.Address(provider, "url", "http://192.168.1.5:8080", "http", "https");

    /// <summary>Text that can stand in an HTTP header. The message leaves it out, since it may be a secret.</summary>
    private static string? Printable(Section provider, string key, string? text)
    {
        provider.Check(
            text is null || (text.Length <= 500 && !text.Trim().AsSpan().ContainsAnyExceptInRange(' ', '~')),
            key,
            $"{key} must be one line of up to 500 ASCII characters. Copy it again."
        );
        return text?.Trim();
    }

    private static string Topic(Section provider)
    {
        var topic = provider.Text("topic") ?? provider.Missing("topic", "-", "forecast/weather");
        return topic.Length is > 0 and <= 500 && !topic.AsSpan().ContainsAny("#+\0")
            ? topic
            : throw provider.Wrong("topic", "one topic, without # or +");
    }

    private static ReadOptions Reading(Section provider)
    {
        static Dictionary<string, string> ByName(Section section) =>
            ReadOptions
                .Names.Append("time")
                .Select(name => (Name: name, Text: section.Text(name)))
                .Where(pair => pair.Text is not null)
                .ToDictionary(pair => pair.Name, pair => pair.Text!);
        return new()
        {
            TimeZone = provider.Text("time_zone") is { } zone
                ? ReadOptions.FindZone(zone)
                    ?? throw provider.Wrong("time_zone", "a zone such as Europe/Berlin or UTC+1")
                : null,
            Columns = provider.Child("columns", ByName) ?? [],
            Units = provider.Child("units", ByName) ?? [],
        };
    }

    /// <param name="list">Its key under <c>forecast</c>.</param>
    private ProviderSettings Provider(Section provider, string list)
    {
        var kind = provider.Word("provider", Kinds[list]) ?? Kinds[list][0];
        if (kind == ProviderSettings.HomeAssistant)
        {
            return FromHomeAssistant(provider);
        }

        if (kind is "file" or "mqtt")
        {
            return Local(provider, kind, list);
        }

        var settings = new ProviderSettings((list, kind) is ("co2", "energy-charts") ? "energy-charts-co2" : kind)
        {
            Origin = Origin(provider),
            Token = kind switch
            {
                "open-meteo" or "forecast-solar" => Printable(provider, "token", provider.Secret("token", folder)),
                "entsoe" or "tibber" or "solcast" => Printable(provider, "token", provider.Secret("token", folder))
                    ?? provider.Missing("token_file", "", $"{kind}.secret"),
                _ => null,
            },
            Contact = kind == "met-norway" ? Printable(provider, "contact", provider.Text("contact")) : null,
        };
        return ServiceKeys.Read(provider, settings, site);
    }

    private ProviderSettings Local(Section provider, string kind, string list) =>
        new(kind)
        {
            Path =
                kind == "file"
                    ? Path.Combine(folder, provider.Text("path") ?? provider.Missing("path", "", "forecast.csv"))
                    : null,
            Topic = kind == "mqtt" ? Topic(provider) : null,
            Reading = list is "weather" or "prices" ? ReadingKeys.WithRows(Reading(provider), provider) : new(),
            IsAllIn = list == "prices" && provider.Flag("all_in") == true,
            Currency = list == "prices" ? Currency(provider) : null,
        };

    private string? Currency(Section provider) =>
        provider.Name("currency")?.ToUpperInvariant() switch
        {
            null => null,
            var code when Money.Euro.Is(code) || site.Money.Is(code) => code,
            _ => throw provider.Wrong("currency", $"EUR or the site's own, which is {site.Currency}"),
        };

    private ProviderSettings FromHomeAssistant(Section provider)
    {
        provider.Check(
            hasHomeAssistant,
            "provider",
            "these prices need Home Assistant. Add home_assistant: {url: ..., token_file: ha.secret} at the top level."
        );
        var (action, home) = (provider.Text("action"), provider.Text("home"));
        provider.Check(home is null || action is not null, "home", "home goes with action. Remove it.");
        if (action is not null)
        {
            provider.Check(!provider.Has("entity"), "action", "entity and action are both set. Keep one.");
            return action == ProviderSettings.TibberAction
                ? new(ProviderSettings.HomeAssistant) { Attributes = home is null ? [] : [home], IsAllIn = true }
                : throw provider.Wrong("action", ProviderSettings.TibberAction);
        }

        var entity = provider.Text("entity") ?? provider.Missing("entity", "sensor.nordpool", "sensor.nordpool");
        return new(ProviderSettings.HomeAssistant)
        {
            Entity = HomeAssistantLink.IsEntityId(entity)
                ? entity
                : throw provider.Wrong("entity", "an entity's id, such as sensor.nordpool"),
            Attributes = provider.Texts("attributes"),
            Reading = Reading(provider),
            IsAllIn = provider.Flag("all_in") == true,
        };
    }
}
