using Hems.Configuration;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Loads;
using Hems.Model.Sites;
using Hems.Mqtt;
using Hems.Runtime.Residents;
using Hems.Runtime.State;
using Hems.Storage;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>The site is in Berlin, and it is Monday 4 March, 20:00 there.</summary>
public sealed class LoadWishTests : IDisposable
{
    public const string Cars = "cars=[{name: car, capacity_kwh: 60, max_kw: 11}]";
    public const string Loads = "loads=[{name: dishwasher, power_kw: 1.1, minutes: 120}]";

    private const string Target = "car/car/target";
    private const string Run = "load/dishwasher/run";

    private static readonly Instant Now = Day.At(19);
    private static readonly Site Site = SiteFile.Load(Cli.FamilyHouse, [Cars, Loads]).Site;

    private readonly TempFolder folder = new();
    private readonly FakeTimeProvider time = new(Now.ToDateTimeOffset());
    private readonly SiteState shared;
    private readonly Store store;
    private readonly WishIntake intake;

    public LoadWishTests()
    {
        var clock = new ServiceClock(time, Duration.FromSeconds(2));
        shared = new SiteState(clock, NullLogger.Instance);
        store = new Store(folder.Path("state"), () => clock.Now, (_, trouble) => Assert.Null(trouble));
        intake = new WishIntake(Site, shared, store, clock);
    }

    public void Dispose()
    {
        intake.Dispose();
        store.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData(Target, """{"soc": 0.8, "by": "7:00"}""", """{"soc":0.8,"by":"07:00"}""")]
    [InlineData(
        Target,
        """{"by": "07:00", "days": ["Fri", "mon"], "soc": "0,8"}""",
        """{"soc":0.8,"by":"07:00","days":["mon","fri"]}"""
    )]
    [InlineData(
        Target,
        """{"energy_kwh": 20, "by": "2024-03-05 07:00"}""",
        """{"energy_kwh":20,"by":"2024-03-05T06:00:00Z"}"""
    )]
    [InlineData(Target, "OFF", "off")]
    [InlineData("car/car/mode", "\"Solar\"", "solar")]
    [InlineData(Run, """{"by": "07:00"}""", """{"by":"2024-03-05T06:00:00Z"}""")]
    [InlineData(Run, """{"by": "23:00"}""", """{"by":"2024-03-04T22:00:00Z"}""")]
    [InlineData(Run, """{"by": "07:00", "days": ["sat"]}""", """{"by":"07:00","days":["sat"]}""")]
    [InlineData(Run, "now", "now")]
    public void A_wish_is_shown_as_it_could_be_sent_again_and_is_stored_exactly(
        string path,
        string payload,
        string shown
    )
    {
        time.Advance(TimeSpan.FromTicks(1234567));

        Assert.Equal(WishAnswer.Stored, Send(path, payload));

        Assert.Equal(shown, Shown(path));
        Assert.Equal((shared.Wishes.Cars, shared.Wishes.Runs), (store.Wishes().Cars, store.Wishes().Runs));
        Assert.Equal(WishAnswer.Stored, Send(path, shown));
        Assert.Equal(shown, Shown(path));
    }

    [Theory]
    [InlineData(Target, """{"soc": 80, "by": "07:00"}""", "Write 80 % as 0.8")]
    [InlineData(Target, """{"soc": 0.8}""", "by is missing")]
    [InlineData(Target, """{"by": "07:00"}""", "either soc or energy_kwh")]
    [InlineData(Target, """{"soc": 0.8, "energy_kwh": 5, "by": "07:00"}""", "either soc or energy_kwh")]
    [InlineData(Target, """{"energy_kwh": -1, "by": "07:00"}""", "above 0")]
    [InlineData(Target, """{"soc": 0.8, "by": "2024-03-01T07:00Z"}""", "in the past")]
    [InlineData(Target, """{"soc": 0.8, "by": "2030-03-01T07:00Z"}""", "days ahead")]
    [InlineData(Target, """{"soc": 0.8, "by": "2024-03-06T07:00Z", "days": ["mon"]}""", "not with a date")]
    [InlineData(Target, """{"soc": 0.8, "by": 7}""", "not a time")]
    [InlineData(Target, """{"soc": 0.8, "by": "07:00", "days": []}""", "days must be a list")]
    [InlineData("car/car/mode", "2", "one of plan, solar, now, off")]
    [InlineData("car/van/mode", "now", "no such topic")]
    [InlineData(Run, "on", "now or off")]
    public void A_wrong_wish_is_refused_with_its_remedy(string path, string payload, string reason)
    {
        var answer = Send(path, payload);

        Assert.False(answer.IsFollowed);
        Assert.Contains(reason, answer.Reason, StringComparison.Ordinal);
        Assert.Same(Wishes.None, shared.Wishes);
    }

    [Fact]
    public void The_same_target_again_keeps_its_count_and_another_starts_anew()
    {
        Send(Target, """{"energy_kwh": 20, "by": "07:00"}""");
        Observe(
            "car",
            new Session("car", Now)
            {
                Kwh = 15,
                CountsFor = Now,
                CountedKwh = 15,
            },
            hours: 2
        );

        Send(Target, """{"by": "7:00", "energy_kwh": 20.0}""");
        Assert.Equal(5, NeedKwh("car"));
        Send(Target, """{"energy_kwh": 21, "by": "07:00"}""");
        Assert.Equal(21, NeedKwh("car"));
    }

