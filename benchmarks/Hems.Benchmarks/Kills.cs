using Hems.Controller.Tests.Rig;

namespace Hems.Benchmarks;

/// <summary>
/// The real service, killed at random moments among failing disks, changed site files and busy devices.
/// </summary>
internal static class Kills
{
    /// <summary>Each round mostly waits.</summary>
    private static readonly int AtOnce = 2 * Environment.ProcessorCount;

    public static bool Run(int count)
    {
        var first = int.TryParse(Environment.GetEnvironmentVariable("HEMS_FIRST_SEED"), out var seed) ? seed : 1;
        var done = 0;
        var rounds = KillSearch.Run(Enumerable.Range(first, count).Select(KillPlan.Draw), AtOnce, round =>
        {
            if (round.Failure is not null)
            {
                Console.WriteLine($"BROKEN: {round.Failure}\n");
            }

            if (Interlocked.Increment(ref done) is var ended && ended % 25 == 0)
            {
                Console.Error.WriteLine($"{ended} of {count} rounds");
            }
        });

        var failed = rounds.FindAll(round => round.ReleaseFailed);
        var changed = rounds.FindAll(round => round.LeftChanged);
        Console.WriteLine($"{rounds.Count} rounds from seed {first}");
        var mounted = rounds.Count(round => round.HadRealDisk);
        Console.WriteLine($"{mounted} on a tmpfs, and {rounds.Count - mounted} with folders in the way of writes");
        Console.WriteLine($"Faults: {Tally(rounds.SelectMany(round => round.Plan.Faults))}");
        Console.WriteLine($"{rounds.Sum(round => round.BusyReplies)} busy replies");
        Console.WriteLine(
            $"{rounds.Count(round => round.Forced.Count > 0)} killed with a register forced: "
                + Tally(rounds.SelectMany(round => round.Forced))
        );
        Console.WriteLine($"{failed.Count} with a release that exited 1: {Tally(failed.Select(Cause))}");
        Console.WriteLine($"{changed.Count} ended with a register changed and named: {Tally(changed.Select(Cause))}");
        Console.WriteLine($"{rounds.Count(round => round.Failure is not null)} broke the promise");
        return rounds.TrueForAll(round => round.Failure is null);
    }

    private static string Cause(KillRound round) =>
        round.Plan switch
        {
            { Damage: StoreDamage.NotesCutShort or StoreDamage.NotesGarbled } => "damaged notes",
            { BusyShare: > 0 } => "busy devices",
            _ => $"seed {round.Plan.Seed}",
        };

    private static string Tally(IEnumerable<string> names) =>
        string.Join(", ", names.CountBy(name => name).Select(each => $"{each.Key} {each.Value}").Order());
}
