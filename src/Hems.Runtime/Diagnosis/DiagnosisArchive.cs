using System.IO.Compression;
using System.Reflection;
using System.Text.Json;
using System.Text.RegularExpressions;
using Hems.Configuration;
using Hems.Files;
using Hems.Model;
using Hems.Model.Series;
using Hems.Runtime.State;
using Hems.Storage;
using Hems.Storage.Records;
using NodaTime;

namespace Hems.Runtime.Diagnosis;

/// <summary>
/// A diagnosis and its plans in one zip file, to be passed on. Secrets are not searched for and struck out: nothing
/// goes in that could hold one. So it has no site file, no address, and no text from a device or a provider.
/// </summary>
internal static partial class DiagnosisArchive
{
    public const string AboutName = "about.json";
    public const string PlansFolder = "plans/";
    public const string PlanFilesName = "plan_files";

    /// <summary>Their details are the controller's own fixed sentences.</summary>
    private static readonly string[] WithPlainDetail = Array.ConvertAll(
        [
            AlarmKind.NoHeat,
            AlarmKind.ColdRoom,
            AlarmKind.DoubtedRoom,
            AlarmKind.OwnControl,
            AlarmKind.Deadline,
            AlarmKind.Disinfection,
        ],
        Spelling.Word
    );

    public static string Version { get; } =
        typeof(DiagnosisArchive)
            .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion;

    /// <summary>Those of each hour that the period touches.</summary>
    public static List<(Instant Time, byte[] Packed)> ReadPlans(Database database, Interval period) =>
        database.PackedPlans(new Interval(period.Start.Floor(Duration.FromHours(1)), period.End));

    public static void Write(
        Stream target,
        SiteFile file,
        DiagnosisReport report,
        IReadOnlyList<(Instant Time, byte[] Packed)> plans
    )
    {
        using var zip = new ZipArchive(target, ZipArchiveMode.Create, leaveOpen: true);
        void Add(string name, byte[] content)
        {
            using var entry = zip.CreateEntry(name).Open();
            entry.Write(content);
        }

        Add(AboutName, About(file, plans.Count));
        var shared = report with { Alarms = [.. report.Alarms.Select(Bare)] };
        Add("diagnosis.json", DiagnosisJson.Default.Bytes(shared, indented: true));
        foreach (var (time, packed) in plans)
        {
            Add($"{PlansFolder}{time:uuuuMMdd'T'HHmmss}Z.jsonl.br", packed);
        }
    }

    /// <summary>The part of a provider's or the network's alarm may be an address or a topic.</summary>
    private static AlarmRecord Bare(AlarmRecord alarm) =>
        alarm with
        {
            Part = PlainName().IsMatch(alarm.Part) ? alarm.Part : alarm.Kind,
            Detail = WithPlainDetail.Contains(alarm.Kind) ? alarm.Detail : null,
        };

    private static byte[] About(SiteFile file, int planFiles)
    {
        using var text = new MemoryStream();
        using (var writer = new Utf8JsonWriter(text, new JsonWriterOptions { Indented = true }))
        {
            writer.WriteStartObject();
            writer.WriteString("version", Version);
            writer.WriteNumber(PlanFilesName, planFiles);
            writer.WriteStartObject("profiles");
            foreach (var device in file.Live.Devices)
            {
                writer.WriteString(device.Name, device.Profile.Name);
            }

            writer.WriteEndObject();
            ExactJson.Write(writer, "site", file.Site);
            writer.WriteEndObject();
        }

        return text.ToArray();
    }

    [GeneratedRegex(@"^[\w .-]+$")]
    private static partial Regex PlainName();
}
