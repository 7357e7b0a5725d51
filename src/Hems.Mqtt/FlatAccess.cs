using Hems.Configuration;
using Hems.Drivers.Outputs;
using Hems.Drivers.Sensors;
using Hems.Runtime.Residents;

namespace Hems.Mqtt;

/// <summary>The topics of one flat's account.</summary>
/// <param name="Reads">Filters. A subscription is cut down to the first that it overlaps.</param>
internal sealed record FlatAccess(FlatAccount Account, IReadOnlyList<string> Reads, IReadOnlySet<string> Writes)
{
    /// <summary>A heat meter is not among them, since it decides what the flat pays.</summary>
    private static readonly string[] OwnReadings = ["room_c", "slab_c", "humidity_pct"];

    public static FlatAccess Of(SiteFile file, FlatAccount account)
    {
        var (site, live, flat) = (file.Site, file.Live, account.Zone);
        var (prefix, zone) = ($"hems/{site.Id}/", site.Zones.First(each => each.Name == flat));
        var users = live
            .Sensors.OfType<MqttSensor>()
            .Select(sensor => (sensor.Topic, Name: sensor.Reading))
            .Concat(live.Outputs.OfType<MqttOutput>().Select(output => (output.Topic, output.Name)))
            .ToLookup(user => user.Topic, user => user.Name);

        // A topic that also carries anything else is not the flat's.
        IEnumerable<string> TopicsOf(params string[] names) =>
            users
                .Where(topic => topic.All(user => names.Any(name => user == $"{flat}.{name}")))
                .Select(topic => topic.Key);
        var discovery = live.Mqtt.DiscoveryPrefix is { } root ? new Discovery(site, root).TopicOf(zone) : null;
        string?[] reads =
        [
            $"{prefix}zone/{flat}/#",
            $"{prefix}status",
            discovery,
            .. TopicsOf([.. OwnReadings, "heat_kw", OutputSignals.Valve]),
        ];
        return new FlatAccess(
            account,
            [.. reads.OfType<string>()],
            WishTopic.OfFlat(zone).Select(wish => $"{prefix}{wish.Path}/set").Concat(TopicsOf(OwnReadings)).ToHashSet()
        );
    }
}
