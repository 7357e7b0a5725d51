using System.Text;
using System.Text.Json.Nodes;
using Hems.Model.Sites;
using Hems.Runtime.Residents;
using Hems.Runtime.State;
using Hems.Storage;
using NodaTime;

namespace Hems.Mqtt;

/// <summary>
/// Takes back the devices, entities and retained topics that an earlier site file had, and this one lacks.
/// </summary>
/// <param name="discovery">Null if Home Assistant is told nothing.</param>
internal sealed class Withdrawals(Site site, Discovery? discovery, Store store, ServiceClock clock)
{
    private const string Name = "announced";

    /// <summary>A withdrawal is not retained, and Home Assistant may be away just then.</summary>
    private static readonly Duration RepeatedFor = Duration.FromDays(7);

    /// <summary>To be published, retained, before each announcement.</summary>
    public List<(string Topic, byte[] Payload)> Messages()
    {
        var now = clock.Now.ToUnixTimeSeconds();
        var devices =
            discovery?.Messages().ToDictionary(each => each.Topic, each => JsonNode.Parse(each.Payload)!) ?? [];
        var present = Present(devices);

        // A store may have been copied from a neighbour, whose entities must stay.
        var earlier = store.Find<StoredAnnouncements>(Name) is { } stored && stored.Site == site.Id ? stored.All : [];
        var gone = earlier
            .ExceptBy(present.Select(each => (each.Topic, each.Component)), each => (each.Topic, each.Component))
            .Where(each => !(now - each.Withdrawn > RepeatedFor.TotalSeconds))
            .Select(each => each with { Withdrawn = each.Withdrawn ?? now })
            .ToList();
        StoredAnnouncement[] all = [.. present, .. gone];
        if (!all.SequenceEqual(earlier))
        {
            store.Put(Name, new StoredAnnouncements(site.Id, all));
        }

        return
        [
            .. gone.GroupBy(each => each.Topic)
                .Select(topic => (topic.Key, Payload(devices.GetValueOrDefault(topic.Key), topic))),
        ];
    }

    /// <summary>
    /// An empty message removes a device or a topic. An entity goes by an entry with only its platform.
    /// </summary>
    private static byte[] Payload(JsonNode? device, IEnumerable<StoredAnnouncement> gone)
    {
        if (device is null)
        {
            return [];
        }

        foreach (var entity in gone)
        {
            device["components"]![entity.Component!] = new JsonObject { ["platform"] = entity.Platform };
        }

        return Encoding.UTF8.GetBytes(device.ToJsonString());
    }

    private List<StoredAnnouncement> Present(Dictionary<string, JsonNode> devices)
    {
        var wishes = WishTopic.Of(site).Select(wish => wish.Path).ToList();
        var paths = wishes
            .Concat(site.Zones.Select(zone => $"zone/{zone.Name}/state"))
            .Concat(EntityTopics.Of(site, wishes));
        return
        [
            .. from device in devices
            from entity in device.Value["components"]!.AsObject()
            select new StoredAnnouncement(device.Key, entity.Key, (string?)entity.Value!["platform"], null),
            .. paths.Select(path => new StoredAnnouncement($"hems/{site.Id}/{path}", null, null, null)),
        ];
    }
}
