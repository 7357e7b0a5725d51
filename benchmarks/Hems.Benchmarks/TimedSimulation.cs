using System.Globalization;
using System.Text.Json;
using Hems.Testing;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Benchmarks;

/// <summary>The processor time of <c>hems simulate</c> for the family house, in two programs by turns, on one core.</summary>
internal static class TimedSimulation
{
    private const int Rounds = 3;

    public static void Compare((string Name, string Program) peer, (string Name, string Program) own, int days)
    {
        if (!RealYear.IsMeasured)
        {
            Console.WriteLine($"{own.Name} is not compared with {peer.Name}. That needs the measured data in HEMS_DATA.");
            return;
        }

        var first = new LocalDate(2024, 1, 2);
        string[] arguments =
        [
            "simulate",
            "--json",
            $"--site={RealYear.Site}",
            $"--weather={RealYear.Weather}",
            $"--prices={RealYear.Prices}",
            $"--household={RealYear.Household}",
            $"--from={first:uuuu-MM-dd}",
            $"--to={first.PlusDays(days):uuuu-MM-dd}",
        ];
        var runs = Enumerable
            .Range(0, Rounds)
            .Select(_ => (Peer: Simulate(peer.Program, arguments), Own: Simulate(own.Program, arguments)))
            .ToList();
        var (ofPeer, ofOwn) = (runs.Min(run => run.Peer.Seconds), runs.Min(run => run.Own.Seconds));
        Console.WriteLine($"{peer.Name}: {ofPeer:0.0} s, for {runs[0].Peer.Result}");
        Console.WriteLine($"{own.Name}: {ofOwn:0.0} s, for {runs[0].Own.Result}");
        Console.WriteLine($"{own.Name} takes {ofOwn / ofPeer:0.00} times as long");
    }

    private static (double Seconds, string Result) Simulate(string program, string[] arguments)
    {
        // The shell's "time" adds up the user and system time of a program that has ended.
        using var child = new ChildProcess(
            "bash",
            ["-c", "LC_ALL=C TIMEFORMAT='%U %S'; time taskset -c 0 \"$@\"", "bash", program, .. arguments]
        );
        child.Process.WaitForExit();
        if (child.Wait() != 0)
        {
            throw new InvalidOperationException(child.Errors);
        }

        var times = child.Errors.Split('\n')[^1].Split(' ');
        var result = JsonElement.Parse(string.Concat(child.Output));
        return (
            times.Sum(time => double.Parse(time, CultureInfo.InvariantCulture)),
            $"{result.GetProperty("plans")} plans and a bill of {result.GetProperty("bill").GetDouble():0.00} EUR"
        );
    }
}
