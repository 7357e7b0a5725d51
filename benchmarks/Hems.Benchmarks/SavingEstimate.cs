using Hems.Controller.Tests.Rig;
using Hems.Simulation;
using Hems.Testing;

namespace Hems.Benchmarks;

/// <summary>What the page would say of simulated homes in measured weather, beside what the simulator knows.</summary>
internal static class SavingEstimate
{
    private const string Power = "--profile luxtronik";
    private const string Battery = "--profile sungrow-sh";
    private const string NoBattery = "--set battery=null";

    /// <summary>Each is an example site, a year, and further arguments of <c>hems simulate</c>.</summary>
    private static readonly string[] Savings =
    [
        $"family-house 2024 {Power} {NoBattery}",
        $"family-house 2024 {Power} {Battery}",
        $"family-house 2022 --profile waveshare-relay {NoBattery} --set heat_pump.control=sg-ready --seed 2 "
            + "--from 2022-01-05 --to 2022-07-01",
        $"family-house 2022 {Power} {Battery} --profile ocpp --set cars=[{{\"name\":\"car\",\"from_battery\":true}}] "
            + "--seed 3 --from 2022-09-01 --to 2022-12-20",
        $"radiator-house 2024 {Power} --set buffer=null --from 2024-08-15 --to 2024-12-30",
        $"ochs-house 2022 {NoBattery} --from 2022-01-05 --to 2022-06-01",
    ];

    private static readonly string[] Sentences =
    [
        $"family-house 2024 {Power} {NoBattery} --from 2024-10-01 --to 2024-11-30",
        $"family-house 2024 {Power} {Battery} --seed 3 --from 2024-06-15 --to 2024-08-14",
        "ochs-house 2022 --from 2022-03-01 --to 2022-04-30",
    ];

    public static bool Run()
    {
        foreach (var line in Savings)
        {
            var (estimated, simulated) = SavingTrial.Of(ScenarioOf(line));
            Console.WriteLine(
                $"{line}: estimated {estimated:0.0} EUR, simulated {simulated:0.0} EUR, {(estimated / simulated) - 1:+0%;-0%}"
            );
        }

        return true;
    }

    public static bool JudgeSentences()
    {
        var allAreTrue = true;
        foreach (var line in Sentences)
        {
            var weeks = new EventfulWeeks(ScenarioOf(line));
            Console.WriteLine(string.Join("\n  ", weeks.Untrue.Take(5).Prepend($"{line}: {weeks}")));
            allAreTrue &= weeks.Untrue.Count == 0;
        }

        return allAreTrue;
    }

    private static Scenario ScenarioOf(string line)
    {
        var words = line.Split(' ');
        return SimulateArguments.ScenarioOf(
            ["--site", Repository.File($"config/{words[0]}.yaml"), .. SimulateArguments.Data(words[1]), .. words[2..]],
            ControllerKind.Mpc
        );
    }
}
