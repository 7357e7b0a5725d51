using Hems.Configuration;
using Hems.Files;
using Hems.Model;

namespace Hems.Controller.Service;

/// <summary>A site file as the command line names it, and the last good one that can stand in for it.</summary>
internal sealed class SiteSource(string path, IReadOnlyList<string> assignments, string? stateFolder)
{
    public string Path => path;

    public string Folder => System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(path))!;

    public string? StateFolder => stateFolder;

    public Supervisor? Supervisor { get; init; } = Supervisor.OfProcess;

    /// <exception cref="InputException">The service cannot run with this file.</exception>
    public (SiteFile File, SiteCopy Copy) Load()
    {
        var root = YamlText.Load(path);
        var own = root;

        // The supervisor's token changes with each start, so the copy is made without it.
        var file = Read(root, () => own = root.Copy());
        return SiteReview.Obstacle(file) is { } obstacle
            ? throw obstacle
            : (file, new SiteCopy(file, own, assignments) { Devices = DeviceSignatures.Of(file, root) });
    }

    /// <summary>What the service would make of this content, with the assignments and what a supervisor adds.</summary>
    /// <param name="assigned">Called between those two.</param>
    public SiteFile Read(YamlNode root, Action? assigned = null)
    {
        void Amend(YamlNode node)
        {
            assigned?.Invoke();
            Supervisor?.Complete(node);
        }

        var file = SiteFile.Read(path, root, assignments, amend: Amend);
        file.Live.Web?.Ingress = Supervisor?.Ingress;
        return file;
    }

    /// <returns>Null if there is none, or if it cannot be read either.</returns>
    public SiteFile? LastGood()
    {
        try
        {
            return stateFolder is null ? null : SiteCopy.Load(stateFolder, assignments, Supervisor);
        }
        catch (InputException)
        {
            return null;
        }
    }

    public static string StandsIn(SiteFile lastGood, Exception problem) =>
        $"{problem.Message} The last good site file is used instead: {lastGood.Path}";
}
