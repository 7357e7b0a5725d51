using System.Text.Json;
using Hems.Model;
using Hems.Model.Costs;

namespace Hems.Forecast.Files.Replies;

/// <summary>The JSON of the Nordic and British price services, whose prices need not be in euros.</summary>
internal static class MarketReplies
{
    public static RawTable? Read(string path, JsonElement root, ReadOptions options) =>
        root.Member("multiAreaEntries") is { } entries ? NordPool(path, root, [.. entries.EnumerateArray()], options)
        : root.Member("results") is not null ? Octopus(path, OctopusSlots(root))
        : root.Member("records") is { } records ? EnergiDataService(path, [.. records.EnumerateArray()], options)
        : null;

    /// <summary>One page of rates, which are in pence per kWh.</summary>
    public static List<PriceSlot> OctopusSlots(JsonElement page) =>
        [
            .. page.GetProperty("results")
                .EnumerateArray()
                .Select(rate => new PriceSlot(
                    rate.GetProperty("valid_from").Seconds(),
                    rate.GetProperty("valid_to").Seconds(),
                    10 * rate.Member("value_inc_vat").Number()
                )),
        ];

    public static RawTable Octopus(string path, List<PriceSlot> slots) =>
        PriceReplies.Table(path, "Octopus Energy", "value_inc_vat", slots).In("GBP") with
        {
            IsAllIn = true,
        };

    private static RawTable NordPool(string path, JsonElement root, JsonElement[] entries, ReadOptions options)
    {
        List<string> areas =
        [
            .. entries
                .Take(1)
                .SelectMany(entry => entry.GetProperty("entryPerArea").EnumerateObject())
                .Select(area => area.Name),
        ];
        var area = options.Columns.GetValueOrDefault(Quantity.Price.Name) ?? (areas is [var only] ? only : "");
        if (areas.Count > 0 && !areas.Contains(area))
        {
            throw new InputException(
                path,
                $"it has the prices of {string.Join(", ", areas.Take(30))}. Name one, as in --column {Quantity.Price.Name}={areas[0]}."
            );
        }

        var slots = Array.ConvertAll(
            entries,
            entry => new PriceSlot(
                entry.GetProperty("deliveryStart").Seconds(),
                entry.GetProperty("deliveryEnd").Seconds(),
                entry.GetProperty("entryPerArea").Member(area).Number()
            )
        );
        return PriceReplies.Table(path, "Nord Pool", area, slots).In(root.GetProperty("currency").GetString()!);
    }

    /// <summary>Quarter hours from October 2025 on, and hours under other names before. Times are UTC, and do not say so.</summary>
    private static RawTable EnergiDataService(string path, JsonElement[] records, ReadOptions options)
    {
        if (records.DistinctBy(record => $"{record.Member("PriceArea")}").Count() > 1)
        {
            throw new InputException(
                path,
                "it has the prices of several areas. Fetch it with a filter for one PriceArea."
            );
        }

        var (time, price, seconds) = records.Any(record => record.Member("HourUTC") is not null)
            ? ("HourUTC", "SpotPrice", 3600)
            : ("TimeUTC", "DayAheadPrice", 900);
        var currency =
            options.Currency == "DKK" || !records.Any(record => record.Member($"{price}EUR") is not null)
                ? "DKK"
                : "EUR";

        // The price in kroner can lag behind, and the krone is tied to the euro.
        double PerMwh(JsonElement record) =>
            record.Member(price + currency)?.GetDouble()
            ?? (record.Member($"{price}EUR").Number() * Money.RoughPerEur(currency)!.Value);
        PriceSlot Slot(JsonElement record)
        {
            var start = record.GetProperty(time).Seconds();
            return new(start, start + seconds, PerMwh(record));
        }

        return PriceReplies
            .Table(path, "Energi Data Service", price + currency, Array.ConvertAll(records, Slot))
            .In(currency);
    }
}
