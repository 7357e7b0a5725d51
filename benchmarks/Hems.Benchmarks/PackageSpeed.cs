using System.Globalization;
using System.Text.Json;
using Hems.Testing;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Benchmarks;

/// <summary>The processor time of <c>hems simulate</c>, packaged and built from source, by turns.</summary>
internal static class PackageSpeed
{
    private const int Rounds = 3;

    public static bool Run(int days)
    {
        if (LiveHome.Packaged is not { } packaged)
        {
            Console.Error.WriteLine("Set HEMS_PROGRAM to the hems of an unpacked tarball or an installed package.");
            return false;
        }

        var first = new LocalDate(2024, 1, 2);
        string[] arguments =
        [
            "simulate",
            "--json",
            $"--site={Repository.File("config/family-house.yaml")}",
            $"--weather={Repository.Data("clean/weather-duesseldorf-2024.csv")}",
            $"--prices={Repository.Data("clean/prices-de-2024.csv")}",
            $"--household={Repository.Data("clean/household-2024.csv")}",
            $"--from={first:uuuu-MM-dd}",
            $"--to={first.PlusDays(days):uuuu-MM-dd}",
        ];
        var runs = Enumerable
            .Range(0, Rounds)
            .Select(_ => (Source: Simulate(LiveHome.Built, arguments), Package: Simulate(packaged, arguments)))
            .ToList();
        var (source, package) = (runs.Min(run => run.Source.Seconds), runs.Min(run => run.Package.Seconds));
        Console.WriteLine($"from source: {source:0.0} s, for a bill of {runs[0].Source.Eur:0.00} EUR");
        Console.WriteLine($"the package: {package:0.0} s, for a bill of {runs[0].Package.Eur:0.00} EUR");
        Console.WriteLine($"the package takes {package / source:0.00} times as long");
        return true;
    }

    private static (double Seconds, double Eur) Simulate(string program, string[] arguments)
    {
        // The shell's "time" adds up the user and system time of a program that has ended.
        using var child = new ChildProcess(
            "bash",
            ["-c", "LC_ALL=C TIMEFORMAT='%U %S'; time \"$@\"", "bash", program, .. arguments]
        );
        child.Process.WaitForExit();
        if (child.Wait() != 0)
        {
            throw new InvalidOperationException(child.Errors);
        }

        var times = child.Errors.Split('\n')[^1].Split(' ');
        return (
            times.Sum(time => double.Parse(time, CultureInfo.InvariantCulture)),
            JsonElement.Parse(string.Concat(child.Output)).GetProperty("bill").GetDouble()
        );
    }
}
