using Hems.Controller.Tests.Rig;
using Hems.Forecast;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Runtime.Residents;
using Hems.Runtime.State;
using Hems.Simulation.Plants;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>What residents read is what the readings show.</summary>
public sealed class SentenceTests
{
    private static readonly Site House = ExampleSites.FamilyHouse;
    private static readonly Readings Resting = new(Day.At(12))
    {
        HeatPumpKw = 0.01,
        HeatKw = 0,
        HotWaterKw = 0,
        TankC = 50,
    };
    private static readonly Readings Heating = Resting with { HeatPumpKw = 1, HeatKw = 4 };

    private static readonly Plan DearEvening = new()
    {
        Status = PlanStatus.Optimal,
        Steps =
        [
            .. Enumerable
                .Range(12, 12)
                .Select(hour => new Step
                {
                    Time = Day.At(hour),
                    Minutes = 60,
                    OutdoorC = 3,
                    PvKw = 6,
                    Zones = [new(21.5, 24, 3, 0)],
                    ImportPrice = hour == 18 ? 0.42 : 0.30,
                }),
        ],
    };

    [Theory]
    [InlineData("family-house", 2, 30, 0, "control.learning=true")]
    [InlineData("radiator-house", 4, 20, 6, "control.learning=false")]
    public void No_sentence_of_eventful_weeks_is_false_and_announced_starts_hold(
        string example,
        int month,
        int days,
        double warmerK,
        string change
    )
    {
        var weeks = new EventfulWeeks(MadeUpSeason.Of(example, month, days, warmerK, change));

        Assert.Empty(weeks.Untrue.Take(5));
        Assert.True(weeks.HeldShare >= 0.9, $"{weeks}");
        Assert.True(weeks.AnnouncedStarts >= weeks.Starts / 6, $"{weeks}");
        string[] kinds =
        [
            "Paused",
            "has stopped",
            "limits",
            "is not running",
            "too warm for",
            "Quiet",
            "sun gives",
            "missing",
        ];
        Assert.All(kinds, kind => Assert.Contains(weeks.Judge.Claims.Keys, claim => claim.Contains(kind)));
    }

    [Theory]
    [InlineData("family-house", 3, 2, "heat_pump.control=sg-ready")]
    [InlineData("cooling-house", 7, 22, "control.learning=false")]
    public void Nor_is_one_of_a_unit_that_decides_for_itself_or_of_a_summer(
        string example,
        int month,
        double warmerK,
        string change
    ) => Assert.Empty(new EventfulWeeks(MadeUpSeason.Of(example, month, days: 10, warmerK, change)).Untrue.Take(5));

    [Theory]
    [InlineData("Heating the water now, as you asked.", "Das Wasser wird jetzt erhitzt, wie gewünscht.")]
    [InlineData("Paused until 18:00.", "Pause bis 18:00 Uhr.")]
    [InlineData("The heat pump is resting.", "Die Wärmepumpe läuft.")]
    [InlineData(
        "The heat pump is resting: the sun gives more power than the house uses.",
        "Sie ruht: Die Sonne liefert mehr."
    )]
    [InlineData("All is well.", "Alles ist gut.")]
    public void The_judge_finds_what_is_false_untranslated_or_unknown(string english, string german)
    {
        var scenario = MadeUpSeason.Of("family-house", month: 2, days: 1, warmerK: 0);
        var judge = new SentenceJudge(House, new Conditions(House, scenario.Recording, scenario.Period));
        var importing = new PlantCycle { HouseholdKw = 5.2, Inverter = new(1, 0, 0, null) };

        Assert.Single(judge.Untrue(new(english, german), new(Resting, importing, Asking(0, 0), Wishes.None, [])));
    }

    [Fact]
    public void A_boost_that_has_not_started_is_called_an_order() =>
        Assert.Equal(
            new Words(
                "Hems is asking for hot water, as you wished, but the heat pump is not running.",
                "Hems fordert wie gewünscht Warmwasser an, aber die Wärmepumpe läuft nicht."
            ),
            Said(Resting, Asking(0, 9) with { Reason = Reason.Boost })
        );

    [Fact]
    public void A_sun_that_was_only_planned_gives_way_to_the_price_that_is_avoided() =>
        Assert.Equal(
            new Words(
                "Warming the floor now: power costs 12 ct less than at 19:00.",
                "Der Boden wird jetzt erwärmt: Strom kostet 12 ct weniger als um 19:00 Uhr."
            ),
            Said(Heating with { PvKw = 1, GridKw = 4.2, BatteryKw = 0 }, Asking(4, 0))
        );

