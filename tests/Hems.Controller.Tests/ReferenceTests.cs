using System.Globalization;

namespace Hems.Controller.Tests;

public sealed class ReferenceTests
{
    private static readonly string[] Ideal = ["--plant", "model", "--forecast", "perfect", "--json"];

    /// <summary>The expected figures come from an independent implementation of TAB-Scale 3's model.</summary>
    [TheoryWith(Needs.RealData)]
    [InlineData("north", "comfort", 135.4, 15.3, 25.5)]
    [InlineData("north", "wind", 136.4, 15.3, 15.8)]
    [InlineData("south", "comfort", 116.3, 43.0, 21.2)]
    [InlineData("south", "wind", 114.9, 43.0, 10.0)]
    public void The_flats_reproduce_the_reference(
        string flat,
        string objective,
        double heatKwh,
        double solarKwh,
        double importKwh
    )
    {
        var result = Cli.Run([
            "simulate",
            "--site",
            Repository.File($"config/wolfsbrunn-{flat}.yaml"),
            "--weather",
            Repository.Data("clean/weather-aachen-2022.csv"),
            "--set",
            "site.latitude=50.798",
            "--set",
            "site.longitude=6.024",
            "--set",
            $"control.objective={objective}",
            "--from",
            "2022-01-11T00:00Z",
            "--to",
            "2022-01-21T00:00Z",
            .. Ideal,
        ]);

        Assert.Equal(heatKwh, result["heat_kwh"], 0.03 * heatKwh);
        Assert.Equal(solarKwh, result["solar_gain_kwh"], 0.03 * solarKwh);
        Assert.Equal(importKwh, result["import_outside_surplus_kwh"], 1.0);
    }

    [FactWith(Needs.RealData)]
    public void The_family_house_runs_through_2024_and_every_balance_closes()
    {
        using var folder = new TempFolder();
        var result = Cli.Run([
            "simulate",
            "--site",
            Cli.FamilyHouse,
            "--weather",
            Repository.Data("clean/weather-duesseldorf-2024.csv"),
            "--prices",
            Repository.Data("clean/prices-de-2024.csv"),
            "--household",
            Repository.Data("clean/household-2024.csv"),
            "--trace",
            folder.Path("trace.csv"),
            .. Ideal,
        ]);
        var lines = File.ReadAllLines(folder.Path("trace.csv"));
        var names = lines[0].Split(',');
        var (room, slab, tank, soc, bill) = (21.0, 21.0, 50.0, 0.05, 0.0);
        foreach (var cells in lines.Skip(1).Select(line => line.Split(',')))
        {
            double Of(string name) => double.Parse(cells[Array.IndexOf(names, name)], CultureInfo.InvariantCulture);

            // Each store's gain in kW against its flows, with temperatures at their mean over the step.
            var meanRoom = (room + Of("room_c")) / 2;
            var fromSlab = 0.91 * (((slab + Of("slab_c")) / 2) - meanRoom);
            var flow = Of("battery_kw") - 0.01;
            Assert.Equal(Of("household_kw") + Of("heat_pump_kw") + Of("battery_kw") - Of("pv_kw"), Of("grid_kw"), 1e-5);
            Assert.Equal(
                fromSlab + Of("solar_gain_kw") + 0.4 - (0.15 * (meanRoom - Of("outdoor_c"))),
                9 * (Of("room_c") - room) * 4,
                0.005
            );
            Assert.Equal(Of("heat_kw") - fromSlab, 4.7 * (Of("slab_c") - slab) * 4, 0.005);
            Assert.Equal(
                Of("hot_water_kw") - Of("hot_water_draw_kw") - (0.0025 * (((tank + Of("tank_c")) / 2) - 20)),
                0.4652 * (Of("tank_c") - tank) * 4,
                0.001
            );
            Assert.Equal(flow > 0 ? flow * 0.95 : flow / 0.95, 8 * (Of("soc") - soc) * 4, 1e-4);
            (room, slab, tank, soc) = (Of("room_c"), Of("slab_c"), Of("tank_c"), Of("soc"));
            bill += Of("grid_kw") * Of(Of("grid_kw") > 0 ? "import_price" : "export_price") / 4;
        }

        Assert.Equal((35132, 0, 0), (lines.Length - 1, result["failed_plans"], result["short_cycles"]));

        // A plan is kept for eight steps at most, and an ideal plant mostly stays on its course.
        Assert.InRange(result["plans"], 35132 / 8, 35132 / 2);
        Assert.Equal(bill, result["bill"], 0.01);
    }
}
