using Hems.Configuration;
using Hems.Model.Heating;

namespace Hems.Controller.Tests;

public sealed class HeatPumpKeyTests
{
    private const string Sheet =
        "{source_c: -7, flow_c: 35, heat_kw: 6.2, cop: 2.8}, {source_c: 2, flow_c: 35, heat_kw: 8, cop: 3.6}, "
        + "{source_c: 7, flow_c: 35, heat_kw: 9, cop: 4.5}, {source_c: 7, flow_c: 55, heat_kw: 9, cop: 2.9}";

    [Fact]
    public void Points_alone_give_the_capacity_and_the_COP()
    {
        var pump = Read($"{{points: [{Sheet}]}}");

        Assert.Equal(8, pump.MaxHeatKw, 0.05);
        Assert.Equal(6.2, pump.MostHeatKw(-7), 0.1);
        Assert.Equal(2.8, pump.Cop(-7, 35), 0.12);
        Assert.Equal(4.5, pump.Cop(7, 35), 0.15);
        Assert.Equal(2.9, pump.Cop(7, 55), 0.12);
        Assert.Equal(0, pump.RunningKw);
    }

    [Fact]
    public void A_worse_point_at_part_load_gives_a_fixed_draw()
    {
        // 2 kW of electricity for 9 kW of heat, and 0.9 for 3, lie on a line that starts at 0.35.
        var pump = Read($"{{points: [{Sheet}, {{source_c: 7, flow_c: 35, heat_kw: 3, cop: 3.333, load: 0.33}}]}}");

        Assert.Equal(0.35, pump.RunningKw, 0.08);
    }

    [Fact]
    public void Points_without_their_loads_keep_the_capacity_from_falling_below_them()
    {
        var pump = Read(
            "{max_heat_kw: 5, points: [{source_c: -10, flow_c: 35, heat_kw: 4.4, cop: 2.5}, "
                + "{source_c: 7, flow_c: 27, heat_kw: 2.3, cop: 6.4}]}"
        );

        Assert.Equal(4.4, pump.MostHeatKw(-10), 1e-9);
        Assert.Equal(5, pump.MostHeatKw(2));
    }

    [Fact]
    public void Figures_that_are_given_stand()
    {
        var pump = Read(
            $"{{max_heat_kw: 7, running_kw: 0.12, standby_kw: 0.015, backup_heater_kw: 6, points: [{Sheet}]}}"
        );

        Assert.Equal((7, 0.12, 0.015, 6), (pump.MostHeatKw(2), pump.RunningKw, pump.StandbyKw, pump.BackupHeaterKw));
    }

    [Fact]
    public void The_rated_COP_includes_the_fixed_draw() =>
        Assert.Equal(
            2,
            Read("{max_heat_kw: 8, running_kw: 0.4, rated: {cop: 4, source_c: 2, flow_c: 35}}").ElectricKw(8, 2, 35),
            1e-9
        );

    [Theory]
    [InlineData("{max_heat_kw: 8, running_kw: 120}", "running_kw is 120; .* Is it in W")]
    [InlineData("{max_heat_kw: 8, running_kw: 2}", "running_kw is most of the 2.29 kW")]
    [InlineData("{points: [{source_c: 7, flow_c: 35, cop: 4}]}", "has no heat_kw")]
    [InlineData("{points: []}", "has no max_heat_kw")]
    [InlineData(
        "{points: [{source_c: -7, flow_c: 35, heat_kw: 7, cop: 3}, {source_c: 7, flow_c: 35, heat_kw: 3, cop: 5}]}",
        "less heat as the source gets warmer.* Give each of those its load"
    )]
    [InlineData(
        $"{{points: [{Sheet}, {{source_c: 2, flow_c: 35, heat_kw: 8, cop: 8.1}}]}}",
        "the point at 2 and 35 °C has a COP of 8.1"
    )]
    [InlineData("{points: [{source_c: -7, flow_c: 55, heat_kw: 7, cop: 12}]}", "no machine reaches 5.3")]
    [InlineData($"{{max_heat_kw: 86, points: [{Sheet}]}}", "max_heat_kw is 86, where the points give 8.0")]
    [InlineData($"{{running_kw: 2.5, points: [{Sheet}]}}", "running_kw is most of the 2.0 kW")]
    [InlineData(
        $"{{points: [{Sheet}, {{source_c: 2, flow_c: 30, heat_kw: 2.7, cop: 4.6}}]}}",
        "at 2 and 30 °C has 2.7 kW"
    )]
    public void A_slip_gets_one_message(string pump, string message) =>
        Cli.Run("check", "--site", Cli.FamilyHouse, "--set", $"heat_pump={pump}").AssertRefused(message);

    private static HeatPump Read(string pump) => SiteFile.Load(Cli.FamilyHouse, [$"heat_pump={pump}"]).Site.HeatPump;
}