    [Fact]
    public void One_field_of_the_target_can_be_set_alone()
    {
        (string Part, string Payload, string Whole)[] steps =
        [
            ("soc", "0.6", """{"soc":0.6,"by":"07:00"}"""),
            ("", """{"soc": 0.6, "by": "07:00", "days": ["tue"]}""", """{"soc":0.6,"by":"07:00","days":["tue"]}"""),
            ("by", "06:15", """{"soc":0.6,"by":"06:15","days":["tue"]}"""),
            ("kwh", "off", """{"soc":0.6,"by":"06:15","days":["tue"]}"""),
            ("kwh", "12.5", """{"energy_kwh":12.5,"by":"06:15","days":["tue"]}"""),
            ("by", "2024-03-06 09:00", """{"energy_kwh":12.5,"by":"2024-03-06T08:00:00Z"}"""),
            ("kwh", "off", "off"),
        ];
        foreach (var (part, payload, whole) in steps)
        {
            Send($"{Target}-{part}".TrimEnd('-'), payload);
            Assert.Equal(whole, Shown(Target));
        }
    }

    [Fact]
    public void A_deadline_that_cannot_be_met_is_answered_with_the_time_that_can()
    {
        Observe("car", new Session("car", Now), hours: 0);

        var (car, run) = (Send(Target, """{"energy_kwh": 33, "by": "21:00"}"""), Send(Run, """{"by": "21:00"}"""));

        // 33 kWh at 11 kW take three hours, and the dishwasher takes two.
        Assert.Equal((true, Day.At(22), Day.At(21)), (car.IsFollowed, car.ReadyAt, run.ReadyAt));
        Assert.Contains("ready by 2024-03-04T22:00:00Z", car.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void A_car_that_is_away_is_late_only_for_what_no_return_could_give()
    {
        Assert.Equal(Day.At(22), Send(Target, """{"energy_kwh": 33, "by": "2024-03-04 21:00"}""").ReadyAt);
        Assert.Equal(WishAnswer.Stored, Send(Target, """{"soc": 1, "by": "2024-03-04 21:00"}"""));
    }

    [Fact]
    public void A_run_that_is_done_is_not_repeated_by_the_same_wish_but_after_off()
    {
        Send(Run, """{"by": "07:00"}""");
        Observe("dishwasher", new Session("dishwasher", Now) { End = Day.At(21), CountsFor = Now }, hours: 3);

        Assert.Contains("done already", Send(Run, """{"by": "07:00"}""").Reason, StringComparison.Ordinal);
        Assert.Null(NeedKwh("dishwasher"));
        Send(Run, "off");
        Send(Run, """{"by": "07:00"}""");
        Assert.Equal(2.2, NeedKwh("dishwasher"));
    }

    [Fact]
    public void Wishes_that_have_run_their_course_go_but_a_missed_target_holds_while_the_car_stays()
    {
        Send(Run, "now");
        Send(Target, """{"soc": 1, "by": "2024-03-04 21:00"}""");
        Observe("car", new Session("car", Now), hours: 0);
        Observe("dishwasher", new Session("dishwasher", Now) { End = Day.At(21), CountsFor = Now }, hours: 3);

        intake.Recall();
        Assert.Equal(("off", true), (Shown(Run), Shown(Target) != "off"));
        Observe("car", null, hours: 1);
        intake.Recall();
        Assert.Equal("off", Shown(Target));
    }

    [Fact]
    public void A_run_that_was_wished_on_a_clock_far_ahead_is_ended()
    {
        store.Keep(new WishLine(Run, "now", "").ApplyTo(Wishes.None, Site, Day.At(1000)));

        intake.Recall();

        Assert.Equal(("off", Run), (Shown(Run), Assert.Single(shared.StandingAlarms).Part));
    }

    [Fact]
    public void The_brokers_resident_may_send_every_wish_and_the_operator_none()
    {
        var access = new BrokerAccess(new MqttSettings { Username = "hems" }, "home", []);

        Assert.All(
            intake.Topics.Select(topic => $"hems/home/{topic.Path}/set"),
            topic =>
                Assert.Equal(
                    (true, false),
                    (access.MayPublish("resident", topic), access.MayPublish("operator", topic))
                )
        );
    }

    [Fact]
    public void A_flat_can_neither_set_nor_read_them()
    {
        var file = SiteFile.Load(
            Repository.File("config/apartment-block.yaml"),
            [
                Cars,
                Loads,
                "accounts=[{zone: flat-1, token: flat-one-0123456789}]",
                "web={resident_token: resident-0123456789}",
            ]
        );

        var access = FlatAccess.Of(file, file.Live.Accounts[0]);

        Assert.Contains(WishTopic.Of(file.Site), topic => topic.Path == Target);
        Assert.DoesNotMatch("/(car|load)/", string.Join(' ', access.Writes.Concat(access.Reads)));
        Assert.Empty(Runtime.Messages.SiteMessage.Of(file, "flat-1", isSimulated: false).Assets);
    }

    private WishAnswer Send(string path, string payload) =>
        intake.Take(path, System.Text.Encoding.UTF8.GetBytes(payload));

    private string Shown(string path) => intake.Find(path)!.Payload(shared.Wishes, intake.Now);

    private double? NeedKwh(string name) =>
        Spelling.Figure(
            (shared.Latest!.Loads with { Wishes = shared.Wishes })
                .Of(Site, Site.Loads.First(load => load.Name == name))
                ?.Need.Kwh
        );

    /// <summary>Some hours pass, and a cycle then finds this session.</summary>
    private void Observe(string name, Session? session, double hours)
    {
        time.Advance(TimeSpan.FromHours(hours));
        var now = intake.Now.ToInstant();
        var states = (shared.Latest?.Loads.States ?? default).With(name, new LoadState { Session = session });
        var cycle = new ControlCycle(ControlMode.Mpc, Reason.Plan, Command.HandsOff);
        shared.EndCycle(new CycleRecord(new Readings(now), cycle) { Loads = new(now, states, shared.Wishes) });
    }
}
