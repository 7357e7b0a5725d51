using System.Text.Json;
using Hems.Model.Series;

namespace Hems.Forecast.Files.Replies;

/// <summary>What the grid's electricity emits, in g/kWh. A measured value goes before its forecast.</summary>
internal static class EmissionReplies
{
    public static RawTable? Read(string path, JsonElement root)
    {
        if ((root.Member("co2eq") ?? root.Member("co2eq_forecast")) is not null)
        {
            return EnergyCharts(path, root);
        }

        // A region's half hours lie one level deeper, in an object or in a list of one.
        var data = root.Member("data");
        var halfHours = (First(data) ?? data)?.Member("data") ?? data;
        return First(halfHours)?.Member("intensity") is null
            ? null
            : Neso(path, [.. halfHours!.Value.EnumerateArray()]);
    }

    public static TimeSeries Series(byte[] content, ReadOptions options) =>
        Reply.Parse(
            "",
            content,
            root =>
            {
                var table = Read("", root) ?? throw new FormatException();
                return new Regular(table, Quantity.OfCo2, options).Read().Columns[0].Series;
            }
        );

    private static JsonElement? First(JsonElement? list) =>
        list is { ValueKind: JsonValueKind.Array } items && items.GetArrayLength() > 0 ? items[0] : null;

    private static RawTable EnergyCharts(string path, JsonElement root)
    {
        List<long> seconds = [.. root.GetProperty("unix_seconds").EnumerateArray().Select(stamp => stamp.Seconds())];
        List<double> Values(string name) =>
            root.Member(name)?.Numbers() switch
            {
                null or [] => seconds.ConvertAll(_ => double.NaN),
                var values => values.Count == seconds.Count ? values : throw new FormatException(),
            };
        var grams = Values("co2eq")
            .Zip(Values("co2eq_forecast"), (known, expected) => double.IsNaN(known) ? expected : known);
        return Table(path, "Energy-Charts", "co2eq", seconds, grams);
    }

    private static RawTable Neso(string path, JsonElement[] halfHours) =>
        Table(
            path,
            "NESO",
            "intensity",
            [.. halfHours.Select(each => each.GetProperty("from").Seconds())],
            halfHours
                .Select(each => each.GetProperty("intensity"))
                .Select(intensity => (intensity.Member("actual") ?? intensity.Member("forecast")).Number())
        );

    private static RawTable Table(
        string path,
        string format,
        string header,
        List<long> seconds,
        IEnumerable<double> grams
    ) =>
        seconds.Count > 0
            ? new(path, format, seconds, [new(header, [.. grams]) { Unit = Unit.Emissions[0] }]) { IsReply = true }
            : throw Reply.Error(path, "no emissions");
}
