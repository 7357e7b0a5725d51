using Hems.Controller.Tests.Rig;

namespace Hems.Benchmarks;

/// <summary>Thirty winter days of the running service with random faults.</summary>
internal static class FaultSoak
{
    private const int Days = 30;

    public static async Task<bool> RunAsync(int seed)
    {
        await using var rig = new FaultRig(Days, seed);
        var (soak, written) = (new Soak(rig, seed), WrittenBytes());
        await soak.RunAsync(day =>
        {
            if (day % 5 == 0)
            {
                Console.WriteLine(
                    $"day {day}: {GC.GetTotalMemory(forceFullCollection: true) / 1e6:0.0} MB of live objects, "
                        + $"{Environment.WorkingSet / 1e6:0} MB resident with the rig"
                );
            }
        });
        soak.Broken.ForEach(Console.WriteLine);
        Console.WriteLine(
            $"{soak.Faults.Values.Sum()} faults: {string.Join(", ", soak.Faults.Select(fault => $"{fault.Key} {fault.Value}"))}"
        );
        Console.WriteLine(
            $"{soak.Broken.Count} broken guards; the room at most {soak.ColdestK:0.00} K below its band; at most "
                + $"{soak.MostWearingWrites} wearing writes in 24 h"
        );
        Console.WriteLine($"{(WrittenBytes() - written) / 1e6 / Days:0.0} MB a day sent to the disk");
        return soak.Broken.Count == 0 && soak.ColdestK <= 1.5;
    }

    private static double WrittenBytes() =>
        File.ReadLines("/proc/self/io")
            .Select(line => line.Split(':'))
            .Where(pair => pair[0] == "write_bytes")
            .Sum(pair => Files.Typed.Number(pair[1]) ?? 0);
}
