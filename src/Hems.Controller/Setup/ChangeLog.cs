using Hems.Files;
using Hems.Model;
using Hems.Runtime.State;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace Hems.Controller.Setup;

internal enum ChangeKind
{
    Created,
    Changed,
    Undone,
    Exercised,
}

/// <param name="By">The address that it came from.</param>
/// <param name="Keys">The paths of the keys that it changed. Their values may be secret.</param>
internal sealed record SiteChange(ChangeKind Kind, string By, IReadOnlyList<string> Keys)
{
    public int Number { get; init; }

    public Instant Time { get; init; }

    /// <summary>The site file's text.</summary>
    public string? Before { get; init; }

    public string? After { get; init; }

    /// <summary>The number of the change that it took back.</summary>
    public int? Undoes { get; init; }
}

/// <summary>What installers have done, in the journal and as one private file each in a folder beside the site file.</summary>
internal sealed partial class ChangeLog(string siteFolder, ILogger log)
{
    private const int MostKept = 200;

    public string Folder { get; } = Path.Combine(siteFolder, "changes");

    /// <summary>The newest comes first. One that cannot be read is left out.</summary>
    public List<SiteChange> All() => [.. Files().Select(each => Read(each.Path)).OfType<SiteChange>()];

    /// <summary>The last change that has not been taken back. The making of the file is none.</summary>
    public static SiteChange? NextUndo(List<SiteChange> all) =>
        all.Find(change =>
            change is { Kind: ChangeKind.Changed or ChangeKind.Created }
            && !all.Exists(later => later.Undoes == change.Number)
        )
            is { Kind: ChangeKind.Changed, Before: not null, After: not null } last
            ? last
            : null;

    /// <summary>The note comes first, so that nothing changes without one.</summary>
    public void Note(SiteChange change, Action carryOut)
    {
        ShareWithService();
        var files = Files();
        var noted = change with { Number = files.FirstOrDefault().Number + 1, Time = ServiceClock.Real.Now };
        var path = Path.Combine(Folder, $"{noted.Number:0000}.json");
        PrivateFile.Write(path, SetupJson.Default.Indented(noted));
        try
        {
            carryOut();
        }
        catch (InputException)
        {
            File.Delete(path);
            throw;
        }

        var what = string.Join(", ", change.Keys.Prepend(Spelling.Word(change.Kind)));
        Logged(log, change.By, what);
        files.Skip(MostKept - 1).ToList().ForEach(old => File.Delete(old.Path));
    }

    private static SiteChange? Read(string path)
    {
        try
        {
            return
                SetupJson.Read<SiteChange>([.. TextFile.Bytes(path, limitMegabytes: 16)]) is { Keys: not null } change
                ? change
                : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    [LoggerMessage(LogLevel.Information, "The installer, from {By}: {What}")]
    private static partial void Logged(ILogger log, string by, string what);

    /// <summary>A folder that root has made must stay writable for the service's group, as the site's folder is.</summary>
    private void ShareWithService()
    {
        if (
            Environment.IsPrivilegedProcess
            && !OperatingSystem.IsWindows()
            && Directory.Exists(siteFolder)
            && !Path.Exists(Folder)
        )
        {
            Directory.CreateDirectory(Folder).UnixFileMode = File.GetUnixFileMode(siteFolder);
        }
    }

    private List<(int Number, string Path)> Files() =>
        [
            .. (Directory.Exists(Folder) ? Directory.GetFiles(Folder, "*.json") : [])
                .Select(path =>
                    (
                        Number: int.TryParse(Path.GetFileNameWithoutExtension(path), out var number) ? number : 0,
                        Path: path
                    )
                )
                .Where(each => each.Number > 0)
                .OrderByDescending(each => each.Number),
        ];
}
