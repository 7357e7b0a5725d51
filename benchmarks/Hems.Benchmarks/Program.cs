using Hems.Benchmarks;
using Hems.Oracles;

if (args is ["units", .. var options])
{
    return UnitSavings.Run(options);
}

var benchmarks = new Dictionary<string, Func<int?, bool>>
{
    ["all"] = _ => Overview.Run(),
    ["solver"] = count => SolverSpeed.Run(count ?? 48),
    ["block"] = count => BlockSpeed.Run(count ?? 8),
    ["year"] = _ => YearSpeed.Run(),
    ["stress"] = count => Stress.Run(count ?? 100_000, RandomRequests.Draw),
    ["stress-equipped"] = count => Stress.Run(count ?? 20_000, RandomRequests.DrawEquipped),
    ["stress-all"] = count => Stress.Run(count ?? 100_000, RandomRequests.DrawAny),
    ["rounding"] = count => RoundingGap.Run(count ?? 200),
    ["service"] = seconds => ServiceMemory.Run(seconds ?? 120),
    ["idle"] = seconds => ServiceIdle.Run(seconds ?? 120),
    ["package"] = days => PackageSpeed.Run(days ?? 364),
    ["files"] = years => FileSpeed.Run(years ?? 10),
    ["fit"] = seeds => FitAccuracy.Run(seeds ?? 10),
    ["fleet"] = count => Fleet.Run(count ?? 20),
    ["saving"] = _ => SavingEstimate.Run(),
    ["sentences"] = _ => SavingEstimate.JudgeSentences(),
    ["soak"] = seed => FaultSoak.RunAsync(seed ?? 1).Result,
    ["faults"] = count => FaultSearch.Run(count ?? 2000),
    ["healthy"] = _ => HealthyYears.Run(),
    ["kills"] = count => Kills.Run(count ?? 500),
};
if (args.Length is not (1 or 2) || !benchmarks.TryGetValue(args[0], out var benchmark))
{
    Console.Error.WriteLine(
        $"Name one of {string.Join(", ", benchmarks.Keys)}, and optionally a count; or units. See docs/performance.md."
    );
    return 2;
}

var number = 0;
if (args is [_, var given] && !(int.TryParse(given, out number) && number > 0))
{
    Console.Error.WriteLine($"The count is \"{given}\"; expected a whole number from 1. Leave it out for the default.");
    return 2;
}

foreach (var variable in (string[])["HEMS_PROGRAM", "HEMS_BASELINE"])
{
    if (Environment.GetEnvironmentVariable(variable) is { Length: > 0 } path && !File.Exists(path))
    {
        Console.Error.WriteLine($"{variable} is {path}, which is not a file. Give the path of a hems, or unset it.");
        return 2;
    }
}

return benchmark(number > 0 ? number : null) ? 0 : 1;
