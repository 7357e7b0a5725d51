using Hems.Configuration;
using Hems.Files;
using static Hems.Mqtt.TopicFilter;

namespace Hems.Mqtt;

/// <summary>Who may do what at the embedded broker. <c>deploy/mosquitto/hems.acl</c> says the same.</summary>
/// <param name="residentTopics">Beside the wishes: sensors, and Home Assistant's status.</param>
internal sealed class BrokerAccess(MqttSettings settings, string siteId, IEnumerable<string> residentTopics)
{
    public const string Resident = "resident";
    public const string Operator = "operator";

    private static readonly string[] Wishes =
        ["zone/+/+/set", "car/+/+/set", "load/+/run/set", "hot-water/boost/set", "model/reset/set", "+/set"];

    private readonly string prefix = $"hems/{siteId}/";
    private readonly HashSet<string> others = [.. residentTopics];

    /// <summary>By user name.</summary>
    private Dictionary<string, FlatAccess> Flats { get; init; } = [];

    /// <summary>Devices sign in as a resident, and publish on these.</summary>
    private List<string> DeviceFilters { get; init; } = [];

    /// <summary>The broker's limits of clients and of waiting messages grow with this.</summary>
    public int Zones { get; private init; }

    /// <summary>The one message of ours that can pass the limit of a packet.</summary>
    public string PlanTopic => $"{prefix}plan";

    public static BrokerAccess Of(SiteFile file, IEnumerable<string> residentTopics) =>
        new(file.Live.Mqtt, file.Site.Id, residentTopics)
        {
            Zones = file.Site.Zones.Count,
            Flats = file.Live.Accounts.ToDictionary(account => account.Zone, account => FlatAccess.Of(file, account)),
            DeviceFilters = [.. DeviceTopics.Among(file.Live.AllDevices).SelectMany(device => device.Filters)],
        };

    public bool Admits(string? user, string? password) =>
        settings.Username is null
        || Secret.Matches(
            user switch
            {
                Resident => settings.ResidentPassword,
                Operator => settings.OperatorPassword,
                _ => user == settings.Username ? settings.Password ?? "" : FlatOf(user)?.Account.Token,
            },
            password
        );

    /// <summary>By its account. Without accounts, by its id, which only one connection at a time can have.</summary>
    public bool IsService(string? user, string? clientId) =>
        settings.Username is null
            ? string.IsNullOrEmpty(user) && clientId == MqttLink.ClientId(siteId)
            : user == settings.Username;

    public bool MayPublish(string? user, string topic) =>
        RoleOf(user) switch
        {
            Resident => others.Contains(topic)
                || DeviceFilters.Exists(filter => Matches(topic, filter))
                || Array.Exists(Wishes, filter => Matches(topic, prefix + filter)),
            Operator => topic == prefix + Inbox.SignalTopic,
            _ => FlatOf(user)?.Writes.Contains(topic) ?? true,
        };

    /// <returns>The filter cut down to what the user may read, or null.</returns>
    public string? Readable(string? user, string filter)
    {
        if (FlatOf(user) is { } flat)
        {
            return flat.Reads.Select(allowed => Overlap(filter, allowed)).FirstOrDefault(cut => cut is not null);
        }

        if (RoleOf(user) != Operator)
        {
            return filter;
        }

        var own = filter.StartsWith("hems/+/", StringComparison.Ordinal) ? prefix + filter["hems/+/".Length..] : filter;
        return own == $"{prefix}status" || own.StartsWith($"{prefix}grid/", StringComparison.Ordinal) ? own
            : own.EndsWith('#') && Matches($"{prefix}grid/signal", own) ? $"{prefix}grid/#"
            : null;
    }

    private FlatAccess? FlatOf(string? user) => Flats.GetValueOrDefault(user ?? "");

    /// <summary>Without accounts, a name means nothing.</summary>
    private string? RoleOf(string? user) => settings.Username is null ? null : user;
}
