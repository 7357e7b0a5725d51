using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Mpc.Estimation;
using Hems.Mpc.Safety;

namespace Hems.Mpc.Tests;

/// <summary>The heat that is taken from the heat pump's electricity and its flow.</summary>
public sealed class UnmeteredHeatTests
{
    private const double Minute = 1.0 / 60;

    private static readonly Site House = ExampleSites.FamilyHouse;

    [Fact]
    public void In_frost_what_the_compressor_cannot_draw_gives_its_own_heat_and_no_more()
    {
        double HeatKw(double drawnKw) => Split(House, Drawing(drawnKw, flowC: 33), outdoorC: -12).HeatKw;

        Assert.Equal(2, HeatKw(8) - HeatKw(6), 9);
        Assert.True(HeatKw(1.5) - HeatKw(0.5) > 2);
    }

    [Theory]
    [InlineData(42, true)]
    [InlineData(32, false)]
    public void A_flow_that_no_floor_gets_is_the_tanks_although_its_sensor_is_hotter(double flowC, bool toTank) =>
        Assert.Equal(toTank, Split(House, Drawing(1.2, flowC), outdoorC: 3).HotWaterKw > 0);

    [Theory]
    [InlineData(40, false)]
    [InlineData(50, true)]
    public void Hot_radiators_that_were_ordered_are_no_run_for_a_tank_that_is_warm_enough(double askedC, bool toTank)
    {
        var site = House with { Zones = [ExampleSites.WithRadiators(House.Zones[0])] };
        var asked = new HeatPumpCommand(SgReady.Normal) { HeatKw = 8, HotWaterKw = 0, TankC = askedC };

        Assert.Equal(toTank, Split(site, Drawing(3, flowC: 52), outdoorC: 3, asked).HotWaterKw > 0);
    }

    [Theory]
    [InlineData(2, 2, 4)]
    [InlineData(10, 2, 0)]
    [InlineData(2, 0.6, 0)]
    public void A_flow_that_falls_further_than_the_draw_explains_is_a_defrost(double outdoorC, double kw, int minutes)
    {
        var (watch, circuit) = (new DefrostWatch(House.HeatPump), Circuit.Of(House, cools: false));
        var steady = Drawing(2, flowC: 31);
        var fallen = Drawing(kw, flowC: 26);
        Readings[] course = [steady, steady, fallen, fallen, fallen, fallen, steady, steady];

        var heats = course.Select(now =>
            watch.Correct(Split(House, now, outdoorC), circuit, now.FlowC, outdoorC, Minute)
        );

        Assert.Equal(minutes, heats.Count(heat => heat.HeatKw < 0));
    }

    [Theory]
    [InlineData(30, 2, true)]
    [InlineData(7, 0.2, false)] // The meter for electricity reads low.
    [InlineData(21, 6, false)] // The rating is too low.
    public void A_heat_meter_is_left_out_when_it_passes_both_rating_and_draw(double heatKw, double kw, bool isLeftOut)
    {
        var watch = new HighMeterWatch();
        Readings After(int minutes, Readings readings) =>
            Enumerable.Range(0, minutes).Select(_ => watch.Check(readings, House.HeatPump, Minute, 0)).ToList()[^1];

        Assert.Equal(isLeftOut, After(12, Drawing(kw, flowC: 31) with { HeatKw = heatKw }).HeatKw is null);
        Assert.Equal(7, After(62, Drawing(2, flowC: 31) with { HeatKw = 7 }).HeatKw);
    }

    private static Readings Drawing(double kw, double flowC) =>
        new(Day.At(0.1))
        {
            HeatPumpKw = kw,
            FlowC = flowC,
            TankC = 48,
        };

    private static HeatSplit Split(Site site, Readings readings, double outdoorC, HeatPumpCommand? asked = null)
    {
        var before = new Setup { Site = site, SlabC = 24 }.Request.State;
        return HeatSplit.Of(site, readings, asked ?? HeatPumpCommand.HandsOff, before, outdoorC);
    }
}
