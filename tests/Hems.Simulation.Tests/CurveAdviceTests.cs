using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Mpc.Planning;

namespace Hems.Simulation.Tests;

public sealed class CurveAdviceTests
{
    private const double Price = 0.3;

    private static readonly Site House = ExampleSites.FamilyHouse with
    {
        HeatPump = ExampleSites.FamilyHouse.HeatPump with { Control = HeatPumpControl.SgReady },
        Battery = null,
    };

    /// <summary>
    /// A unit with a low curve rests unless it is raised, which does not tell how low the curve is. So that advice
    /// may fall short, but must not overshoot.
    /// </summary>
    [Theory]
    [InlineData(1.5, 8, nameof(CurveVerdict.TooHigh), -1.9, -1.1)]
    [InlineData(0, 8, nameof(CurveVerdict.WellSet), 0, 0)]
    [InlineData(-1.5, 18, nameof(CurveVerdict.TooLow), 0.5, 1.5)]
    public void The_advice_counters_what_the_plants_curve_is_off_by(
        double levelK,
        int days,
        string verdict,
        double leastK,
        double mostK
    )
    {
        var march = Scenarios.March(days);
        var dull = new Weather(Day.Series(hour => 2 + (5 * Day.Light(hour)), 20))
        {
            GhiWM2 = Day.Series(hour => 60 * Day.Light(hour), 20),
        };
        var hourly = House.Control with { StepMinutes = 60, HorizonHours = 12 };
        PlanRequest? last = null;

        ClosedLoop.Run(
            march with
            {
                Site = House with { Control = hourly },
                Recording = march.Recording with { Weather = dull },
                CurveLevelK = levelK,
            },
            planned: (request, _) => last = request
        );

        var advice = CurveAdvice.Of(last!.Site, last.State.Unit!.Behaviour, Wishes.None, Price);
        Assert.Equal(verdict, $"{advice.Verdict}");
        Assert.InRange(advice.RoomChangeK ?? 0, leastK, mostK);
        Assert.Equal(Math.Sign(-levelK), Math.Sign(advice.FlowChangeK ?? 0));
        Assert.Equal(levelK > 0, advice.Saving > 0);
    }

    [Fact]
    public void The_change_is_what_the_curve_is_off_by_once_it_has_been_watched_for_long_enough()
    {
        var advice = Advice(House, 6);
        var early = CurveAdvice.Of(House, advice.Unit with { WatchedHours = 48 }, Wishes.None, Price);

        Assert.Equal(-6, advice.FlowChangeK!.Value, 1e-9);
        Assert.Equal(Price * advice.SavingKwh, advice.Saving);
        Assert.Equal((CurveVerdict.Watching, null, null), (early.Verdict, early.FlowChangeK, early.Saving));
    }

    [Fact]
    public void A_curve_that_gives_residents_the_warmth_they_ask_for_is_well_set_also_while_they_are_away()
    {
        var heldC = Advice(House, 6).HeldC!.Value;
        var wishes = new Wishes { SetpointsC = Wishes.None.SetpointsC.Add("house", heldC), AwayUntil = Day.At(48) };

        Assert.Equal(CurveVerdict.WellSet, Advice(House, 6, wishes).Verdict);
    }

    [Fact]
    public void A_buffer_may_be_some_kelvin_above_the_rooms_flow()
    {
        var buffered = House with { Buffer = new HeatingBuffer { VolumeL = 500 } };

        Assert.Equal(CurveVerdict.TooHigh, Advice(House, 4).Verdict);
        Assert.Equal(CurveVerdict.WellSet, Advice(buffered, 4).Verdict);
        Assert.Equal(CurveVerdict.TooHigh, Advice(buffered, 10).Verdict);
    }

    [Fact]
    public void The_zone_that_needs_the_hottest_flow_decides()
    {
        Zone[] zones = [House.Zones[0], House.Zones[0] with { Name = "annex", LossWPerK = 300 }];

        Assert.Equal(CurveVerdict.TooLow, Advice(House with { Zones = zones }, 0).Verdict);
    }

    [Fact]
    public void No_saving_is_claimed_for_what_plans_take_off_the_curve_already()
    {
        var pump = House.HeatPump with { Control = HeatPumpControl.Offset };
        var lowered = Advice(House with { HeatPump = pump }, pump.RaiseK - 1);
        var onlyRaised = Advice(House with { HeatPump = pump with { OnlyRaises = true } }, pump.RaiseK - 1);

        Assert.Equal((CurveVerdict.TooHigh, null), (lowered.Verdict, lowered.SavingKwh));
        Assert.True(onlyRaised.SavingKwh > 0);
    }

    /// <param name="aboveK">How far the unit's flow lies above what all rooms together need.</param>
    private static CurveAdvice Advice(Site site, double aboveK, Wishes? wishes = null)
    {
        var unit = OwnBehaviour.Expected(site with { Buffer = null });
        var curve = unit.Curve with { FlowC = unit.Curve.FlowC + aboveK };
        return CurveAdvice.Of(site, unit with { Curve = curve, WatchedHours = 500 }, wishes ?? Wishes.None, Price);
    }
}
