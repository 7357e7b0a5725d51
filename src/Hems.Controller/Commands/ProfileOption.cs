using System.CommandLine;
using Hems.Configuration;

namespace Hems.Controller.Commands;

/// <summary>The device profiles through which a simulation's commands reach the plant.</summary>
internal sealed class ProfileOption
{
    private readonly SiteOptions site;
    private readonly Option<string[]> option = new(SimulatedProfiles.Option)
    {
        HelpName = "name",
        Description = "The commands of mpc reach the plant only as this device profile would write them. Repeatable.",
    };

    public ProfileOption(Command command, SiteOptions site)
    {
        this.site = site;
        command.Add(option);
    }

    public SimulatedWiring Wiring(ParseResult parsed)
    {
        var file = site.LoadVariant(parsed, []);
        if (parsed.GetValue(option) is not [_, ..] names)
        {
            return SimulatedWiring.Of(file);
        }

        var profiles = new SimulatedProfiles(file, names);
        return SimulatedWiring.Of(file, site.LoadVariant(parsed, [], profiles.AddTo), profiles.IsAdded);
    }
}
