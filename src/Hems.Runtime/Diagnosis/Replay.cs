using System.IO.Compression;
using System.Text.Json;
using Hems.Model;
using Hems.Model.Planning;
using Hems.Mpc.Planning;
using Hems.Storage.Records;
using NodaTime;

namespace Hems.Runtime.Diagnosis;

/// <param name="Recorded">The plan's first command, as it was then.</param>
/// <param name="Difference">The largest in any figure of any step, in that figure's unit. Null if they cannot be compared.</param>
internal sealed record ReplayedPlan(Instant Time, string Recorded, string Replayed, double? Difference)
{
    /// <summary>Another processor rounds differently, and a plan's figures follow in their last digits.</summary>
    private const double Tolerance = 0.01;

    public bool Same => Recorded == Replayed && Difference <= Tolerance;
}

/// <param name="MissingFiles">Files of plans that the archive was written with, and no longer holds.</param>
internal sealed record ReplayReport(
    string RecordedBy,
    string ReplayedBy,
    IReadOnlyList<ReplayedPlan> Plans,
    int MissingFiles
)
{
    public int Differing => Plans.Count(plan => !plan.Same);
}

/// <summary>Makes each plan of an archive again, from what the planner was given then.</summary>
internal static class Replay
{
    /// <summary>Of one entry, unpacked.</summary>
    private const int MostBytes = 32 << 20;
    private const int MostEntries = 5000;

    /// <exception cref="InputException">It is no archive of <c>hems diagnose</c>, or holds no plan.</exception>
    public static ReplayReport Of(string path) =>
        Read(path) is { Plans.Count: > 0 } report
            ? report
            : throw new InputException(path, "it holds no plan to replay. Make it anew, for a time with plans.");

    private static ReplayReport Read(string path)
    {
        try
        {
            using var zip = ZipFile.OpenRead(path);
            if (zip.Entries.Count > MostEntries || zip.GetEntry(DiagnosisArchive.AboutName) is not { } about)
            {
                throw new InvalidDataException();
            }

            var header = JsonElement.Parse(Whole(about.Open()).Span);
            var version = header.GetProperty("version").GetString()!;
            var written = header.TryGetProperty(DiagnosisArchive.PlanFilesName, out var count) ? count.GetInt32() : 0;
            var files = zip
                .Entries.Where(entry =>
                    entry.Name.Length > 0
                    && entry.FullName.StartsWith(DiagnosisArchive.PlansFolder, StringComparison.Ordinal)
                )
                .ToList();
            var planner = new Planner();
            var plans = files.SelectMany(entry =>
                OfHour(Whole(new BrotliStream(entry.Open(), CompressionMode.Decompress)), planner)
            );
            return new(version, DiagnosisArchive.Version, [.. plans], Math.Max(0, written - files.Count));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Figures that no site can have may fail anywhere in the planner.
            throw new InputException(
                path,
                error is FileNotFoundException or DirectoryNotFoundException
                    ? "there is no such file. Check the path and its spelling."
                    : "this is damaged, too large, from another release or no file of hems diagnose --out. Make it anew."
            );
        }
    }

    private static ReadOnlyMemory<byte> Whole(Stream source)
    {
        using var owned = source;
        using var text = new MemoryStream();
        var chunk = new byte[16_384];
        for (int count; (count = source.Read(chunk)) > 0;)
        {
            text.Write(chunk, 0, text.Length + count <= MostBytes ? count : throw new InvalidDataException());
        }

        return text.ToArray();
    }

    private static List<ReplayedPlan> OfHour(ReadOnlyMemory<byte> text, Planner planner)
    {
        var plans = new List<ReplayedPlan>();
        Plan? previous = null;
        var lines = text.Span.TrimEnd((byte)'\n');
        foreach (var range in lines.Split((byte)'\n'))
        {
            var (request, recorded) = PlanJournal.Read(JsonElement.Parse(lines[range]), previous);
            var plan = planner.Plan(request);
            var again = plan.Status == PlanStatus.Optimal ? PlanRecords.Of(plan, request.Site) : null;
            previous = again is null ? null : plan;
            var action = again?.Action ?? $"no plan: {plan.Failure}";
            plans.Add(new(request.State.Time, recorded.Action, action, Difference(recorded, again)));
        }

        return plans;
    }

    private static double? Difference(PlanRecord recorded, PlanRecord? again)
    {
        var largest = 0.0;
        foreach (var (name, values) in recorded.Columns)
        {
            if (again?.Columns.GetValueOrDefault(name) is not { } others || others.Length != values.Length)
            {
                return null;
            }

            largest = Math.Max(largest, values.Zip(others, (a, b) => Math.Abs((a ?? 0) - (b ?? 0))).Max());
        }

        return largest;
    }
}
