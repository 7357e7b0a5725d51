using System.CommandLine;
using System.Runtime.CompilerServices;
using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Controller.Service;
using Hems.Files;
using Hems.Model;

namespace Hems.Controller.Commands;

internal sealed class SiteOptions
{
    private readonly ConditionalWeakTable<ParseResult, YamlNode> texts = [];
    private readonly Option<string> path;
    private readonly Option<string[]> set = new("--set")
    {
        HelpName = "path=value",
        Description = "Overrides a key of the site file, as in zones.0.loss_w_k=120. Repeatable.",
    };

    public SiteOptions(Command command, bool required = true)
    {
        path = command.Text("--site", "file", "The site file.", required);
        command.Add(set);
    }

    public SiteFile Load(ParseResult parsed) => Source(parsed, null).Read(YamlText.Load(parsed.GetRequiredValue(path)));

    public string[] Assignments(ParseResult parsed) => parsed.GetValue(set) ?? [];

    public SiteSource Source(ParseResult parsed, string? stateFolder) =>
        new(parsed.GetRequiredValue(path), parsed.GetValue(set) ?? [], stateFolder);

    /// <summary>Where the service would refuse the site file, this warns and takes the last one it ran with.</summary>
    public SiteFile LoadOrLastGood(ParseResult parsed, string? stateFolder, Terminal terminal)
    {
        var source = Source(parsed, stateFolder);
        try
        {
            return source.Load().File;
        }
        catch (InputException problem) when (source.LastGood() is { } lastGood)
        {
            terminal.Warn([SiteSource.StandsIn(lastGood, problem)]);
            return lastGood;
        }
        catch (InputException)
        {
            // A file that the service cannot run with may still name the devices.
            return Load(parsed);
        }
    }

    /// <summary>Reads the file once, for many sites that differ from it by --vary or by a last change.</summary>
    public SiteFile LoadVariant(ParseResult parsed, IEnumerable<string> varied, Action<YamlNode>? amend = null)
    {
        var file = parsed.GetRequiredValue(path);
        return SiteFile.Read(
            file,
            texts.GetValue(parsed, _ => YamlText.Load(file)).Copy(),
            Assignments(parsed),
            varied,
            amend
        );
    }

    public SiteFile? Find(ParseResult parsed) => parsed.GetValue(path) is null ? null : Load(parsed);
}
