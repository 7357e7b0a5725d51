using Hems.Drivers.HomeAssistant;
using Hems.Files;
using Hems.Forecast.Files;
using Hems.Forecast.Providers;
using Hems.Model.Sites;

namespace Hems.Configuration;

/// <summary>The section <c>forecast</c>.</summary>
internal sealed class ProviderKeys(Site site, string folder, bool hasHomeAssistant)
{
    private const int MostProviders = 8;

    public LiveSettings Read(Section forecast)
    {
        var weather = forecast.Children("weather", each =>
            Provider(each, isPrice: false, "open-meteo", "bright-sky", "met-norway", "file", "mqtt")
        );
        string[] ofPrices = ["energy-charts", "awattar", "entsoe", "tibber", "file", "mqtt", "home-assistant"];
        var prices = forecast.Children("prices", each => Provider(each, isPrice: true, ofPrices));
        forecast.Check(
            Math.Max(weather.Count, prices.Count) <= MostProviders,
            weather.Count > prices.Count ? "weather" : "prices",
            $"there are over {MostProviders} providers. List fewer."
        );
        return new() { Weather = weather.Count > 0 ? weather : new LiveSettings().Weather, Prices = prices };
    }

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

    private ProviderSettings Provider(Section provider, bool isPrice, params string[] kinds)
    {
        var kind = provider.Word("provider", kinds) ?? kinds[0];
        if (kind == ProviderSettings.HomeAssistant)
        {
            return FromHomeAssistant(provider);
        }

        if (kind is "file" or "mqtt")
        {
            return new(kind)
            {
                Path =
                    kind == "file"
                        ? Path.Combine(folder, provider.Text("path") ?? provider.Missing("path", "", "forecast.csv"))
                        : null,
                Topic = kind == "mqtt" ? Topic(provider) : null,
                Reading = Reading(provider),
                IsAllIn = isPrice && provider.Flag("all_in") == true,
            };
        }

        return new(kind)
        {
            Origin = LiveKeys.Address(provider, "url", "http://192.168.1.5:8080", "http", "https"),
            Zone = isPrice ? Zone(provider, kind) : null,
            Token = kind switch
            {
                "open-meteo" => Printable(provider, "token", provider.Secret("token", folder)),
                "entsoe" or "tibber" => Printable(provider, "token", provider.Secret("token", folder))
                    ?? provider.Missing("token_file", "", $"{kind}.secret"),
                _ => null,
            },
            Contact = kind == "met-norway" ? Printable(provider, "contact", provider.Text("contact")) : null,
            HomeId = kind == "tibber" ? provider.Name("home_id") : null,
        };
    }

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
                ? new(ProviderSettings.HomeAssistant) { Attributes = home is null ? [] : [home] }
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

    private string? Zone(Section provider, string kind) =>
        (kind, provider.Name("zone")) switch
        {
            ("tibber", _) => null,
            ("awattar", _) => provider.Word("zone", "AT", "DE-LU", "DE")
                ?? (site.Location.TimeZone.Id == "Europe/Vienna" ? "AT" : "DE"),
            (_, null) => provider.Missing("zone", "", "DE-LU"),
            ("entsoe", { Length: not 16 } name) => Entsoe.Areas.GetValueOrDefault(name)
                ?? throw provider.Wrong("zone", $"a zone's EIC code, or one of {string.Join(", ", Entsoe.Areas.Keys)}"),
            var (_, name) => name,
        };
}
