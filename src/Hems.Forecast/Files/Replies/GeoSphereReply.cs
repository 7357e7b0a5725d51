using System.Text.Json;

namespace Hems.Forecast.Files.Replies;

/// <summary>A point forecast of GeoSphere Austria. The first and second versions of its model name their columns apart.</summary>
internal static class GeoSphereReply
{
    public static RawTable Read(string path, JsonElement root)
    {
        List<long> seconds = [.. root.GetProperty("timestamps").EnumerateArray().Select(time => time.Seconds())];
        var parameters = root.GetProperty("features")
            .EnumerateArray()
            .First()
            .GetProperty("properties")
            .GetProperty("parameters");
        List<double>? Values(string name) =>
            parameters.Member(name)?.GetProperty("data").Numbers() switch
            {
                null => null,
                var values => values.Count == seconds.Count ? values : throw new FormatException(),
            };
        static RawColumn? Column(
            string name,
            List<double>? values,
            Quantity quantity,
            double centre = RawColumn.AtStamp
        ) => values is null ? null : new(name, values) { Unit = quantity.Units[0], Centre = centre };

        var (east, north) = (Values("10u") ?? Values("u10m"), Values("10v") ?? Values("v10m"));
        var windMS = north is null ? null : east?.Zip(north, double.Hypot).ToList();
        var isEnergy = $"{parameters.Member("ssrd")?.Member("unit")}".StartsWith('J');
        var sunWM2 = Values("ssrd")?.ConvertAll(sun => isEnergy ? sun / 3600 : sun) ?? Means(Values("grad"), seconds);
        var toPercent = parameters.Member("t2m") is null ? 1 : 100;
        return new RawTable(
            path,
            "GeoSphere Austria",
            seconds,
            [
                Column("2t", Values("2t") ?? Values("t2m"), Quantity.Temperature) ?? throw new FormatException(),
                Column("ssrd", sunWM2, Quantity.Ghi, RawColumn.BeforeStamp),
                null,
                Column("10u, 10v", windMS, Quantity.Wind),
                Column("tcc", Values("tcc")?.ConvertAll(cover => cover * toPercent), Quantity.Cloud),
                null,
                Column("2r", Values("2r") ?? Values("rh2m"), Quantity.Humidity),
            ]
        )
        {
            IsReply = true,
        };
    }

    /// <summary>The first version sums its radiation over the run, in Ws/m².</summary>
    private static List<double>? Means(List<double>? sums, List<long> seconds) =>
        sums?.Select((sum, i) => i == 0 ? 0 : Math.Max(0, sum - sums[i - 1]) / (seconds[i] - seconds[i - 1])).ToList();
}
