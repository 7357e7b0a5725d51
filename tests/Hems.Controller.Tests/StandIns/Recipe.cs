using System.Text.RegularExpressions;
using Hems.Configuration;

namespace Hems.Controller.Tests.StandIns;

/// <summary>A recipe of <c>config/</c>, installed in a folder of its own beside the secrets that it names.</summary>
internal sealed class Recipe : IDisposable
{
    public const string Secret = "0123456789abcdef-secret";

    public Recipe(string name)
    {
        Text = File.ReadAllText(Repository.File($"config/recipe-{name}.yaml"));
        Path = Folder.Write("site.yaml", Text);
        SecretFiles.ForEach(file => Folder.Write(file, $"{Secret}\n"));
    }

    public TempFolder Folder { get; } = new();

    public string Path { get; }

    public string Text { get; }

    public List<string> SecretFiles => [.. Regex.Matches(Text, @"[\w-]+\.secret").Select(m => m.Value).Distinct()];

    public SiteFile Load(params IEnumerable<string> sets) => SiteFile.Load(Path, ["control.mode=mpc", .. sets]);

    public void Dispose() => Folder.Dispose();
}
