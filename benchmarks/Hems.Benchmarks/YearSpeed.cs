using System.Diagnostics;
using Hems.Simulation;
using Hems.Testing.Peers;

namespace Hems.Benchmarks;

/// <summary>A whole simulated year, beside the same year without any planning, and beside another release.</summary>
internal static class YearSpeed
{
    public static bool Run()
    {
        var scenario = RealYear.Scenario;
        var watch = Stopwatch.StartNew();
        var planned = ClosedLoop.Run(scenario);
        Console.WriteLine(
            $"mpc: {watch.Elapsed.TotalSeconds:0.0} s for {planned.Plans} plans, of which {planned.FailedPlans} failed"
        );
        watch.Restart();
        ClosedLoop.Run(
            scenario with
            {
                Site = scenario.Site with { Control = scenario.Site.Control with { Learning = false } },
            }
        );
        Console.WriteLine($"without learning: {watch.Elapsed.TotalSeconds:0.0} s");
        watch.Restart();
        ClosedLoop.Run(scenario with { Controller = ControllerKind.HeatingCurve, CurveLevelK = 0 });
        Console.WriteLine($"the plant alone: {watch.Elapsed.TotalSeconds:0.0} s");
        if (Environment.GetEnvironmentVariable("HEMS_BASELINE") is { Length: > 0 } baseline)
        {
            TimedSimulation.Compare(("the baseline", baseline), ("this build", LiveHome.Built), days: 364);
        }

        return planned.FailedPlans == 0;
    }
}
