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

/// <summary>Whole plans for blocks of 6 to 200 flats, beside HiGHS on the linear form of one of their programmes.</summary>
internal static class BlockSpeed
{
    private const int HighsSeconds = 5;

    public static bool Run(int count)
    {
        Console.WriteLine(
            "| Steps | Season | Flats | Median s | Times six flats | Worst s | A new planner's first, worst s | HiGHS, s |"
        );
        Console.WriteLine("|---|---|---|---|---|---|---|---|");
        var solved = true;
        foreach (var fineHours in (int[])[3, 48])
        {
            var block = SiteFile.Load(
                Repository.File("config/apartment-block.yaml"),
                [$"control.fine_hours={fineHours}"]
            );
            solved &= Run(block.Site, cools: false, count) & Run(block.Site, cools: true, count);
        }

        return solved;
    }

    private static bool Run(Site block, bool cools, int count)
    {
        var (solved, ofSix) = (true, (double?)null);
        foreach (var flats in (int[])[6, 60, 200])
        {
            var (first, later, planner) = (new List<double>(), new List<double>(), new Planner());
            foreach (var request in Enumerable.Range(0, count).Select(i => Request(Blocks.Of(block, flats), cools, i)))
            {
                planner = new Planner();
                var plan = Timed(planner, request, first);
                solved &= Timed(planner, request with { Previous = plan }, later).Status == PlanStatus.Optimal;
            }

            ofSix ??= later.Median();
            var highs = Highs.Solve(PiecewiseLinear.Of(planner.Program), HighsSeconds).Time.TotalSeconds;
            Console.WriteLine(
                $"| {planner.Problem.Slots.Length} | {(cools ? "cooling" : "heating")} | {flats} | {later.Median():0.000} "
                    + $"| {later.Median() / ofSix:0.0} | {later.Max():0.000} | {first.Max():0.00} "
                    + $"| {(highs >= HighsSeconds ? $"over {HighsSeconds}" : $"{highs:0.0}")} |"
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
}
