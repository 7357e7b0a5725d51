using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Guards;

namespace Hems.Mpc.Tests;

public sealed class HeatPumpPlanTests
{
    private static readonly Site Bare = ExampleSites.FamilyHouse with
    {
        Battery = null,
        HotWater = null,
        Control = new(),
    };

    [Theory]
    [InlineData(0, 2.7, 4)]
    [InlineData(1.2, 8.5, 9.4)]
    public void A_large_fixed_draw_makes_runs_short_and_strong(double runningKw, double leastKw, double mostKw)
    {
        var steps = new Setup { Site = With(Bare.HeatPump with { RunningKw = runningKw }) }
            .Steps()
            .During(0, 36);

        Assert.InRange(steps.Where(step => step.HeatKw > 0).Average(step => step.HeatKw), leastKw, mostKw);
    }

    [Fact]
    public void A_plan_counts_the_fixed_draw_in_runs_and_the_standby_between_them()
    {
        var pump = Bare.HeatPump with { ConstantCop = 4, RunningKw = 0.3, StandbyKw = 0.02 };

        var steps = new Setup { Site = With(pump), OutdoorC = 8 }.Steps();

        Assert.Contains(steps, step => step.HeatKw == 0);
        Assert.All(
            steps,
            step => Assert.Equal(step.HeatKw > 0 ? 0.3 + (step.HeatKw / 4) : 0.02, step.HeatPumpKw, 1e-3)
        );
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(3, 4.55)]
    public void In_frost_the_compressor_gives_less_and_the_backup_heater_the_rest(double backupKw, double heatKw)
    {
        // 5 kW at 2 °C are 3 kW at -12 °C, where the house needs 150 W/K × 33 K less 400 W.
        var pump = new HeatPump
        {
            MaxHeatKw = 5,
            ConstantCop = 3,
            Capacity = new CapacityLine(1, 0.4 / 14),
            BackupHeaterKw = backupKw,
        };

        var steps = new Setup
        {
            Site = With(pump),
            OutdoorC = -12,
            SlabC = 26,
        }
            .Steps()
            .During(6, 30)
            .ToList();

        Assert.Equal(heatKw, steps.Kwh(step => step.HeatKw) / 24, 0.1);
        Assert.Equal(1 + (heatKw - 3), steps.Kwh(step => step.HeatPumpKw) / 24, 0.1);
    }

    [Fact]
    public void A_unit_that_only_runs_or_rests_gives_what_the_weather_allows()
    {
        var pump = Bare.HeatPump with { MinLoad = 1, Capacity = new CapacityLine(1, 0.025) };

        var steps = new Setup { Site = With(pump), OutdoorC = -6 }.Steps();

        Assert.All(steps.Where(step => step.HeatKw > 0), step => Assert.Equal(0.8 * 9.3, step.HeatKw, 0.01));
        Assert.All(steps, step => Assert.InRange(step.Zones[0].RoomC, 20.7, 23));
    }

    [Fact]
    public void The_tank_is_heated_within_a_run_for_the_rooms()
    {
        var site = Bare with { HotWater = ExampleSites.FamilyHouse.HotWater };

        var steps = new Setup
        {
            Site = site,
            OutdoorC = 11,
            SlabC = 22,
        }.Steps();

        var alone = steps.Index().Where(each => each.Item is { HotWaterKw: > 0, HeatKw: 0 }).Select(each => each.Index);
        bool Runs(int k) => steps.ElementAtOrDefault(k) is { HeatKw: > 0 } or { HotWaterKw: > 0 };
        Assert.True(steps.Kwh(step => step.HotWaterKw) > 10);
        Assert.All(alone, k => Assert.True(Runs(k - 1) || Runs(k + 1)));
    }

    [Theory]
    [InlineData(true, 9.3, 1.3 * 9.3)]
    [InlineData(true, 8, 8)]
    [InlineData(false, 9.3, 9.3)]
    public void A_site_that_learns_asks_for_more_at_full_load(bool learns, double plannedKw, double askedKw)
    {
        var request = new Setup { Site = Bare with { Control = new() { Learning = learns } } }.Request;
        var situation = new Situation(request.Site, request.State, Wishes.None, []);
        var planned = situation.Running(plannedKw, 0, outdoorC: 3);

        var asked = FullLoad.Apply(new Decision(planned, Reason.Plan), situation, outdoorC: 3).Command;

        Assert.Equal(askedKw, asked.HeatKw!.Value, 1e-9);
        Assert.Equal(planned.FlowC, asked.FlowC);
    }

    private static Site With(HeatPump pump) => Bare with { HeatPump = pump };
}
