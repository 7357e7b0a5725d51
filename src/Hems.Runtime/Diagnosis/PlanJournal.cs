using System.Text.Json;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Mpc.Planning;
using Hems.Storage;
using Hems.Storage.History;
using Hems.Storage.Records;
using NodaTime;

namespace Hems.Runtime.Diagnosis;

/// <summary>
/// Keeps each plan with all that it was made from, as a line of JSON. An hour's lines are packed together, since they
/// differ little, and go along with the store's next write.
/// </summary>
internal sealed class PlanJournal(Store store)
{
    /// <summary>In a quarter hour, so that a flood of wishes cannot wear out the card.</summary>
    private const int MostPlans = 3;

    /// <summary>Of an hour's lines. A very large site keeps fewer plans.</summary>
    private const int MostBytes = 1_000_000;

    private static readonly Duration Hour = Duration.FromHours(1);

    private readonly List<byte[]> lines = [];
    private Instant first;
    private (Instant Start, int Plans) quarter;
    private Plan? last;

    /// <param name="previous">The plan of the line before, as it has been made again.</param>
    public static (PlanRequest Request, PlanRecord Plan) Read(JsonElement line, Plan? previous)
    {
        var request = new PlanRequest(
            ExactJson.Read<Site>(line, "site"),
            ExactJson.Read<HomeState>(line, "state"),
            ExactJson.Read<SiteForecast>(line, "forecast")
        )
        {
            Wishes = line.TryGetProperty("wishes", out var wishes)
                ? wishes.Deserialize(StoredJson.Of<StoredWishes>())!.ToWishes()
                : Wishes.None,
            Signals = ExactJson.Read<IReadOnlyList<GridSignal>>(line, "signals"),
            Quotes = ExactJson.Read<IReadOnlyList<Quote>>(line, "quotes"),
            Previous = line.TryGetProperty("previous", out _) ? ExactJson.Read<Plan?>(line, "previous") : previous,
        };
        return (request, line.GetProperty("plan").Deserialize(RecordJson.Default.PlanRecord)!);
    }

    public void Add(PlanRequest request, Plan plan)
    {
        var now = request.State.Time;
        if (now.Floor(Hour) != first.Floor(Hour))
        {
            Close();
        }

        var start = now.Floor(HistoryMeter.Quarter);
        quarter = (start, start == quarter.Start ? quarter.Plans + 1 : 1);

        // Without a state directory, the store is in memory, where 60 days of these have no room.
        if (store.Folder is null || quarter.Plans > MostPlans || lines.Sum(line => line.Length) > MostBytes)
        {
            return;
        }

        first = lines.Count == 0 ? now : first;
        lines.Add(Line(request, plan));
        last = plan;
    }

    /// <summary>At the end of an hour, and at a stop.</summary>
    public void Close()
    {
        if (lines.Count > 0)
        {
            using var text = new MemoryStream(lines.Sum(line => line.Length));
            lines.ForEach(line => text.Write(line));
            var (time, packed) = (first, RecordTables.Pack(text.GetBuffer().AsSpan(0, (int)text.Length)));
            store.Queue(database => database.AddPlans(time, packed));
        }

        lines.Clear();
        last = null;
    }

    private byte[] Line(PlanRequest request, Plan plan)
    {
        using var text = new MemoryStream();
        using (var writer = new Utf8JsonWriter(text))
        {
            writer.WriteStartObject();
            ExactJson.Write(writer, "site", request.Site);
            ExactJson.Write(writer, "state", request.State);
            ExactJson.Write(writer, "forecast", request.Forecast);
            ExactJson.Write(writer, "signals", request.Signals);
            ExactJson.Write(writer, "quotes", request.Quotes);
            if (!ReferenceEquals(request.Wishes, Wishes.None))
            {
                writer.WritePropertyName("wishes");
                JsonSerializer.Serialize(writer, StoredWishes.Of(request.Wishes), StoredJson.Of<StoredWishes>());
            }

            if (last is null || !ReferenceEquals(request.Previous, last))
            {
                ExactJson.Write(writer, "previous", request.Previous);
            }

            writer.WritePropertyName("plan");
            JsonSerializer.Serialize(writer, PlanRecords.Of(plan, request.Site), RecordJson.Default.PlanRecord);
            writer.WriteEndObject();
        }

        text.WriteByte((byte)'\n');
        return text.ToArray();
    }
}
