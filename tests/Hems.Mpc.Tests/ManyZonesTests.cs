using Hems.Model.Buildings;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc.Planning;
using Hems.Oracles;
using Hems.Solver;

namespace Hems.Mpc.Tests;

public sealed class ManyZonesTests
{
    private static readonly Zone Flat = new()
    {
        Name = "flat",
        RoomCapacityKwhPerK = 6.92,
        SlabCapacityKwhPerK = 7.18,
        SlabToRoomWPerK = 366,
        WaterToSlabWPerK = 478,
        LossWPerK = 26.86,
    };

    [Theory]
    [InlineData(2, 4.0)]
    [InlineData(2, null)]
    [InlineData(9, null)]
    public void Identical_flats_on_an_ample_heat_pump_each_get_the_single_flats_plan(int count, double? constantCop)
    {
        var pump = new HeatPump
        {
            MaxHeatKw = 200,
            MinLoad = 0,
            ConstantCop = constantCop,
        };
        IReadOnlyList<Step> Plan(int flats) =>
            (
                Block(pump, [.. Enumerable.Repeat(Flat, flats)]) with
                {
                    Import = hour => 0.2 + (0.01 * hour),
                    SlabC = 22,
                }
            ).Steps();

        var (single, all) = (Plan(1), Plan(count));

        Assert.InRange(single.Kwh(step => step.HeatKw), 10, 60);
        Assert.All(single.Zip(all), pair => Assert.All(pair.Second.Zones, zone =>
            {
                Assert.Equal(pair.First.Zones[0].RoomC, zone.RoomC, 0.002);
                Assert.Equal(pair.First.HeatKw, zone.HeatKw, 0.02);
            }));
    }

    [Fact]
    public void When_heat_is_short_a_small_and_a_large_flat_lack_the_same_kelvins()
    {
        // Both need 150 W/K × 21 K = 3.15 kW, and get 2.4 kW. That holds 16 °C, where they start.
        Zone Sized(double size) =>
            Flat with
            {
                RoomCapacityKwhPerK = 3 * size,
                SlabCapacityKwhPerK = size,
                SlabToRoomWPerK = 400 * size,
                WaterToSlabWPerK = 500 * size,
                LossWPerK = 50 * size,
            };
        var setup = Block(new HeatPump { MaxHeatKw = 2.4 }, Sized(1), Sized(2)) with
        {
            RoomC = 16,
            SlabC = 18,
            OutdoorC = 0,
        };

        Assert.All(setup.Steps().During(0, 36), step =>
        {
            Assert.Equal(2.4, step.HeatKw, 0.01);
            Assert.All(step.Zones, zone => Assert.Equal(16, zone.RoomC, 0.1));
        });
    }

    [Fact]
    public void A_warm_flat_heats_its_neighbour_through_the_wall()
    {
        var setup = Block(
                new HeatPump { MaxHeatKw = 5, MinLoad = 0 },
                Flat with
                {
                    Comfort = new Comfort { SetpointC = 24 },
                    RoomCapacityKwhPerK = 0.5,
                    SlabCapacityKwhPerK = 0.2,
                },
                Flat with
                {
                    Comfort = new Comfort { SetpointC = 20 },
                    RoomCapacityKwhPerK = 0.5,
                    SlabCapacityKwhPerK = 0.2,
                }
            )
            .With(Objective.Comfort);

        var settled = (setup with { Site = setup.Site with { Walls = [new Wall(0, 1, 50)] } })
            .Steps()
            .During(30, 31)
            .Single();

        Assert.Equal((0.02686 * 21) + (0.05 * 4), settled.Zones[0].HeatKw, 0.01);
        Assert.Equal((0.02686 * 17) - (0.05 * 4), settled.Zones[1].HeatKw, 0.01);
    }

    [Fact]
    public void A_blocks_programme_has_the_optimum_that_HiGHS_finds()
    {
        var setup = Block(
            new HeatPump { MaxHeatKw = 12 },
            [.. Enumerable.Range(0, 10).Select(i => Flat with { LossWPerK = 20 + (3 * i) })]
        );
        var site = setup.Site with
        {
            Walls = [.. Enumerable.Range(0, 9).Select(i => new Wall(i, i + 1, 30)), new Wall(0, 7, 10)],
            Control = new ControlSettings { HorizonHours = 12 },
        };
        var planner = new Planner();
        planner.Plan((setup with { Site = site, SlabC = 21 }).Request);
        var linear = PiecewiseLinear.Of(planner.Program);

        Assert.Equal(Highs.Solve(linear, seconds: 60).Objective, new QpSolver().Solve(linear).Objective, 1e-4);
    }

    [Fact]
    public void Random_equipment_always_gets_a_verified_plan_that_meets_the_optimality_conditions()
    {
        var planner = new Planner();
        for (var seed = 0; seed < 120; seed++)
        {
            var plan = planner.Plan(RandomRequests.DrawEquipped(seed));
            Assert.True(plan.Status == PlanStatus.Optimal, $"seed {seed}: {plan.Failure}");
            var optimality = Optimality.Of(planner.Program, new QpSolver().Solve(planner.Program, 1e-6));
            Assert.True(optimality is { Infeasibility: < 1e-3, Gap: < 1e-3 }, $"seed {seed}: {optimality}");
        }
    }

    /// <summary>A draw far beyond a tiny tank, and a cold room whose slab is too warm for any heat.</summary>
    [Theory]
    [InlineData(636)]
    [InlineData(3444)]
    public void Extreme_sites_get_a_plan(int seed) =>
        Assert.Null(new Planner().Plan(RandomRequests.DrawAny(seed)).Failure);

    private static Setup Block(HeatPump pump, params Zone[] zones) =>
        new()
        {
            Site = ExampleSites.FamilyHouse with
            {
                Control = new() { Learning = false },
                Zones = [.. zones.Select((zone, i) => zone with { Name = $"flat-{i}" })],
                HeatPump = pump,
                HotWater = null,
                Battery = null,
                Grid = new(),
            },
        };
}
