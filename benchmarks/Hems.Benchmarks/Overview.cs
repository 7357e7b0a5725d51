using System.Runtime.InteropServices;
using Hems.Oracles;
using Hems.Testing.Peers;

namespace Hems.Benchmarks;

/// <summary>All figures of speed and memory, with counts that a Pi gets through. One that lacks a peer stops no other.</summary>
internal static class Overview
{
    public static bool Run()
    {
        Console.WriteLine(
            $"{RuntimeInformation.OSDescription}, {RuntimeInformation.ProcessArchitecture}, "
                + $"{Environment.ProcessorCount} cores, {RuntimeInformation.FrameworkDescription}"
        );
        (string Name, Func<bool> Run)[] parts =
        [
            ("year", YearSpeed.Run),
            ("solver 6", () => SolverSpeed.Run(6)),
            ("block 2", () => BlockSpeed.Run(2)),
            ("stress-all 500", () => Stress.Run(500, RandomRequests.DrawAny)),
            ("files 1", () => FileSpeed.Run(1)),
            ("idle 60", () => ServiceIdle.Run(60)),
            ("service 30", () => ServiceMemory.Run(30)),
            .. LiveHome.Packaged is null ? [] : new (string, Func<bool>)[] { ("package 60", () => PackageSpeed.Run(60)) },
        ];
        var failed = parts.Where(part => !Succeeds(part.Name, part.Run)).Select(part => part.Name).ToList();
        if (failed.Count > 0)
        {
            Console.WriteLine($"\nThese failed: {string.Join(", ", failed)}. docs/performance.md says what each needs.");
        }

        return failed.Count == 0;
    }

    private static bool Succeeds(string name, Func<bool> run)
    {
        Console.WriteLine($"\n## {name}\n");
        try
        {
            return run();
        }
        catch (Exception error)
        {
            Console.WriteLine(error.GetBaseException().Message);
            return false;
        }
    }
}
