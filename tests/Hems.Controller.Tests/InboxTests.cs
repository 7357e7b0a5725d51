using System.Text;
using Hems.Mqtt;
using Hems.Runtime.Devices;
using Hems.Runtime.Operators;
using Hems.Runtime.Residents;
using Hems.Runtime.State;
using Hems.Storage;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using NodaTime;

namespace Hems.Controller.Tests;

public sealed class InboxTests
{
    private const string Setpoint = "zone/house/setpoint/set";
    private const string Signal = "grid/signal/set";

    private readonly SiteState shared;
    private readonly Outbox outbox = new();
    private readonly Inbox inbox;

    public InboxTests()
    {
        var clock = new ServiceClock(new FakeTimeProvider(Day.Start.ToDateTimeOffset()), Duration.FromSeconds(2));
        shared = new SiteState(clock, NullLogger.Instance);
        var store = new Store(null, () => clock.Now, (_, _) => { });
        var site = ExampleSites.FamilyHouse;
        site = site with
        {
            Zones =
            [
                site.Zones[0] with
                {
                    Comfort = new() { MinSetpointC = 15, MaxSetpointC = 25 },
                },
            ],
        };
        inbox = new Inbox(site.Id, outbox, clock, NullLogger.Instance)
        {
            Sensors = new SensorValues([], clock),
            Wishes = new WishIntake(site, shared, store, clock),
            Signals = new SignalIntake(site, shared, store, clock)
            {
                Abilities = new HashSet<Drivers.Profiles.Intent> { Drivers.Profiles.Intent.Block },
            },
        };
        new StatePublisher(site, shared, outbox).Follow(inbox.Wishes, inbox.Signals);
    }

    [Theory]
    [InlineData("21.5")]
    [InlineData("21,5")]
    [InlineData("\"21.5\"")]
    [InlineData("21.5 °C\n")]
    public void Takes_a_setpoint_as_people_send_it(string payload) =>
        Assert.Equal(["zone/house/setpoint 21.5"], Send(Setpoint, payload));

    [Theory]
    [InlineData("objective", "\"Self_Sufficiency\"", "self-sufficiency")]
    [InlineData("hot-water/boost", "ON", "on")]
    [InlineData("hot-water/boost", "true", "on")]
    [InlineData("hot-water/boost", "0", "off")]
    [InlineData("away", "2024-04-02 18:00", "2024-04-02T16:00:00Z")]
    [InlineData("away", "10.3.2024", "2024-03-09T23:00:00Z")]
    [InlineData("away", "2024-03-10T18:00:00+00:00", "2024-03-10T18:00:00Z")]
    [InlineData("pause", "2024-03-04T03:00Z", "2024-03-04T03:00:00Z")]
    [InlineData("pause", "OFF", "off")]
    [InlineData("quiet-hours", "22:00:00 - 6:00", "22:00-06:00")]
    [InlineData("zone/house/band", """{"below_k": "0,5"}""", """{"below_k":0.5,"above_k":2}""")]
    [InlineData(
        "zone/house/schedule",
        """[{"days": ["Sunday", "sat"], "at": "7:30", "setpoint_c": "21,5"}]""",
        """[{"days":["sat","sun"],"at":"07:30","setpoint_c":21.5}]"""
    )]
    public void Takes_every_wish_and_shows_it_in_a_form_that_it_takes_again(string path, string payload, string shown)
    {
        Assert.Equal([$"{path} {shown}"], Send($"{path}/set", payload));
        Assert.Equal([$"{path} {shown}"], Send($"{path}/set", shown));
    }