    [Theory]
    [InlineData(15, 0.22, "Warming the floor now.")]
    [InlineData(15, 0.32, "Warming the floor now: power costs 8 ct less than at 19:00.")]
    [InlineData(21, 0.22, "Warming the floor now: power costs 8 ct less than at 19:00.")]
    public void The_price_is_no_reason_to_run_if_far_cheaper_hours_come_before_the_dear_one(
        int cheapHour,
        double cheapPrice,
        string sentence
    )
    {
        double Price(Instant time) =>
            time == Day.At(18) ? 0.42
            : time == Day.At(cheapHour) ? cheapPrice
            : 0.34;
        var plan = DearEvening with
        {
            Steps = [.. DearEvening.Steps.Select(step => step with { ImportPrice = Price(step.Time) })],
        };

        Assert.Equal(sentence, Explanation.Of(new(House, Wishes.None, Heating, Asking(4, 0)), plan, []).English);
    }

    [Fact]
    public void A_heat_pump_that_keeps_its_state_is_said_to_run_or_to_rest()
    {
        static ControlCycle Held(double kw) =>
            Asking(kw, 0) with
            {
                Reason = Reason.CompressorTiming,
                Until = Day.At(12.25),
            };

        Assert.StartsWith("The heat pump keeps running until 13:15", Said(Heating, Held(3)).English);
        Assert.StartsWith("Die Wärmepumpe ruht mindestens bis 13:15 Uhr", Said(Resting, Held(0)).German);
    }

    [Fact]
    public void Silent_devices_and_quiet_hours_are_told()
    {
        var quiet = Wishes.None with { Quiet = new(new(12, 0), new(15, 0)) };

        var text = Explanation.Of(
            new(House, quiet, new(Day.At(12)), Asking(0, 0)),
            DearEvening,
            [new("A", "A"), new("B", "B")]
        );

        Assert.Equal(
            new Words(
                "2 devices do not answer. Hems is asking the heat pump to rest. Quiet hours last until 15:00.",
                "2 Geräte antworten nicht. Hems lässt die Wärmepumpe ruhen. Bis 15:00 Uhr ist Ruhezeit."
            ),
            text
        );
    }

    [Fact]
    public void A_flat_is_not_said_to_be_heated_by_a_heat_pump_at_rest()
    {
        Assert.Equal(ZoneAction.Idle, new CycleRecord(Resting, Asking(4, 0)) { ZoneHeatKw = [0] }.Action(0));
        Assert.Equal(ZoneAction.Heating, new CycleRecord(Heating, Asking(4, 0)) { ZoneHeatKw = [4] }.Action(0));
        Assert.Equal(ZoneAction.Heating, new CycleRecord(Heating, Asking(0, 0)).Action(0));
    }

    [Fact]
    public void Hems_does_not_keep_asking_for_a_boost_that_the_thermostat_refuses()
    {
        var scenario = MadeUpSeason.Of("family-house", month: 2, days: 1, warmerK: 0);
        var start = scenario.Period.Start;
        var home = new WatchedHome(
            scenario with
            {
                Period = new(start, start + Duration.FromHours(4)),
                Wishes =
                [
                    new(
                        start + Duration.FromHours(1),
                        wishes => wishes with { BoostUntil = start + Duration.FromHours(3) }
                    ),
                ],
            }
        )
        {
            Sensed = readings => readings with { TankC = 58.6, HotWaterKw = 0 },
        };

        Assert.DoesNotContain(Reason.Boost, home.Run().Select(_ => home.Controller.Cycle!.Reason).ToList());
    }

    [Theory]
    [InlineData(
        "pump tank_c",
        "the device gives no value",
        "The hot-water temperature is missing.",
        "Die Warmwassertemperatur fehlt."
    )]
    [InlineData(
        "grid_kw",
        "x: its value is implausible",
        "The power at the grid connection cannot be right.",
        "Die Leistung am Netzanschluss kann nicht stimmen."
    )]
    [InlineData(
        "house.room_c",
        "x: 85 is implausible",
        "The room temperature cannot be right.",
        "Die Raumtemperatur kann nicht stimmen."
    )]
    [InlineData(
        "battery power",
        "its sign is wrong",
        "The battery's power cannot be right.",
        "Die Leistung der Batterie kann nicht stimmen."
    )]
    public void An_alarm_names_a_reading_as_people_do(string part, string detail, string english, string german) =>
        Assert.Equal(
            new(english, german),
            AlarmWords.Of(new(AlarmKind.Sensor, part, detail, Day.Start), House).Message
        );

    [Fact]
    public void Every_reading_has_a_plain_name() =>
        Assert.All(
            ReadingNames.Of(House),
            name => Assert.DoesNotMatch("_|^A reading", ReadingWords.Of(name, House).English)
        );

    private static ControlCycle Asking(double heatKw, double hotWaterKw) =>
        new(
            ControlMode.Mpc,
            Reason.Plan,
            Command.HandsOff with
            {
                HeatPump = new(SgReady.Normal) { HeatKw = heatKw, HotWaterKw = hotWaterKw },
            }
        );

    private static Words Said(Readings readings, ControlCycle cycle) =>
        Explanation.Of(new(House, Wishes.None, readings, cycle), DearEvening, []);
}
