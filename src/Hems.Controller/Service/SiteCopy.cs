using System.Text;
using System.Text.Json.Nodes;
using Hems.Configuration;
using Hems.Drivers.Profiles;
using Hems.Files;

namespace Hems.Controller.Service;

/// <summary>
/// A site file that needs nothing beside it: its assignments are applied, and its secrets and own profiles are copied.
/// The state directory holds the copy of the last one that the service has run with.
/// </summary>
internal sealed class SiteCopy
{
    public const string FolderName = "last-good-site";

    private const string SiteName = "site.yaml";
    private const string AssignmentsName = "assignments.txt";
    private const string Profiles = "profiles";

    private readonly Dictionary<string, byte[]> files = [];
    private readonly string source;

    /// <param name="root">What the file was read from, with the assignments applied.</param>
    public SiteCopy(SiteFile file, YamlNode root, IEnumerable<string> assignments)
    {
        source = Path.GetDirectoryName(Path.GetFullPath(file.Path))!;
        files[SiteName] = Encoding.UTF8.GetBytes(ToJson(root)!.ToJsonString(new() { WriteIndented = true }));
        files[AssignmentsName] = Encoding.UTF8.GetBytes(string.Join('\n', assignments.Select(OnOneLine)));
        var ofOutputs = root.Keys?.GetValueOrDefault("outputs")?.Keys?.Values.Select(output =>
            output.Keys?.GetValueOrDefault("profile")?.Text
        );
        foreach (var profile in file.Live.Devices.Select(device => device.Profile.Name).Concat(ofOutputs ?? []))
        {
            var name = Path.Combine(Profiles, profile + ProfileFile.Extension);
            if (File.Exists(Path.Combine(source, name)))
            {
                files[name] = Read(name);
            }
        }
    }

    /// <summary>What a reload compares to find the devices that have not changed.</summary>
    public DeviceSignatures Devices { get; init; } = DeviceSignatures.None;

    /// <param name="assignments">Those that the copy does not hold already are applied to it.</param>
    /// <returns>Null if the state directory holds no copy.</returns>
    public static SiteFile? Load(string stateFolder, IEnumerable<string> assignments, Supervisor? supervisor = null)
    {
        var folder = Path.Combine(stateFolder, FolderName);
        if (!Directory.Exists(folder))
        {
            folder = Replaced(folder);
        }

        if (!File.Exists(Path.Combine(folder, SiteName)))
        {
            return null;
        }

        var applied = TextFile.Read(Path.Combine(folder, AssignmentsName), limitMegabytes: 1).Split('\n');
        var further = assignments.Where(assignment => !applied.Contains(OnOneLine(assignment)));
        var path = Path.Combine(folder, SiteName);
        return new SiteSource(path, [.. further], null) { Supervisor = supervisor }.Read(YamlText.Load(path));
    }

    /// <summary>Writes nothing if the same copy is there. A power cut leaves the old copy or the new one.</summary>
    /// <returns>Why it could not be kept, or null.</returns>
    public string? KeepIn(string stateFolder)
    {
        var folder = Path.Combine(stateFolder, FolderName);
        try
        {
            if (!files.All(file => Holds(Path.Combine(folder, file.Key), file.Value)))
            {
                Replace(folder);
            }

            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or Model.InputException)
        {
            return $"no copy of the site file can be kept in {folder}. Is the disk full or read-only?";
        }
    }

    /// <summary>Where the old copy is for the moment in which the new one takes its place.</summary>
    private static string Replaced(string folder) => $"{folder}.old";

    private static string OnOneLine(string assignment) => assignment.ReplaceLineEndings(" ");

    private static bool Holds(string path, byte[] content) =>
        File.Exists(path) && File.ReadAllBytes(path).AsSpan().SequenceEqual(content);

    private static void Remove(string folder)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private void Replace(string folder)
    {
        var draft = $"{folder}.new";
        Remove(draft);
        Directory.CreateDirectory(draft);
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(draft, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }

        foreach (var (name, content) in files)
        {
            PrivateFile.Write(Path.Combine(draft, name), stream => stream.Write(content));
        }

        if (Directory.Exists(folder))
        {
            Remove(Replaced(folder));
            Directory.Move(folder, Replaced(folder));
        }

        Directory.Move(draft, folder);
        Remove(Replaced(folder));
    }

    private byte[] Read(string name) => [.. TextFile.Bytes(Path.Combine(source, name), limitMegabytes: 1)];

    /// <summary>JSON is YAML too, and its quoting leaves no doubt about any text.</summary>
    private JsonNode? ToJson(YamlNode node, string key = "")
    {
        if (node.Keys is { } keys)
        {
            return new JsonObject(keys.Select(each => KeyValuePair.Create(each.Key, ToJson(each.Value, each.Key))));
        }

        if (node.Items is { } items)
        {
            return new JsonArray([.. items.Select(item => ToJson(item))]);
        }

        return node.Text is { } text ? JsonValue.Create(Relocate(key, text)) : null;
    }

    /// <summary>A secret is copied. A forecast's file stays where it is, since another program rewrites it.</summary>
    private string Relocate(string key, string text)
    {
        if (key == "path")
        {
            return Path.Combine(source, text);
        }

        if (!key.EndsWith("_file", StringComparison.Ordinal))
        {
            return text;
        }

        var name = $"{files.Count}.secret";
        files[name] = Read(text);
        return name;
    }
}
