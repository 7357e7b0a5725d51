using System.Text.Json;
using Hems.Model;

namespace Hems.Forecast.Files.Replies;

/// <summary>A price that holds from one Unix second to another.</summary>
internal readonly record struct PriceSlot(long Start, long End, double PerMwh);

/// <summary>The price services' JSON.</summary>
internal static class PriceReplies
{
    public static RawTable? Read(string path, JsonElement root) =>
        root.Member("unix_seconds") is { } stamps ? EnergyCharts(path, root, stamps)
        : ((root.Member("data") ?? root.Member("payload"))?.Member("viewer") ?? root.Member("viewer")) is { } viewer
            ? Tibber(path, viewer)
        : root.Member("data") is { } slots ? Awattar(path, slots)
        : null;

    /// <summary>Slots of mixed lengths, cut to the shortest. Where two overlap, the first holds.</summary>
    /// <param name="stepSeconds">For slots that are not all multiples of the shortest.</param>
    public static RawTable Table(
        string path,
        string format,
        string header,
        IReadOnlyCollection<PriceSlot> slots,
        long? stepSeconds = null
    )
    {
        var step = slots.Count > 0
            ? stepSeconds ?? slots.Min(slot => slot.End - slot.Start)
            : throw Reply.Error(path, "no prices");
        if (step < 60 || slots.Sum(slot => (double)slot.End - slot.Start) / step > RowGrid.MostSteps)
        {
            throw new InputException(
                path,
                $"its prices last under a minute, or fill over {RowGrid.MostSteps} steps. Check the times."
            );
        }

        var (taken, seconds, prices) = (new HashSet<long>(), new List<long>(), new List<double>());
        foreach (var slot in slots)
        {
            for (var time = slot.Start; time < slot.End; time += step)
            {
                if (taken.Add(time))
                {
                    seconds.Add(time);
                    prices.Add(slot.PerMwh);
                }
            }
        }

        return new RawTable(path, format, seconds, [new(header, prices) { Unit = Unit.Prices[0] }]) { IsReply = true };
    }

    private static Unit UnitOf(JsonElement holder) =>
        holder.Member("unit") is { } unit
            ? Unit.Find(Unit.Prices, unit.GetString()!) ?? throw new FormatException()
            : Unit.Prices[0];

    private static RawTable EnergyCharts(string path, JsonElement root, JsonElement stamps)
    {
        var (seconds, prices) = (
            stamps.EnumerateArray().Select(stamp => stamp.Seconds()).ToList(),
            root.GetProperty("price").Numbers()
        );

        // Its prices have always been in EUR/MWh, also while the field said "No Unit".
        var unit = Unit.Find(Unit.Prices, $"{root.Member("unit")}") ?? Unit.Prices[0];
        return seconds.Count == prices.Count
            ? new RawTable(path, "Energy-Charts", seconds, [new("price", prices) { Unit = unit }])
            {
                IsReply = true,
            }
            : throw new FormatException();
    }

    private static RawTable Awattar(string path, JsonElement slots)
    {
        static long Time(JsonElement slot, string name) => Reply.InRange(slot.GetProperty(name).GetInt64() / 1000);
        var scale = UnitOf(slots.EnumerateArray().FirstOrDefault()).Scale;
        return Table(
            path,
            "aWATTar",
            "marketprice",
            [
                .. slots
                    .EnumerateArray()
                    .Select(slot => new PriceSlot(
                        Time(slot, "start_timestamp"),
                        Time(slot, "end_timestamp"),
                        scale * slot.Member("marketprice").Number()
                    )),
            ]
        );
    }

    /// <summary>Of several homes, the first with a contract counts.</summary>
    private static RawTable Tibber(string path, JsonElement viewer)
    {
        JsonElement[] homes = viewer.Member("home") is { } home
            ? [home]
            : [.. viewer.GetProperty("homes").EnumerateArray()];
        var info = homes
            .Select(each => each.Member("currentSubscription")?.Member("priceInfo"))
            .FirstOrDefault(found => found is not null)
            ?? throw new InputException(
                path,
                "no home of this account has a running contract. Check the token and home_id."
            );
        IEnumerable<JsonElement> Day(string name) =>
            info.Member(name)?.EnumerateArray() ?? Enumerable.Empty<JsonElement>();
        var slots = Day("today").Concat(Day("tomorrow")).ToList();
        return new RawTable(
            path,
            "Tibber",
            slots.ConvertAll(slot => slot.GetProperty("startsAt").Seconds()),
            [
                new("total", slots.ConvertAll(slot => slot.Member("total").Number()))
                {
                    Unit = Unit.Find(Unit.Prices, "EUR/kWh"),
                },
            ]
        )
        {
            IsReply = true,
            IsAllIn = true,
        };
    }
}
