using System.CommandLine;
using Hems.Controller.Sites;
using Hems.Files;

namespace Hems.Controller.Commands;

internal sealed class SiteOptions
{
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

    public SiteFile Load(ParseResult parsed) => SiteFile.Load(parsed.GetRequiredValue(path), parsed.GetValue(set));

    /// <summary>Reads the file once, for any number of sites that differ from it by assignments of --vary.</summary>
    public Func<IEnumerable<string>, SiteFile> LoadVariable(ParseResult parsed)
    {
        var file = parsed.GetRequiredValue(path);
        var root = YamlText.Load(file);
        return varied => SiteFile.Read(file, root.Copy(), parsed.GetValue(set) ?? [], varied);
    }

    public SiteFile? Find(ParseResult parsed) => parsed.GetValue(path) is null ? null : Load(parsed);
}
