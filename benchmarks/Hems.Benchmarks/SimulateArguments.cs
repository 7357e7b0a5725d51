using Hems.Controller.Commands;
using Hems.Controller.Prompts;
using Hems.Simulation;
using Hems.Testing;
using Command = System.CommandLine.Command;

namespace Hems.Benchmarks;

/// <summary>The arguments of <c>hems simulate</c>, and the scenario that it would run for them.</summary>
internal static class SimulateArguments
{
    /// <param name="year">2024 in Düsseldorf, or 2022 in Aachen.</param>
    public static string[] Data(string year)
    {
        string[] File(string option, string name) => [option, Repository.Data($"clean/{name}-{year}.csv")];
        return
        [
            .. File("--weather", year == "2024" ? "weather-duesseldorf" : "weather-aachen"),
            .. File("--prices", "prices-de"),
            .. File("--household", "household"),
        ];
    }

    public static Scenario ScenarioOf(string[] arguments, ControllerKind controller)
    {
        var command = new Command("simulate");
        var site = new SiteOptions(command);
        var terminal = new Terminal(TextReader.Null, TextWriter.Null, TextWriter.Null);
        var scenarioOf = ScenarioOptions.Add(command, terminal, site);
        var profiles = new ProfileOption(command, site);
        var parsed = command.Parse(arguments);
        return profiles.Wiring(parsed).Apply(scenarioOf(parsed) with { Controller = controller });
    }
}
