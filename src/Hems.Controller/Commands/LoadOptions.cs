using System.CommandLine;
using Hems.Files;
using Hems.Model;
using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Loads;
using Hems.Model.Sites;
using Hems.Runtime.Residents;
using NodaTime;
using Command = System.CommandLine.Command;

namespace Hems.Controller.Commands;

/// <summary>For one plan: which cars are there, and what residents wish.</summary>
internal sealed class LoadOptions
{
    private readonly Option<string[]> plugged = new("--plugged")
    {
        HelpName = "car[=charge]",
        Description = "A car that is plugged in, perhaps with its charge, as in car=0.4. Repeatable.",
    };

    private readonly Option<string[]> wish = new("--wish")
    {
        HelpName = "path=value",
        Description = """A wish by its topic's path, as in load/dishwasher/run={"by":"07:00"}. Repeatable.""",
    };

    public LoadOptions(Command command)
    {
        command.Add(plugged);
        command.Add(wish);
    }

    public AssetValues<LoadState> States(ParseResult parsed, Site site, Instant time)
    {
        var names = site.Loads.Where(load => load.ConnectedName is not null).Select(load => load.Name).ToList();
        var states = default(AssetValues<LoadState>);
        foreach (var text in parsed.GetValue(plugged) ?? [])
        {
            var parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
            if (!names.Contains(parts[0]))
            {
                throw names.Count == 0
                    ? new InputException(plugged.Name, "the site has no car. List one under cars in its file.")
                    : Options.Wrong(plugged.Name, parts[0], string.Join(" or ", names));
            }

            double? soc =
                parts.Length == 1 ? null
                : Typed.Number(parts[1]) is >= 0 and <= 1 and var charge ? charge
                : throw Options.Wrong(plugged.Name, text, $"a charge from 0 to 1, as in {parts[0]}=0.4");
            states = states.With(parts[0], new LoadState { Session = new Session(parts[0], time), Soc = soc });
        }

        return states;
    }

    public Wishes Wishes(ParseResult parsed, Site site, Instant time) =>
        (parsed.GetValue(wish) ?? [])
            .Select(text =>
                text.Split('=', 2, StringSplitOptions.TrimEntries) is [var path, var value]
                    ? new WishLine(path, value, wish.Name)
                    : throw Options.Wrong(wish.Name, text, "path=value, as in objective=comfort")
            )
            .Aggregate(Model.Control.Wishes.None, (wishes, line) => line.ApplyTo(wishes, site, time));
}
