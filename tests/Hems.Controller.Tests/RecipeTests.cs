using System.Text.RegularExpressions;
using Hems.Controller.Commands;
using Hems.Controller.Prompts;
using Hems.Controller.Tests.StandIns;

namespace Hems.Controller.Tests;

public sealed class RecipeTests
{
    private static readonly string Manual = File.ReadAllText(Repository.File("docs/recipes.md"));

    public static TheoryData<string> Names { get; } =
    [
        .. Directory
            .GetFiles(Repository.File("config"), "recipe-*.yaml")
            .Select(path => Path.GetFileNameWithoutExtension(path)["recipe-".Length..]),
    ];

    [Theory]
    [MemberData(nameof(Names))]
    public void It_is_valid_and_the_manual_quotes_each_warning_and_names_each_secret(string name)
    {
        using var recipe = new Recipe(name);
        var section = Assert.Single(Manual.Split("\n## "), text => text.Contains($"config/recipe-{name}.yaml"));
        var quoted = Regex.Matches(section, "(?m)^> (.*) …$").Select(match => match.Groups[1].Value).ToList();

        var observing = Cli.Run("check", "--site", recipe.Path);
        var steering = Cli.Run("check", "--site", recipe.Path, "--set", "control.mode=mpc");

        Assert.Equal((0, "", 0), (observing.ExitCode, observing.Error, steering.ExitCode));
        var warnings = steering.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(quoted.Count, warnings.Length);
        Assert.All(quoted.Zip(warnings), pair => Assert.StartsWith($"Warning: {pair.First}", pair.Second));
        Assert.All(recipe.SecretFiles, file => Assert.Contains(file, section));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void It_is_planned_and_simulated(string name)
    {
        using var recipe = new Recipe(name);
        using var cli = new Cli();
        string[] files = ["--site", recipe.Path, "--set", "control.mode=mpc", .. cli.Files[2..], "--json"];

        var plan = Cli.Run(["plan", "--at", $"{Day.Start}", .. files]);
        var run = Cli.Run(["simulate", "--from", $"{Day.Start}", "--to", $"{Day.At(24)}", .. files]);

        Assert.InRange(plan.Json.GetProperty("steps").GetArrayLength(), 48, 192);
        Assert.InRange(run["household_kwh"], 7, 18);
        Assert.InRange(run["bill"], -5, 15);
    }

    [Fact]
    public void The_manual_gives_commands_that_exist()
    {
        var root = CommandLine.Root(new Terminal(TextReader.Null, TextWriter.Null, TextWriter.Null), []);
        var lines = Regex.Matches(Manual, "(?m)^sudo hems ([^#\n]*)").Select(match => match.Groups[1].Value).ToList();

        Assert.NotEmpty(lines);
        Assert.All(lines, line => Assert.Empty(root.Parse(line).Errors));
    }
}
