using System.Text;
using Hems.Controller.Mqtt;
using Hems.Controller.Service;
using Hems.Controller.Storage;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using NodaTime;

namespace Hems.Controller.Tests;

public sealed class InboxTests
{
    private const string Setpoint = "zone/house/setpoint/set";
    private const string Signal = "grid/signal/set";

    private readonly Board board;
    private readonly Outbox outbox = new();
    private readonly Inbox inbox;

    public InboxTests()
    {
        var clock = new ServiceClock(new FakeTimeProvider(Day.Start.ToDateTimeOffset()), Duration.FromSeconds(2));
        board = new Board(clock, NullLogger.Instance);
        var store = new Store(null, () => clock.Now, (_, _) => { });
        inbox = new Inbox(
            ExampleSites.FamilyHouse,
            board,
            new SensorValues([], clock),
            outbox,
            store,
            clock,
            NullLogger.Instance
        )
        {
            CanBlock = true,
        };
    }

    [Theory]
    [InlineData("21.5")]
    [InlineData("21,5")]
    [InlineData("\"21.5\"")]
    [InlineData("21.5 °C\n")]
    public void Takes_a_setpoint_as_people_send_it(string payload) =>
        Assert.Equal(["zone/house/setpoint 21.5"], Send(Setpoint, payload));

    [Theory]
    [InlineData(Setpoint, "45", "from 5 to 30")]
    [InlineData(Setpoint, "NaN", "not a temperature")]
    [InlineData("zone/attic/setpoint/set", "21", "no such zone")]
    [InlineData(Signal, "[1]", "expected JSON")]
    [InlineData(Signal, """{"kind": "block", "end": "2024-03-04T01:00Z"}""", "needs an id")]
    [InlineData(Signal, """{"id": "a", "kind": "block"}""", "needs an end")]
    [InlineData(Signal, """{"id": "a", "kind": "block", "end": "2024-03-04T03:00Z"}""", "2 hours at most")]
    [InlineData(Signal, """{"id": "a", "kind": "import-limit", "end": "2024-03-04T01:00Z"}""", "follows no other")]
    [InlineData(Signal, """{"id": "a", "kind": "cancel"}""", "no signal with this id")]
    public void Refuses_with_a_reason_and_changes_nothing(string topic, string payload, string reason)
    {
        Assert.Matches($"^error .*{reason}", Send(topic, payload)[^1]);
        Assert.Equal((0, 0), (board.Wishes.SetpointsC.Count, board.Signals.Count));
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
        return [.. outbox.Take().Select(message => $"{message.Topic} {Encoding.UTF8.GetString(message.Payload)}")];
    }
}
