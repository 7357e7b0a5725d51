using Hems.Configuration;
using Hems.Model.Buildings;

namespace Hems.Controller.Tests;

public sealed class EquipmentFileTests : IDisposable
{
    private readonly Cli cli = new();

    public void Dispose() => cli.Dispose();

    [Theory]
    [InlineData("apartment-block", "zones.1.name=flat-1", "two zones are named flat-1")]
    [InlineData("apartment-block", "zones.0.walls.0.to=flat2", "Did you mean flat-2")]
    [InlineData("apartment-block", "zones.0.walls.0.to=flat-1", "its own neighbour")]
    [InlineData("apartment-block", "zones.1.walls.0.to=flat-1", "between flat-2 and flat-1 is given twice")]
    [InlineData("apartment-block", "zones.0.walls.0.w_k=4000", "flat-1 is so open")]
    [InlineData("apartment-block", "heat_pump.source=air", "passive cooling needs a ground loop")]
    [InlineData("combined-tank", "zones.0.slab_area_m2=100", "radiators take the place of the slab")]
    [InlineData("combined-tank", "control.season=auto", "radiators cannot cool")]
    [InlineData("combined-tank", "hot_water=null", "needs a tank")]
    [InlineData("family-house", "buffer={volume_l: 500, mixing_w_k: 5}", "Add combined: true")]
    [InlineData("cooling-house", "cooling.max_kw=1", "outside the compressor's range")]
    [InlineData("island-cooling", "cooling.kind=split", "only the heat pump can charge a cold store")]
    [InlineData("island-cooling", "battery=null", "is an island")]
    public void Equipment_that_cannot_work_together_is_refused(string site, string assignment, string message) =>
        Cli.Run("check", "--site", Example(site), "--set", assignment).AssertRefused(message);

    [Fact]
    public void The_block_has_22_flats_and_each_wall_once()
    {
        var site = SiteFile.Load(Example("apartment-block")).Site;

        Assert.Equal((22, 11 + 20), (site.Zones.Count, site.Walls.Count));
        Assert.Contains(new Wall(19, 21, 20), site.Walls);
    }

    [Theory]
    [InlineData("apartment-block", "flat-22.heat_kw")]
    [InlineData("cooling-house", "dew_point_c")]
    [InlineData("combined-tank", "district_kw")]
    [InlineData("island-cooling", "unserved_kw")]
    public void Each_example_gets_a_plan_whose_electricity_adds_up(string site, string column)
    {
        var plan = Cli.Run("plan", "--site", Example(site), "--weather", cli.Weather, "--at", $"{Day.Start}", "--json");

        Assert.All(plan.Json.GetProperty("steps").EnumerateArray(), step =>
        {
            double Kw(string name) => step.GetProperty($"{name}_kw").GetDouble();
            Assert.Equal(Kw("household") + Kw("heat_pump") + Kw("battery") - Kw("pv"), Kw("grid"), 1e-4);
            Assert.True(step.TryGetProperty(column, out _));
        });
    }

    [Fact]
    public void A_plan_on_a_hot_day_cools_under_auto_and_says_so_with_a_negative_heat()
    {
        var plan = Cli.Run([
            "plan",
            "--site",
            Example("cooling-house"),
            "--room",
            "27",
            "--tank",
            "60",
            "--json",
            .. Hot("--at"),
        ]);

        Assert.True(plan.Json.GetProperty("command").GetProperty("heat_pump").GetProperty("heat_kw").GetDouble() < 0);
    }

    [Fact]
    public void A_wider_hysteresis_lets_the_room_get_warmer()
    {
        double WarmKh(string kelvin) =>
            Cli.Run([
                "simulate",
                "--site",
                Example("island-cooling"),
                .. Hot("--from"),
                .. new[] { "--to", "2025-07-19", "--controller", "thermostat", "--hysteresis", kelvin, "--json" },
            ])["warm_kh"];

        Assert.True(WarmKh("2") > 2 * WarmKh("0.5"));
    }

    [FactWith(Needs.RealData)]
    public void In_an_Italian_July_the_planner_imports_a_quarter_less_for_cooling_than_a_thermostat_and_is_no_warmer()
    {
        string[] july = ["--from", "2025-07-01", "--to", "2025-07-21", "--json"];
        var weather = Repository.Data("downloads/pvgis_tmy_45.000_8.000_2005_2023.csv");
        Outcome Under(string controller) =>
            Cli.Run([
                "simulate",
                "--site",
                Example("cooling-house"),
                "--weather",
                weather,
                "--controller",
                controller,
                .. july,
            ]);

        var (planned, rule) = (Under("mpc"), Under("thermostat"));

        Assert.InRange(planned["cooling_import_kwh"], 0, 0.75 * rule["cooling_import_kwh"]);
        Assert.InRange(planned["warm_kh"], 0, rule["warm_kh"]);
        Assert.Equal(0, planned["below_dew_point_kh"]);
    }

    private static string Example(string name) => Repository.File($"config/{name}.yaml");

    private static string[] Hot(string option) =>
        ["--weather", Repository.File("config/weather/generated-hot-dry-summer.csv"), option, "2025-07-15T08:00Z"];
}
