using System.Collections.Concurrent;
using System.Globalization;
using Hems.Simulation.Tests.Faults;

namespace Hems.Benchmarks;

/// <summary>Drawn weeks of faults, each with Hems and on the heat pump's own curve. See docs/safety.md.</summary>
internal static class FaultSearch
{
    private const int LastingMinutes = 60;

    public static bool Run(int count)
    {
        var first = int.Parse(Environment.GetEnvironmentVariable("HEMS_FIRST_SEED") ?? "1", CultureInfo.InvariantCulture);
        var results = new ConcurrentBag<(FaultWeek Week, Comparison Result)>();
        var seeds = Partitioner.Create(Enumerable.Range(first, count), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(seeds, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, seed =>
        {
            var week = FaultWeek.Draw(seed);
            var result = Comparison.Of(week);
            results.Add((week, result));
            if (result.ColderK > Comparison.PromiseK || result.IsSilent)
            {
                var how = $"{result.MinutesBeyond} min{(result.IsSilent ? ", no alarm" : "")}";
                Console.Error.WriteLine($"Seed {seed}: {result.ColderK:0.00} K colder ({how}): {week}");
            }
        });

        Console.WriteLine(
            "| Weeks with | Weeks | Over 1 K colder | For over an hour | Worst, K | Cost comfort | Of those, no alarm |"
        );
        Console.WriteLine("|---|---|---|---|---|---|---|");
        var kinds = results
            .SelectMany(each => each.Week.Kinds.Select(kind => (Kind: kind, each.Result)))
            .GroupBy(each => each.Kind, each => each.Result);
        foreach (var kind in kinds.OrderBy(kind => kind.Key, StringComparer.Ordinal))
        {
            PrintRow(kind.Key, [.. kind]);
        }

        var plain = results.Where(each => each.Week.IsPlain);
        PrintRow("neither signals nor a drifting room sensor", [.. plain.Select(each => each.Result)]);
        PrintRow("anything", [.. results.Select(each => each.Result)]);
        return results.All(each => each.Result.ColderK <= Comparison.PromiseK && !each.Result.IsSilent);
    }

    private static void PrintRow(string name, List<Comparison> weeks) =>
        Console.WriteLine(
            $"| {name} | {weeks.Count} | {weeks.Count(week => week.ColderK > Comparison.PromiseK)} "
                + $"| {weeks.Count(week => week.MinutesBeyond > LastingMinutes)} "
                + $"| {weeks.Select(week => week.ColderK).DefaultIfEmpty().Max():0.0} "
                + $"| {weeks.Count(week => week.CostsComfort)} | {weeks.Count(week => week.IsSilent)} |"
        );
}
