using System.Text;
using Hems.Model.Control;
using Hems.Mqtt;
using Hems.Runtime.Devices;
using Hems.Runtime.Operators;
using Hems.Runtime.Residents;
using Hems.Runtime.State;
using Hems.Storage;
using Microsoft.Extensions.Logging.Abstractions;

namespace Hems.Controller.Tests;

/// <summary>Wishes with a failing disk, a wrong clock and a changed site file.</summary>
public sealed class WishIntakeTests : RigTests
{
    private static readonly TimeSpan ElevenYears = TimeSpan.FromDays(11 * 365);

    [Fact]
    public void Over_mqtt_a_wish_that_is_not_stored_is_shown_and_reported()
    {
        var clock = new ServiceClock(Rig.Clock, Rig.Home.Cycle);
        var shared = new SiteState(clock, NullLogger.Instance);
        var outbox = new Outbox();
        using var store = new Store(Rig.Folder.Write("no-folder", ""), () => clock.Now, (_, _) => { });
        using var intake = new WishIntake(Rig.Site, shared, store, clock);
        var inbox = new Inbox("home", outbox, clock, NullLogger.Instance)
        {
            Sensors = new SensorValues([], clock),
            Wishes = intake,
            Signals = new SignalIntake(Rig.Site, shared, store, clock)
            {
                Abilities = new HashSet<Drivers.Profiles.Intent>(),
            },
        };
        new StatePublisher(Rig.Site, shared, outbox).Follow(inbox.Wishes, inbox.Signals);

        inbox.Take("hems/home/away/set", "off"u8.ToArray(), retained: false);

        var sent = outbox.Take().ToDictionary(each => each.Topic, each => Encoding.UTF8.GetString(each.Payload));
        Assert.Equal("off", sent["away"]);
        Assert.Matches("\"reason\":\"followed, but not stored.*\"followed\":true", sent["error"]);

        inbox.Take("hems/home/zone/house/band/set", """{"below_k": 9}"""u8.ToArray(), retained: false);

        Assert.EndsWith(
            """to 5","code":"out-of-range","field":"below_k","values":{"least":0,"most":5}}""",
            Encoding.UTF8.GetString(outbox.Take().Single(each => each.Topic == "error").Payload),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task What_could_not_be_read_at_the_start_is_taken_up_later_under_newer_wishes()
    {
        await Rig.StartAsync();
        await Rig.SendAsync("zone/house/setpoint/set", "23");
        await Rig.SendAsync("away/set", "2025-01-20");
        await Rig.SendAsync("grid/signal/set", """{"id": "a", "kind": "block", "end": "2025-01-06T01:00Z"}""");
        Rig.BreakDisk(true);
        await Rig.StartAsync();
        Assert.Empty(Rig.Shared.Wishes.SetpointsC);
        await Rig.SendAsync("away/set", "off");

        Rig.BreakDisk(false);
        await Rig.StepAsync();
        await Rig.Service.UntilAsync(() => Rig.Shared.Signals.Count > 0);

        Assert.Equal((23, null), (Rig.Shared.Wishes.SetpointsC["house"], Rig.Shared.Wishes.AwayUntil));
        Assert.Equal("a", Assert.Single(Rig.Shared.Signals).Id);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Wishes_that_were_set_on_a_clock_far_ahead_end_with_a_notice(bool restarts)
    {
        await Rig.StartAsync();
        Rig.Clock.Error = ElevenYears;
        await Rig.SendAsync("zone/house/schedule/set", """[{"at": "06:00", "setpoint_c": 21}]""");
        await Rig.SendAsync("zone/house/setpoint/set", "17");
        await Rig.SendAsync("pause/set", "2036-01-10");
        await Rig.SendAsync("away/set", "2036-01-10");
        await Rig.SendAsync("hot-water/boost/set", "on");

        Rig.Clock.Error = default;
        await (restarts ? Rig.StartAsync() : Rig.StepAsync());

        var wishes = Rig.Shared.Wishes;
        Assert.All([wishes.BoostUntil, wishes.PausedUntil, wishes.AwayUntil], until => Assert.Null(until));
        Assert.Empty(wishes.Overrides);
        Assert.Equal(["away", "hot-water/boost", "pause", "zone/house/setpoint"], PartsOf(AlarmKind.WishEnded));

        await Rig.SendAsync("away/set", "2025-01-10");
        Assert.DoesNotContain("away", PartsOf(AlarmKind.WishEnded));
    }

    [Fact]
    public async Task A_holiday_outlasts_a_start_before_the_clock_is_set()
    {
        await Rig.StartAsync();
        await Rig.SendAsync("away/set", "2025-01-20");

        Rig.Clock.Error = -ElevenYears;
        await Rig.StartAsync();

        Assert.NotNull(Rig.Shared.Wishes.AwayUntil);
        Assert.Empty(PartsOf(AlarmKind.WishEnded));
    }

    [Fact]
    public async Task The_wishes_of_a_renamed_zone_give_a_notice_until_they_are_set_again()
    {
        using (var store = new Store(Rig.Folder.Path("state"), () => Rig.Home.Now, (_, _) => { }))
        {
            store.Keep(new Wishes { SetpointsC = [new("haus", 23)] });
        }

        await Rig.StartAsync();
        Assert.Equal(["haus"], PartsOf(AlarmKind.UnknownZone));
        Assert.Equal(23, Rig.Shared.Wishes.SetpointsC["haus"]);

        await Rig.SendAsync("zone/house/setpoint/set", "23");
        Assert.Empty(PartsOf(AlarmKind.UnknownZone));
        await Rig.StartAsync();
        Assert.Empty(PartsOf(AlarmKind.UnknownZone));
    }

    private IEnumerable<string> PartsOf(AlarmKind kind) =>
        Rig.Shared.Alarms.All.Where(alarm => alarm.Kind == kind).Select(alarm => alarm.Part);
}
