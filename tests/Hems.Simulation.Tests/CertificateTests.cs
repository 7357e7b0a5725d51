using System.Globalization;
using Hems.Simulation.Plants;
using Hems.Simulation.Plants.Detailed;
using Hems.Simulation.Plants.Units;

namespace Hems.Simulation.Tests;

/// <summary>Each unit against the figures that its maker has declared.</summary>
public sealed class CertificateTests
{
    private const double Minute = 1.0 / 60;

    public static TheoryData<string> Units => CertifiedUnitTests.Units;

    [TheoryWith(Needs.RealData)]
    [InlineData("vaillant-vwl-55-6", 0.05)]
    [InlineData("panasonic-mdc05j", 0.06)]
    [InlineData("alpha-innotec-lwd-70a", 0.05)]
    [InlineData("nibe-s1155-6", 0.03)]
    public void On_a_test_stand_the_machine_gives_the_certified_heat_and_cop_with_its_defrosts(string name, double error)
    {
        var unit = CertifiedUnits.Find(name)!;
        var errors = new List<double>();
        foreach (var point in Rows("unit-points.csv", name))
        {
            var sourceC = Number(point["source_c"]);
            var heatKw = Number(point["heat_kw"]);
            var machine = OwnSize(unit, sourceC);
            var day = Enumerable
                .Range(0, 2 * 1440)
                .Select(_ => machine.Run(new Demand(Duty.Space, heatKw), sourceC, Number(point["flow_c"]), 0))
                .ToList();

            Assert.Equal(1, day.Average(minute => minute.HeatKw) / heatKw, unit.LeastHeatKw is null ? 0.1 : 0.04);
            var cop = day.Sum(minute => minute.HeatKw) / day.Sum(minute => minute.ElectricKw);
            errors.Add((Number(point["cop"]) / cop) - 1);
        }

        Assert.Equal(12, errors.Count);
        Assert.InRange(Math.Sqrt(errors.Average(each => each * each)), 0, error);
        Assert.InRange(errors.Average(), -0.01, 0.01);
        Assert.InRange(errors.Max(Math.Abs), 0, 0.11);
    }

    [TheoryWith(Needs.RealData)]
    [MemberData(nameof(Units))]
    public void The_rated_point_and_the_idle_draws_are_the_declared_ones(string name)
    {
        var unit = CertifiedUnits.Find(name)!;
        var facts = Assert.Single(Rows("units.csv", name));
        var rated = Rows("unit-points.csv", name).Single(point => point["point"] == "rated-35");

        Assert.Equal(new(Number(rated["cop"]), Number(rated["source_c"]), Number(rated["flow_c"])), unit.Rated);
        Assert.Equal(facts["source"], unit.Source.ToString(), ignoreCase: true);
        Assert.Equal(facts["control"] == "on-off", unit.LeastHeatKw is null);
        Assert.Equal(Number(facts["thermostat_off_w"]), 1000 * unit.ThermostatOffKw, 1e-9);
        Assert.Equal(Number(facts["standby_w"]), 1000 * unit.StandbyKw, 1e-9);
        Assert.Equal(Number(facts["crankcase_w"]), 1000 * unit.CrankcaseKw, 1e-9);
    }

    /// <summary>EN 14825 takes the coefficient as one less the draw between runs over the draw in them.</summary>
    [TheoryWith(Needs.RealData)]
    [MemberData(nameof(Units))]
    public void The_draw_between_runs_is_the_certified_cycling_loss(string name)
    {
        var unit = CertifiedUnits.Find(name)!;
        Assert.All(
            Rows("unit-points.csv", name).Where(point => point["cdh"] != ""),
            point => Assert.Equal(Number(point["cdh"]), 1 - (unit.ThermostatOffKw / Number(point["heat_pump_kw"])), 0.035)
        );
    }

    private static Machine OwnSize(CertifiedUnit unit, double groundC)
    {
        var pump = unit.Describe(ExampleSites.FamilyHouse.HeatPump) with { MaxHeatKw = unit.RatedKw, GroundC = groundC };
        return new Machine(pump, Minute, unit: unit);
    }

    private static IEnumerable<Dictionary<string, string>> Rows(string file, string unit)
    {
        var lines = File.ReadAllLines(Repository.Data($"equipment/{file}"));
        return lines
            .Skip(1)
            .Select(line => lines[0].Split(',').Zip(line.Split(',')).ToDictionary())
            .Where(row => row["unit"] == unit);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
