using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Mpc.Loop;
using Hems.Mpc.Planning;
using NodaTime;

namespace Hems.Mpc.Tests;

public sealed class CourseTests
{
    /// <summary>A warm home at night, in which the heat pump rests for hours.</summary>
    private static readonly PlanRequest Request = new Setup
    {
        RoomC = 22.8,
        SlabC = 24,
        TankC = 58,
        OutdoorC = 14,
    }.Request;

    private static readonly Plan Plan = new Planner().Plan(Request);

    [Fact]
    public void A_home_that_does_as_planned_keeps_its_plan_until_the_second_hour_is_over()
    {
        var kept = Enumerable.Range(1, 9).Select(k => Course.Holds(Request, Plan, AsPlanned(k), null));

        Assert.Equal([true, true, true, true, true, true, true, false, false], kept);
    }

    [Theory]
    [InlineData("room")]
    [InlineData("doubt")]
    [InlineData("tank")]
    [InlineData("battery")]
    [InlineData("compressor")]
    [InlineData("sun")]
    [InlineData("signal")]
    [InlineData("start")]
    public void Any_departure_calls_for_a_new_plan(string what)
    {
        var (request, plan, state) = (Request, Plan, AsPlanned(2));
        var sample = new UsageSample(plan.Steps[1].Time, Duration.FromMinutes(15), null, null) { PvKw = 0 };
        Assert.True(Course.Holds(request, plan, state, sample));

        state = what switch
        {
            "room" => state with { Zones = [new ZoneState(new(plan.Steps[1].Zones[0].RoomC - 0.2, 24))] },
            "doubt" => state with { Zones = [state.Zones[0] with { CautionK = 0.1 }] },
            "tank" => state with { TankC = state.TankC - 3 },
            "battery" => state with { Soc = state.Soc + 0.1 },
            "compressor" => state with { Compressor = new(true, state.Time) },
            _ => state,
        };
        sample = what == "sun" ? sample with { PvKw = 1 } : sample;
        request =
            what == "signal" ? request with { Signals = [new("s", SignalKind.Block, Day.At(0.6), Day.At(1))] } : request;
        plan = what == "start" ? plan with { Steps = [.. plan.Steps.Take(2), plan.Steps[2] with { HeatKw = 3 }] } : plan;

        Assert.False(Course.Holds(request, plan, state, sample));
    }

    [Fact]
    public void A_late_draw_and_a_cloud_leave_a_resting_home_without_a_battery_its_plan()
    {
        var sunny = Plan with { Steps = [.. Plan.Steps.Select(step => step with { PvKw = 3 })] };
        var cloud = new UsageSample(Plan.Steps[1].Time, Duration.FromMinutes(15), null, null) { PvKw = 1 };
        var state = AsPlanned(2);
        var withoutBattery = Request with { Site = Request.Site with { Batteries = [] } };

        Assert.True(Course.Holds(withoutBattery, sunny, state with { TankC = state.TankC + 3 }, cloud));
        Assert.False(Course.Holds(Request, sunny, state, cloud));
    }

    [Fact]
    public void A_kept_plan_begins_with_the_present()
    {
        var inForce = new PlanInForce(Plan) { Request = Request, Flexibility = Flexibility.Of(Request, Plan) };

        var kept = inForce.From(AsPlanned(3));

        Assert.Equal(Plan.Steps.Skip(3), kept.Plan.Steps);
        Assert.Equal(Plan.MarginalPrices.Skip(3), kept.Plan.MarginalPrices);
        Assert.Equal(Day.At(0.75), kept.Flexibility[0].Time);
    }

    private static HomeState AsPlanned(int steps)
    {
        var done = Plan.Steps[steps - 1];
        return Request.State with
        {
            Time = done.End,
            Zones = [new ZoneState(new(done.Zones[0].RoomC, done.Zones[0].SlabC))],
            TankC = done.TankC,
            Soc = done.Soc,
        };
    }
}
