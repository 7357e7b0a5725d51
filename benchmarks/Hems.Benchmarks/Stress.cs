using Hems.Model.Planning;
using Hems.Mpc.Planning;

namespace Hems.Benchmarks;

/// <summary>Seeded random plans, each of which must be solved and pass verification.</summary>
internal static class Stress
{
    public static bool Run(int count, Func<int, PlanRequest> draw)
    {
        using var planners = new ThreadLocal<Planner>(() => new Planner());
        var failures = Enumerable
            .Range(0, count)
            .AsParallel()
            .Select(seed => (Seed: seed, Plan: planners.Value!.Plan(draw(seed))))
            .Where(result => result.Plan.Status != PlanStatus.Optimal)
            .OrderBy(result => result.Seed)
            .ToList();
        failures.ForEach(failure => Console.WriteLine($"seed {failure.Seed}: {failure.Plan.Failure}"));
        Console.WriteLine($"{count - failures.Count} of {count} plans were solved and verified");
        return failures.Count == 0;
    }
}
