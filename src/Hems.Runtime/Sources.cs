using System.Collections.Concurrent;
using Hems.Configuration;
using Hems.Files;
using Hems.Forecast.Files;
using Hems.Forecast.Providers;
using Hems.Model.Costs;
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
        this.http = http;
        var (site, live, place) = (file.Site, file.Live, file.Site.Location);
        PriceFeed = live.Prices is [{ Kind: OctopusAgile.Kind }, ..]
            ? new PriceFeed(site) { Publication = OctopusAgile.Publication }
            : new PriceFeed(site);

        // A tariff that converts by itself needs euros.
        var currency = site.Tariff.SpotPerEur is null ? site.Currency : Money.Euro.Code;
        Weather =
        [
            .. live.Weather.Select(each =>
                each.Kind switch
                {
                    "open-meteo" => new OpenMeteo(Web(each), place),
                    "bright-sky" => new BrightSky(Web(each), place),
                    "met-norway" => new MetNorway(Web(each), place, each.Contact),
                    "geosphere" => new GeoSphere(Web(each), place),
                    _ => (IProvider<Weather>)Local(each, WeatherFeed, weather => weather),
                }
            ),
        ];
        UnconvertedPrices =
        [
            .. live.Prices.Select(each =>
                each.Kind switch
                {
                    "energy-charts" => new EnergyCharts(Web(each), each.Zone!),
                    "awattar" => new Awattar(Web(each), each.Zone == "AT"),
                    "entsoe" => new Entsoe(Web(each), each.Zone!),
                    "tibber" => new Tibber(Web(each), each.HomeId),
                    "nord-pool" => new NordPool(Web(each), each.Zone!, currency),
                    "energi-data-service" => new EnergiDataService(Web(each), each.Zone!, currency),
                    OctopusAgile.Kind => new OctopusAgile(Web(each), each.Zone!, each.Product!, each.ExportProduct),
                    ProviderSettings.HomeAssistant => FromHomeAssistant(file, each),
                    _ => (IProvider<SpotPrices>)
                        Local(each, PriceFeed, prices => prices with
                        {
                            IsAllIn = prices.IsAllIn || each.IsAllIn,
                            Currency = each.Currency ?? prices.Currency,
                        }),
                }
            ),
        ];
        Conversion = site.Money.IsConverted ? new(site, new Ecb(Web(live.ExchangeRate), site.Money)) : null;
        Prices = Conversion is null ? UnconvertedPrices : [.. UnconvertedPrices.Select(Conversion.Around)];
        HasExportPrices = live.Prices.Any(each => each.ExportProduct is not null);
        Pv =
        [
            .. live.Pv.Select(each =>
                each.Kind switch
                {
                    "forecast-solar" => new ForecastSolar(Web(each), site),
                    "solcast" => new Solcast(Web(each), each.Sites, each.RequestsPerDay),
                    _ => (IProvider<TimeSeries>)Local(each, PvFeed, series => series),
                }
            ),
        ];
        Co2 =
        [
            .. live.Co2.Select(each =>
                each.Kind switch
                {
                    "energy-charts-co2" => new EnergyChartsCo2(Web(each), each.Zone!),
                    "neso" => new Neso(Web(each), each.Zone),
                    _ => (IProvider<TimeSeries>)Local(each, Co2Feed, series => series),
                }
            ),
        ];
        ProviderSettings[] all = [.. live.Weather, .. live.Prices, .. live.Pv, .. live.Co2];
        Topics = [.. all.Select(each => each.Topic).OfType<string>().Distinct()];
    }

    /// <summary>With the topic or the entity, which is also its provider's name.</summary>
    public event Action<string>? MessageCame;

    public WeatherFeed WeatherFeed { get; } = new();

    public PriceFeed PriceFeed { get; }

    public PvFeed PvFeed { get; } = new();

    public EmissionFeed Co2Feed { get; } = new();

    public IReadOnlyList<IProvider<Weather>> Weather { get; }

    public IReadOnlyList<IProvider<SpotPrices>> Prices { get; }

    /// <summary>The same providers, each in its own currency. Only these give past years.</summary>
    public IReadOnlyList<IProvider<SpotPrices>> UnconvertedPrices { get; }

    /// <summary>Null at a site that converts no euros.</summary>
    public EuroConversion? Conversion { get; }

    /// <summary>Whether a supplier gives a series of its own for export.</summary>
    public bool HasExportPrices { get; }

    public IReadOnlyList<IProvider<TimeSeries>> Pv { get; }

    public IReadOnlyList<IProvider<TimeSeries>> Co2 { get; }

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
