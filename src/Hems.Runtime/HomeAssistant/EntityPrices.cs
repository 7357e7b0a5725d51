using System.Text.Json;
using System.Text.Json.Nodes;
using Hems.Configuration;
using Hems.Drivers;
using Hems.Drivers.HomeAssistant;
using Hems.Files;
using Hems.Forecast.Files;
using Hems.Forecast.Files.Replies;
using Hems.Forecast.Providers;
using Hems.Model;
using Hems.Model.Series;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Runtime.HomeAssistant;

/// <summary>Prices from the attributes of an entity, and past ones from the hourly statistics of its state.</summary>
internal sealed class EntityPrices(HomeAssistantLink link, ProviderSettings settings, Site site)
    : IProvider<SpotPrices>,
        IArchive<SpotPrices>
{
    /// <summary>The state may be rounded to a tenth of a cent.</summary>
    private const double RoundingPerMwh = 1;

    private readonly ReadOptions options = settings.Reading with { Currency = site.Currency };

    public string Name => settings.Entity!;

    public Duration Pace => Duration.FromMinutes(1);

    public bool IsLocal => true;

    public Duration Longest => Duration.FromDays(370);

    public Task<SpotPrices> FetchAsync(Instant now, CancellationToken cancellation) =>
        AsProviderAsync(async () => Listed(await StateAsync(cancellation)) with { IsAllIn = settings.IsAllIn });

    public Task<SpotPrices> FetchAsync(Interval period, CancellationToken cancellation) =>
        AsProviderAsync(async () =>
        {
            var state = await StateAsync(cancellation);
            var unit = EntityPriceUnit.Of(Name, AttributesOf(state), null, options);
            if (!IsPresentPrice(Typed.Number(state.State) * unit.Scale, state))
            {
                throw new ProviderException("its state is not the present price, so its statistics are of no use");
            }

            var hours = await new EntityHistory(link, Name).HoursAsync(period, cancellation);
            if (hours.Count < 2)
            {
                throw new ProviderException("Home Assistant has no statistics of it for that time");
            }

            var seconds = hours.ConvertAll(hour => hour.Start.ToUnixTimeSeconds());
            var column = new RawColumn(Name, hours.ConvertAll(hour => hour.Value)) { Unit = unit };
            var prices = DataFile.Prices(new RawTable(Name, "statistics", seconds, [column]) { IsReply = true }, options);
            return (prices with { IsAllIn = settings.IsAllIn }).Bare(site);
        });

    /// <summary>Turns a failure of the link, or of what it has sent, into a provider's.</summary>
    internal static async Task<SpotPrices> AsProviderAsync(Func<Task<SpotPrices>> fetch)
    {
        try
        {
            return await fetch();
        }
        catch (DeviceException error)
        {
            throw new ProviderException(error.Message, error);
        }
        catch (InputException error)
        {
            throw new ProviderException(error.Problem, error);
        }
    }

    private static JsonElement AttributesOf(EntityState state)
    {
        var members = state.Attributes.Select(each =>
            KeyValuePair.Create(each.Key, JsonNode.Parse(each.Value.GetRawText()))
        );
        return JsonElement.Parse(new JsonObject(members).ToJsonString());
    }

    /// <summary>An entity whose state is unknown may still list prices.</summary>
    private async Task<EntityState> StateAsync(CancellationToken cancellation) =>
        await link.StateAsync(Name, cancellation) switch
        {
            null => throw new ProviderException("Home Assistant has no such entity. Check its id"),
            { State: "unavailable" } => throw new ProviderException("it is unavailable in Home Assistant"),
            var state => state,
        };

    private SpotPrices Listed(EntityState state) =>
        DataFile.Prices(new PriceAttributes(Name, AttributesOf(state), options).Read(settings.Attributes), options);

    /// <summary>Some integrations keep their lists in a sensor of the day's mean.</summary>
    private bool IsPresentPrice(double? perMwh, EntityState state)
    {
        var minute = Duration.FromMinutes(1);
        var near = Listed(state).PerMwh.Within(new Interval(state.Updated - minute, state.Updated + minute));
        return near.Values.ToArray().Any(listed => Math.Abs(listed - (perMwh ?? double.NaN)) <= RoundingPerMwh);
    }
}
