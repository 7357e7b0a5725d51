using System.Diagnostics;
using Hems.Configuration;
using Hems.Forecast;
using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc.Planning;
using Hems.Oracles;
using Hems.Testing;
using NodaTime;

namespace Hems.Benchmarks;

/// <summary>Whole plans for the block of flats at 192 steps, beside HiGHS on the linear form of one of their programmes.</summary>
internal static class BlockSpeed
{
    private const int HighsSeconds = 15;

    public static bool Run(int count)
    {
        var block = SiteFile.Load(Repository.File("config/apartment-block.yaml"), ["control.fine_hours=48"]).Site;
        Console.WriteLine(
            "| Flats | Season | Median s | Worst s | A new planner's first, worst s | HiGHS, one programme, s |"
        );
        Console.WriteLine("|---|---|---|---|---|---|");
        var solved = true;
        foreach (
            var (site, cools) in new[] { (block, false), (block, true), (Twice(block), false), (Twice(block), true) }
        )
        {
            var (first, later, planner) = (new List<double>(), new List<double>(), new Planner());
            foreach (var request in Enumerable.Range(0, count).Select(i => Request(site, cools, i)))
            {
                planner = new Planner();
                var plan = Timed(planner, request, first);
                solved &= Timed(planner, request with { Previous = plan }, later).Status == PlanStatus.Optimal;
            }

            var highs = Highs.Solve(PiecewiseLinear.Of(planner.Program), HighsSeconds).Time.TotalSeconds;
            Console.WriteLine(
                $"| {site.Zones.Count} | {(cools ? "cooling" : "heating")} | {later.Median():0.00} | {later.Max():0.00} "
                    + $"| {first.Max():0.00} | {(highs >= HighsSeconds ? $"over {HighsSeconds}" : $"{highs:0.0}")} |"
            );
        }

        return solved;
    }

    private static Plan Timed(Planner planner, PlanRequest request, List<double> seconds)
    {
        var started = Stopwatch.GetTimestamp();
        var plan = planner.Plan(request);
        seconds.Add(Stopwatch.GetElapsedTime(started).TotalSeconds);
        return plan;
    }

    /// <summary>Days from January or from mid-June on, with no two flats at the same temperature.</summary>
    private static PlanRequest Request(Site site, bool cools, int index)
    {
        var (now, random) = (
            Instant.FromUtc(2024, cools ? 6 : 1, 15, 0, 0) + Duration.FromHours(245 * index),
            new Random(index)
        );
        var roomsC = site.Zones.Select(_ => (cools ? 25 : 21.7) + random.NextDouble());
        var state = new HomeState
        {
            Time = now,
            Cools = cools,
            DewPointC = 14,
            Zones = [.. roomsC.Select(roomC => new ZoneState(new ZoneTemperatures(roomC, roomC + (cools ? 0 : 1))))],
            TankC = 50,
            Soc = 0.3,
        };
        return new PlanRequest(
            site,
            state,
            new Conditions(site, RealYear.Scenario.Recording, new Interval(now, now)).At(now)
        );
    }

    /// <summary>Two blocks that share a wall, on equipment of twice the size.</summary>
    private static Site Twice(Site site)
    {
        var count = site.Zones.Count;
        return site with
        {
            Zones = [.. site.Zones, .. site.Zones.Select(zone => zone with { Name = $"{zone.Name}b" })],
            Walls =
            [
                .. site.Walls,
                new Wall(count - 1, count, 20),
                .. site.Walls.Select(wall => new Wall(wall.First + count, wall.Second + count, wall.WPerK)),
            ],
            HeatPump = site.HeatPump with { MaxHeatKw = 2 * site.HeatPump.MaxHeatKw },
        };
    }
}
