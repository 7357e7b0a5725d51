using Hems.Configuration;
using Hems.Files;
using Hems.Model;

namespace Hems.Controller.Service;

/// <summary>A site file as the command line names it, and the last good one that can stand in for it.</summary>
internal sealed class SiteSource(string path, IReadOnlyList<string> assignments, string? stateFolder)
{
    /// <exception cref="InputException">The service cannot run with this file.</exception>
    public (SiteFile File, SiteCopy Copy) Load()
    {
        var root = YamlText.Load(path);
        var file = SiteFile.Read(path, root, assignments);
        return SiteReview.Obstacle(file) is { } obstacle
            ? throw obstacle
            : (file, new SiteCopy(file, root, assignments));
    }

    /// <returns>Null if there is none, or if it cannot be read either.</returns>
    public SiteFile? LastGood()
    {
        try
        {
            return stateFolder is null ? null : SiteCopy.Load(stateFolder, assignments);
        }
        catch (InputException)
        {
            return null;
        }
    }

    public static string StandsIn(SiteFile lastGood, Exception problem) =>
        $"{problem.Message} The last good site file is used instead: {lastGood.Path}";
}
