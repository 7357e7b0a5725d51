using System.Collections.Immutable;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Guards;
using Hems.Mpc.Planning;
using NodaTime;

namespace Hems.Mpc.Tests;

public sealed class OrderPlanTests
{
    private static readonly UnitOrder Block = new(SgReady.Blocked);

    [Fact]
    public void The_unit_is_raised_in_the_sun_and_fills_its_tank_before_the_floor()
    {
        var steps = (Home(HeatPumpControl.SgReady) with { PvKw = hour => hour is >= 10 and < 15 ? 5 : 0 }).Steps();

        var raised = steps.Where(step => step.SgReady == SgReady.Raised).ToList();
        Assert.InRange(raised.Sum(step => step.Hours), 4, 12);

        // A short run at night can carry the tank through the morning's bath and into the sun.
        Assert.InRange(raised.Where(step => step.PvKw == 0).Sum(step => step.Hours), 0, 0.5);
        Assert.True(raised[0].HotWaterKw > 0);
        Assert.All(raised.Where(step => step.HeatKw > 0), step => Assert.True(step.TankC > 54));
    }

    [Fact]
    public void With_nothing_to_gain_the_unit_is_left_alone_and_its_curve_holds_the_room()
    {
        var steps = Home(HeatPumpControl.SgReady).Steps().During(12, 36).ToList();

        // 150 W/K over 18 K, less 400 W.
        Assert.Equal(2.3, steps.Kwh(step => step.HeatKw) / 24, 0.25);
        Assert.InRange(steps.Where(step => step.SgReady != SgReady.Normal).Sum(step => step.Hours), 0, 1);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_curve_is_lowered_in_dear_hours_only_if_that_may_stay(bool onlyRaises)
    {
        var home = Home(HeatPumpControl.Offset, pump => pump with { OnlyRaises = onlyRaises });

        var orders = (home with { Import = DearEvening }).Steps().Select(step => step.Order!.Value).ToList();

        Assert.Contains(orders, order => order.OffsetK > 0);
        Assert.Equal(!onlyRaises, orders.Exists(order => order.OffsetK < 0 || order.TankC < 50));
    }

    [Fact]
    public void Writes_that_are_spent_come_back_only_a_day_later()
    {
        var request = (Home(HeatPumpControl.Offset) with { Import = DearEvening }).Request;
        request = With(request, unit => unit with { Writes = [.. Enumerable.Repeat(Day.At(-4), 16)] });

        var steps = Setup.Steps(request);

        Assert.All(steps.During(0, 20), step => Assert.Equal(UnitOrder.None, step.Order));
        Assert.Contains(steps, step => step.Order != UnitOrder.None);
    }

    [Fact]
    public void Blocks_keep_the_rules_together_with_the_operators_at_any_prices()
    {
        var (random, planned) = (new Random(5), 0);
        for (var round = 0; round < 25; round++)
        {
            double[] prices = [.. Enumerable.Range(0, 24).Select(_ => 0.1 + Math.Pow(random.NextDouble(), 3))];
            var (pastHour, comingHour) = (-random.Next(2, 20), random.Next(0, 40));
            var home = Home(HeatPumpControl.SgReady, pump => pump with { PlannedBlocks = true });
            var request = (home with { Import = hour => prices[hour], RoomC = 22 }).Request with
            {
                Signals = [new("a", SignalKind.Block, Day.At(comingHour), Day.At(comingHour + 1))],
            };
            List<Interval> blocks = [new(Day.At(pastHour), Day.At(pastHour + 2))];

            var steps = Setup.Steps(With(request, unit => unit with { Blocks = [.. blocks] }));

            foreach (var step in steps.Where(step => step.SgReady == SgReady.Blocked))
            {
                Assert.Equal(0, step.HeatKw + step.HotWaterKw);
                var goesOn = blocks[^1].End == step.Time;
                blocks = [.. blocks.SkipLast(goesOn ? 1 : 0), new(goesOn ? blocks[^1].Start : step.Time, step.End)];
            }

            planned += blocks.Count - 2;
            Assert.All(blocks, block => Assert.InRange(block.Duration.TotalHours, 0.25, 2));
            Assert.All(
                blocks.Zip(blocks.Skip(3)),
                pair => Assert.True(pair.Second.Start - pair.First.Start >= Duration.FromDays(1))
            );
            Assert.All(
                blocks.Zip(blocks.Skip(1)).Where(pair => pair.Second.Start != Day.At(comingHour)),
                pair => Assert.True(pair.Second.Start - pair.First.End >= pair.First.Duration)
            );
        }

        Assert.True(planned > 50, $"{planned} blocks");
    }

    [Fact]
    public void No_block_is_planned_until_a_day_has_been_watched()
    {
        var home = Home(HeatPumpControl.SgReady, pump => pump with { PlannedBlocks = true }) with
        {
            Import = DearEvening,
        };

        var steps = Setup.Steps(With(home.Request, unit => unit with { WatchedSince = Day.Start }));

        Assert.InRange(steps.First(step => step.SgReady == SgReady.Blocked).Time, Day.At(24), Day.At(48));
    }

    [Theory]
    [InlineData(21, 0.5, 50, SgReady.Blocked)]
    [InlineData(21, 1.5, 50, SgReady.Normal)]
    [InlineData(20.6, 0, 50, SgReady.Normal)]
    [InlineData(21, 0, 44, SgReady.Normal)]
    [InlineData(20.3, 0, 59, SgReady.Raised)]
    public void A_cool_room_or_a_spent_tank_ends_a_block_for_half_an_hour(
        double roomC,
        double fallK,
        double tankC,
        SgReady state
    )
    {
        var (home, guard) = (Home(HeatPumpControl.SgReady), new OrderGuard());
        SgReady After(int minutes, Setup now, double unbelievedK = 0)
        {
            var situation = new Situation(now.Site, now.Request.State, Wishes.None, []);
            var wanted = new Decision(situation.Resting(), Reason.Plan);
            var readings = new Readings(now.Now)
            {
                Zones = ImmutableDictionary<string, ZoneReadings>.Empty.Add("house", new(now.RoomC - unbelievedK)),
            };
            var balance = new PowerBalance(now.Site, readings, situation, now.OutdoorC);
            var context = new CycleContext(balance, default, Objective.Cost, Duration.FromMinutes(minutes));
            return guard.Apply(Block, wanted, context, now.OutdoorC).State;
        }

        Assert.Equal(state, After(1, home with { RoomC = roomC, TankC = tankC }, fallK));
        Assert.Equal(state, After(29, home));
        Assert.Equal(SgReady.Blocked, After(1, home));
    }

    [Fact]
    public void A_flat_with_warmth_to_spare_is_no_reason_to_lower_the_curve_on_its_neighbour()
    {
        var home = Home(HeatPumpControl.Offset) with { Import = DearEvening, SlabC = 22 };
        var flat = home.Site.Zones[0] with { LossWPerK = 100 };
        var modest = flat with { Name = "modest", Comfort = flat.Comfort with { BelowK = 3 } };

        var steps = (home with { Site = home.Site with { Zones = [flat, modest] } }).Steps();

        Assert.InRange(steps.Min(step => step.Zones[0].RoomC), 20.8, 21.5);
    }

    private static double DearEvening(int hour) => hour is >= 17 and < 21 ? 0.9 : 0.2;

    private static PlanRequest With(PlanRequest request, Func<UnitState, UnitState> change) =>
        request with
        {
            State = request.State with { Unit = change(new UnitState(OwnBehaviour.Expected(request.Site))) },
        };

    private static Setup Home(HeatPumpControl control, Func<HeatPump, HeatPump>? change = null)
    {
        var pump = ExampleSites.FamilyHouse.HeatPump with { Control = control };
        return new()
        {
            Site = ExampleSites.FamilyHouse with { HeatPump = change?.Invoke(pump) ?? pump, Battery = null },
        };
    }
}
