using System.Diagnostics;
using System.Text.Json;
using Hems.Controller.Commands;
using Hems.Controller.Prompts;
using Hems.Forecast;
using Hems.Simulation;
using Hems.Simulation.Plants.Detailed;
using Hems.Testing;
using NodaTime;

namespace Hems.Benchmarks;

/// <summary><c>hems fit</c> on logs of the detailed plant, from a site file that is wrong by a factor of 2.</summary>
internal static class FitAccuracy
{
    private static readonly Instant[] Starts =
    [
        Instant.FromUtc(2024, 1, 8, 0, 0),
        Instant.FromUtc(2024, 2, 1, 0, 0),
        Instant.FromUtc(2024, 11, 25, 0, 0),
    ];

    public static bool Run(int seeds)
    {
        using var folder = new TempFolder();
        foreach (var heat in new[] { "heat_kw", "heat_pump_kw" })
        {
            var fits = Enumerable.Range(1, seeds).Select(seed => Fit(folder, seed, 21, heat)).ToList();
            Console.WriteLine(
                $"from {heat}: the loss {fits.Min(fit => fit.Off):+0.0%;-0.0%} to {fits.Max(fit => fit.Off):+0.0%;-0.0%} off; "
                    + $"24 h errors of {string.Join(", ", fits.Select(fit => $"{fit.ErrorK:0.000}"))} K, mean "
                    + $"{fits.Average(fit => fit.ErrorK):0.00}"
            );
        }

        Console.WriteLine($"a fit on 60 days of quarter hours: {Fit(folder, 3, 60, "heat_kw").Seconds:0.00} s");
        return true;
    }

    private static (double Off, double ErrorK, double Seconds) Fit(TempFolder folder, int seed, int days, string heat)
    {
        var (start, year, factor) = (Starts[seed % 3], RealYear.Scenario, seed % 2 == 0 ? 2 : 0.5);
        var scenario = year with
        {
            Site = year.Site with { Control = year.Site.Control with { Learning = false } },
            Period = new(start, start + Duration.FromDays(days)),
            Seed = seed,
        };
        var (rows, noise) = (new List<string> { $"time,room_c,outdoor_c,{heat},ghi_w_m2" }, new Random(seed));
        ClosedLoop.Run(scenario, trace =>
        {
            var step = trace.Step;
            var (roomC, kw) = (
                step.Zones[0].RoomC + (0.17 * (noise.NextDouble() - 0.5)),
                heat == "heat_kw" ? step.HeatKw : step.HeatPumpKw
            );
            rows.Add(
                $"{step.Time},{roomC:0.0},{step.OutdoorC:0.0},{kw:0.00},{year.Recording.Weather.GhiWM2!.Mean(step.Time, step.End - step.Time):0}"
            );
        });
        string[] wrong =
        [
            $"loss_w_k={150 * factor}",
            $"room_capacity_kwh_k={9 / factor}",
            $"slab_capacity_kwh_k={4.7 * factor}",
        ];
        string[] line =
        [
            "fit",
            "--json",
            "--log",
            folder.Write("log.csv", string.Join('\n', rows)),
            "--site",
            Repository.File("config/family-house.yaml"),
            .. wrong.SelectMany(set => new[] { "--set", $"zones.0.{set}" }),
        ];
        using var output = new StringWriter();
        var watch = Stopwatch.StartNew();
        CommandLine.RunAsync(line, new Terminal(TextReader.Null, output, Console.Error)).Wait();
        var (seconds, fit) = (watch.Elapsed.TotalSeconds, JsonElement.Parse($"{output}"));
        var truth = new DetailedPlant(
            scenario,
            new Conditions(scenario.Site, scenario.Recording, scenario.Period),
            0
        ).House;
        return (
            (fit.GetProperty("parameters").GetProperty("loss_w_k").GetDouble() / truth.LossWPerK) - 1,
            fit.GetProperty("rmse_k").GetProperty("24h").GetDouble(),
            seconds
        );
    }
}
