using Hems.Model.Heating;
using Hems.Simulation.Plants;
using Hems.Simulation.Plants.Detailed;
using Hems.Simulation.Plants.Units;

namespace Hems.Simulation.Tests;

public sealed class CertifiedUnitTests
{
    private const double Minute = 1.0 / 60;
    private const string OnOff = "alpha-innotec-lwd-70a";

    public static TheoryData<string> Units => [.. CertifiedUnits.All.Select(unit => unit.Name)];

    [Theory]
    [MemberData(nameof(Units))]
    public void Far_from_its_test_points_a_unit_stays_physical(string name)
    {
        var unit = CertifiedUnits.Find(name)!;
        var (coldestC, warmestC) = unit.Source == HeatSource.Air ? (-20, 35) : (-10, 25);
        for (var sourceC = coldestC; sourceC <= warmestC; sourceC++)
        {
            for (var flowC = 22; flowC <= 75; flowC++)
            {
                var leastKw = unit.LeastKw(sourceC, flowC);
                var mostKw = unit.MostKw(sourceC, flowC);
                Assert.InRange(mostKw / unit.RatedKw, 0.25, 2);
                Assert.InRange(leastKw / mostKw, 0.1, 1);
                Assert.True(unit.MostKw(sourceC + 1, flowC) >= mostKw);
                var drawnKw = 0.0;
                for (var step = 0; step <= 5; step++)
                {
                    var heatKw = double.Lerp(leastKw, mostKw, step / 5.0);
                    var cop = unit.Cop(sourceC, flowC, heatKw);
                    var carnot = (flowC + 273.15) / Math.Max(12, flowC - Math.Min(20, sourceC));
                    Assert.InRange(cop, Math.Max(1, 0.2 * carnot), Math.Min(11, 0.65 * carnot));
                    Assert.True(heatKw / cop >= drawnKw - 1e-9);
                    drawnKw = heatKw / cop;
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Units))]
    public void A_greater_lift_always_costs_more(string name)
    {
        var unit = CertifiedUnits.Find(name)!;
        double Cop(double sourceC, double flowC) => unit.Cop(sourceC, flowC, unit.MostKw(sourceC, flowC));
        for (var sourceC = -20; sourceC < 20; sourceC++)
        {
            for (var flowC = Math.Max(22, sourceC + 13); flowC <= 65; flowC++)
            {
                Assert.True(Cop(sourceC, flowC + 1) < Cop(sourceC, flowC));
                Assert.True(Cop(sourceC + 1, flowC) > Cop(sourceC, flowC));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Units))]
    public void It_has_the_sites_output_and_the_stated_least_load_at_the_rated_point(string name)
    {
        var pump = Pump(name);
        double HeatKw(double askedKw) => Run(name, new(Duty.Space, askedKw), pump.Rated.SourceC)[^1].HeatKw;

        Assert.Equal(9.3, HeatKw(100), 1e-6);
        Assert.Equal(pump.MinLoad, HeatKw(0) / 9.3, 0.005);
    }

    [Theory]
    [InlineData("vaillant-vwl-55-6")]
    [InlineData("panasonic-mdc05j")]
    [InlineData("nibe-s1155-6")]
    public void A_modulating_unit_draws_the_power_that_is_asked_and_keeps_a_limit(string name)
    {
        var limited = Run(name, new(Duty.Space, 100) { LimitKw = 1.5 }, 7, flowKPerKw: 1)[^1];

        Assert.Equal(1.2, Run(name, new(Duty.Space, ElectricKw: 1.2), 7, flowKPerKw: 1)[^1].ElectricKw, 0.001);
        Assert.InRange(limited.ElectricKw, 1.499, 1.5);
    }

    [Fact]
    public void The_on_off_unit_gives_its_full_output_whatever_is_asked()
    {
        var full = Run(OnOff, new(Duty.Space, 100), 10)[^1];

        Assert.Equal(full, Run(OnOff, new(Duty.Space, 1), 10)[^1]);
        Assert.Equal(full, Run(OnOff, new(Duty.Space, ElectricKw: 0.3), 10)[^1]);
        Assert.Equal(full, Run(OnOff, new(Duty.Space, 1) { LimitKw = 0.3 }, 10)[^1]);
    }

    [Theory]
    [MemberData(nameof(Units))]
    public void Air_units_defrost_and_that_is_not_taken_from_their_certified_mean(string name)
    {
        var unit = CertifiedUnits.Find(name)!;
        var day = Run(name, new(Duty.Space, 100), 2);
        var mostKw = unit.MostKw(2, 35);

        Assert.Equal(unit.Source == HeatSource.Air, day.Exists(minute => minute.HeatKw < 0));
        var cop = day.Sum(minute => minute.HeatKw) / day.Sum(minute => minute.ElectricKw);
        Assert.Equal(1, cop / unit.Cop(2, 35, mostKw), 0.01);
    }

    [Fact]
    public void A_unit_draws_more_between_runs_than_after_a_day_without_heating()
    {
        var unit = CertifiedUnits.Find("panasonic-mdc05j")!;
        var machine = new Machine(Pump(unit.Name) with { MaxHeatKw = unit.RatedKw }, Minute, unit: unit);
        machine.Run(new(Duty.Space, 3), 10, 30, 0);
        var idle = Enumerable.Range(0, 1500).Select(_ => machine.Run(default, 10, 30, 0).ElectricKw).ToList();

        Assert.Equal(0.054, idle[60], 1e-9);
        Assert.Equal(0.020, idle[^1], 1e-9);
    }

    [Theory]
    [MemberData(nameof(Units))]
    public void The_tuned_heating_curve_keeps_the_house_warm_and_the_taps_hot(string name)
    {
        var scenario = Scenarios.March().WithUnit(CertifiedUnits.Find(name)!);
        var result = ClosedLoop.Run(scenario with { Controller = ControllerKind.HeatingCurve });

        Assert.InRange(result.ColdKh, 0, CurveTuning.AllowedColdKh(scenario));
        Assert.InRange(result.PerformanceFactor!.Value, 2.8, 6);
        Assert.Equal(0, result.HotWaterShortfallKwh, 0.01);
    }

    private static HeatPump Pump(string name) => CertifiedUnits.Find(name)!.Describe(ExampleSites.FamilyHouse.HeatPump);

    private static List<MachineOutput> Run(string name, Demand demand, double sourceC, double flowKPerKw = 0)
    {
        var machine = new Machine(Pump(name) with { GroundC = sourceC }, Minute, unit: CertifiedUnits.Find(name));
        return [.. Enumerable.Range(0, 1440).Select(_ => machine.Run(demand, sourceC, 35, flowKPerKw))];
    }
}
