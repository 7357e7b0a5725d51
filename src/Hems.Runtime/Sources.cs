using System.Collections.Concurrent;
using Hems.Configuration;
using Hems.Files;
using Hems.Forecast.Files;
using Hems.Forecast.Providers;
using Hems.Model.Series;
using Hems.Runtime.HomeAssistant;
using Hems.Runtime.State;

namespace Hems.Runtime;

/// <summary>The providers that a site file names.</summary>
internal sealed class Sources
{
    private readonly ConcurrentDictionary<string, byte[]> messages = [];
    private readonly HttpClient http;

    public Sources(SiteFile file, HttpClient http)
    {
        (this.http, PriceFeed) = (http, new PriceFeed(file.Site));
        var place = file.Site.Location;
        Weather =
        [
            .. file.Live.Weather.Select(each =>
                each.Kind switch
                {
                    "open-meteo" => new OpenMeteo(Web(each), place),
                    "bright-sky" => new BrightSky(Web(each), place),
                    "met-norway" => new MetNorway(Web(each), place, each.Contact),
                    _ => (IProvider<Weather>)Local(each, WeatherFeed, weather => weather),
                }
            ),
        ];
        Prices =
        [
            .. file.Live.Prices.Select(each =>
                each.Kind switch
                {
                    "energy-charts" => new EnergyCharts(Web(each), each.Zone!),
                    "awattar" => new Awattar(Web(each), each.Zone == "AT"),
                    "entsoe" => new Entsoe(Web(each), each.Zone!),
                    "tibber" => new Tibber(Web(each), each.HomeId),
                    ProviderSettings.HomeAssistant => FromHomeAssistant(file, each),
                    _ => (IProvider<SpotPrices>)
                        Local(each, PriceFeed, prices => prices with { IsAllIn = prices.IsAllIn || each.IsAllIn }),
                }
            ),
        ];
        Topics = [.. file.Live.Weather.Concat(file.Live.Prices).Select(each => each.Topic).OfType<string>().Distinct()];
    }

    /// <summary>With the topic or the entity, which is also its provider's name.</summary>
    public event Action<string>? MessageCame;

    public WeatherFeed WeatherFeed { get; } = new();

    public PriceFeed PriceFeed { get; }

    public IReadOnlyList<IProvider<Weather>> Weather { get; }

    public IReadOnlyList<IProvider<SpotPrices>> Prices { get; }

    public IReadOnlyList<string> Topics { get; }

    public void Take(string topic, byte[] payload)
    {
        messages[topic] = payload;
        MessageCame?.Invoke(topic);
    }

    private WebService Web(ProviderSettings settings) => new(http, settings.Origin, settings.Token);

    private IProvider<SpotPrices> FromHomeAssistant(SiteFile file, ProviderSettings settings)
    {
        var link = file.Live.HomeAssistant!;
        if (settings.Entity is null)
        {
            return new TibberAction(link, settings);
        }

        link.Changed += entity =>
        {
            if (entity == settings.Entity)
            {
                MessageCame?.Invoke(entity);
            }
        };
        return new EntityPrices(link, settings, file.Site);
    }

    private LocalProvider<T> Local<T>(ProviderSettings settings, Feed<T> feed, Func<T, T> finish)
        where T : class
    {
        var name = settings.Topic ?? Path.GetFileName(settings.Path!);
        return new LocalProvider<T>(
            name,
            () => settings.Path is { } path ? [.. TextFile.Bytes(path, DataFile.MostMegabytes)] : Message(name),
            (content, now) => finish(feed.Read(name, content, settings.Reading, now))
        );
    }

    private byte[]? Message(string topic) =>
        messages.GetValueOrDefault(topic) is var payload && payload?.Length > RateLimit.MostDataBytes
            ? throw new ProviderException(
                $"its message is over {RateLimit.MostDataBytes} bytes. Send fewer days or columns"
            )
            : payload;
}
