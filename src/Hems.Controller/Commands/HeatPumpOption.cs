using System.CommandLine;
using Hems.Model;
using Hems.Simulation;
using Hems.Simulation.Plants.Units;

namespace Hems.Controller.Commands;

/// <summary>The real heat pump that the detailed plant is to have.</summary>
internal sealed class HeatPumpOption(Command command)
{
    private const string Name = "--heat-pump";

    private static readonly string[] Units = [.. CertifiedUnits.All.Select(unit => unit.Name)];

    private static readonly string[] ReplacedKeys =
    [
        "heat_pump.source",
        "heat_pump.rated",
        "heat_pump.points",
        "heat_pump.running_kw",
        "heat_pump.standby_kw",
        "heat_pump.min_load",
        "heat_pump.constant_cop",
        "heat_pump.extra_lift_k",
    ];

    private readonly Option<string> option = command.Text(
        Name,
        "name",
        $"A real heat pump for the detailed plant: {string.Join(", ", Units)}. "
            + "It sets the site's source, rated point and min_load."
    );

    /// <param name="assignments">What the command line changes in the site file.</param>
    public Scenario Apply(ParseResult parsed, Scenario scenario, IEnumerable<string> assignments)
    {
        if (parsed.GetValue(option) is not { } name)
        {
            return scenario;
        }

        var unit = CertifiedUnits.Find(name.Trim()) ?? throw Options.Wrong(Name, name, string.Join(" or ", Units));
        if (!scenario.Site.HasHeating)
        {
            throw new InputException(
                Name,
                "the site has nothing to heat. Add zones and heat_pump, or leave out --heat-pump."
            );
        }

        if (scenario.Plant == PlantKind.Model)
        {
            throw new InputException(
                Name,
                "the model plant has the planner's own heat pump. Leave out --plant model, or --heat-pump."
            );
        }

        foreach (var key in ReplacedKeys)
        {
            if (assignments.Any(assignment => assignment.TrimStart().StartsWith(key, StringComparison.Ordinal)))
            {
                throw new InputException(
                    Name,
                    $"the unit decides {key}. Leave out the change to that key, or --heat-pump."
                );
            }
        }

        return scenario.WithUnit(unit);
    }
}