    [Theory]
    [InlineData(Setpoint, "45", "from 15 to 25")]
    [InlineData(Setpoint, "", "not a temperature")]
    [InlineData(Setpoint, "70 °F", "not a temperature")]
    [InlineData("objective/set", "3", "one of comfort, cost")]
    [InlineData("away/set", "on", "a time such as 2024-03-05 18:00")]
    [InlineData("away/set", "2024-03-01", "in the past")]
    [InlineData("pause/set", "2025-03-01", "over 31 days")]
    [InlineData("hot-water/boost/set", "maybe", "on or off")]
    [InlineData("quiet-hours/set", "22:00-22:00", "hours such as")]
    [InlineData("boost/set", "on", "no such topic.*hot-water/boost")]
    [InlineData("set", "on", "no such topic")]
    [InlineData("zone/house/band/set", """{"below_k": -1}""", "below_k must be")]
    [InlineData("zone/house/band/set", """{"bellow_k": 1}""", "expected JSON")]
    [InlineData("zone/house/band/set", """{"below_k": "\ud800"}""", "not valid text")]
    [InlineData("zone/house/schedule/set", "[[[[[[1]]]]]]", "expected JSON")]
    [InlineData("zone/house/schedule/set", """[{"at": "6:00", "setpoint_c": 30}]""", "from 15 to 25")]
    [InlineData("zone/house/schedule/set", """[{"at": "25:00", "setpoint_c": 20}]""", "a time such as")]
    [InlineData(
        "zone/house/schedule/set",
        """[{"at": "6:00", "setpoint_c": 20}, {"at": "6:00", "setpoint_c": 21}]""",
        "two setpoints"
    )]
    [InlineData(Setpoint, "NaN", "not a temperature")]
    [InlineData("zone/attic/setpoint/set", "21", "no such zone")]
    [InlineData(Signal, "[1]", "expected JSON")]
    [InlineData(Signal, """{"kind": "block", "end": "2024-03-04T01:00Z"}""", "needs an id")]
    [InlineData(Signal, """{"id": "a", "kind": "block"}""", "needs an end")]
    [InlineData(Signal, """{"id": "a", "kind": "block", "end": "2024-03-04T03:00Z"}""", "2 hours at most")]
    [InlineData(Signal, """{"id": "a", "kind": "dim", "end": "2024-03-04T01:00Z"}""", "kind must be")]
    [InlineData(Signal, """{"id": "a", "kind": "export-limit", "end": "2024-03-04T01:00Z"}""", "needs limit_kw")]
    [InlineData(
        Signal,
        """{"id": "a", "kind": "import-limit", "limit_kw": -1, "end": "2024-03-04T01:00Z"}""",
        "negative"
    )]
    [InlineData(
        Signal,
        """{"id": "a", "kind": "import-limit", "limit_kw": 0, "end": "2024-03-05T01:00Z"}""",
        "2 hours at most"
    )]
    [InlineData(
        Signal,
        """{"id": "a", "kind": "force", "start": "2024-03-01", "end": "2024-03-02"}""",
        "wholly in the past"
    )]
    [InlineData(Signal, """{"id": "a", "kind": "cancel"}""", "no signal with this id")]
    public void Refuses_with_a_reason_and_changes_nothing(string topic, string payload, string reason)
    {
        Assert.Matches($"^error .*{reason}", Send(topic, payload)[^1]);
        Assert.Same(Model.Control.Wishes.None, shared.Wishes);
        Assert.Empty(shared.Signals);
    }

    [Fact]
    public void A_flood_of_wishes_is_cut_off_and_does_not_silence_the_operator()
    {
        var replies = Enumerable.Range(0, 10_000).SelectMany(_ => Send(Setpoint, "warm")).ToList();

        Assert.Equal(21, replies.Count);
        Assert.Contains(
            "\"accepted\":true",
            Send(Signal, """{"id": "a", "kind": "release", "end": "2024-03-04T03:00Z"}""")[0],
            StringComparison.Ordinal
        );
    }

    private List<string> Send(string topic, string payload)
    {
        inbox.Take($"hems/family-house/{topic}", Encoding.UTF8.GetBytes(payload), retained: false);

        // DiscoveryTests has the copies in local time.
        var sent = outbox.Take().Where(message => !message.Topic.EndsWith("/local", StringComparison.Ordinal));
        return [.. sent.Select(message => $"{message.Topic} {Encoding.UTF8.GetString(message.Payload)}")];
    }
}
