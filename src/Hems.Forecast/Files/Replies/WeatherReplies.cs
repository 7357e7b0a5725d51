using System.Text.Json;

namespace Hems.Forecast.Files.Replies;

/// <summary>The weather services' JSON, with columns in the order of <see cref="Quantity.OfWeather"/>.</summary>
internal static class WeatherReplies
{
    private const long Hour = 3600;

    public static RawTable? Read(string path, JsonElement root) =>
        (root.Member("hourly") ?? root.Member("minutely_15")) is { } block ? OpenMeteo(path, root, block)
        : root.Member("weather") is { } hours ? BrightSky(path, [.. hours.EnumerateArray()])
        : root.Member("properties")?.Member("timeseries") is { } series ? MetNorway(path, [.. series.EnumerateArray()])
        : root.Member("timestamps") is not null ? GeoSphereReply.Read(path, root)
        : null;

    /// <summary>Radiation is the mean before its stamp. One offset labels all stamps, even across a clock change.</summary>
    private static RawTable OpenMeteo(string path, JsonElement root, JsonElement block)
    {
        var (offset, units) = (
            root.Member("utc_offset_seconds")?.GetInt32() ?? 0,
            root.Member("hourly_units") ?? root.Member("minutely_15_units")
        );
        var seconds = block
            .GetProperty("time")
            .EnumerateArray()
            .Select(time => time.Seconds(Math.Clamp(offset, -86_400, 86_400)))
            .ToList();
        RawColumn? Column(Quantity quantity, double centre, params string[] names) =>
            Array.Find(names, name => block.Member(name) is not null) is { } name
                ? new(
                    name,
                    block.GetProperty(name).Numbers() is var values && values.Count == seconds.Count
                        ? values
                        : throw new FormatException()
                )
                {
                    Unit = units?.Member(name) is { } unit
                        ? Unit.Find(quantity.Units, unit.GetString()!) ?? throw new FormatException()
                        : quantity.Units[0],
                    Centre = centre,
                }
                : null;
        return new RawTable(
            path,
            "Open-Meteo",
            seconds,
            [
                Column(Quantity.Temperature, RawColumn.AtStamp, "temperature_2m") ?? throw new FormatException(),
                Column(Quantity.Ghi, RawColumn.BeforeStamp, "shortwave_radiation"),
                Column(Quantity.Dhi, RawColumn.BeforeStamp, "diffuse_radiation"),
                Column(Quantity.Wind, RawColumn.AtStamp, "wind_speed_10m", "windspeed_10m"),
                Column(Quantity.Cloud, RawColumn.AtStamp, "cloud_cover", "cloudcover"),
                Column(Quantity.DewPoint, RawColumn.AtStamp, "dew_point_2m", "dewpoint_2m"),
                Column(Quantity.Humidity, RawColumn.AtStamp, "relative_humidity_2m", "relativehumidity_2m"),
            ]
        )
        {
            IsReply = true,
        };
    }

    /// <summary>Sun and wind belong to the hour before the stamp. A reply in SI units shows by its kelvin.</summary>
    private static RawTable BrightSky(string path, JsonElement[] hours)
    {
        RawColumn Column(string name, Unit? unit, double centre) =>
            new(name, [.. hours.Select(hour => hour.Member(name).Number())]) { Unit = unit, Centre = centre };
        var isSi =
            hours.Any(hour => hour.Member("temperature").Number() > 150)
            && !hours.Any(hour => hour.Member("temperature").Number() < 150);
        return new RawTable(
            path,
            "Bright Sky",
            [.. hours.Select(hour => hour.GetProperty("timestamp").Seconds())],
            [
                Column("temperature", Unit.Find(Unit.Temperatures, isSi ? "K" : "C"), RawColumn.AtStamp),
                Column(
                    "solar",
                    isSi ? new Unit("J/m2", "", 1.0 / Hour) : new Unit("kWh/m2", "", 1000),
                    RawColumn.BeforeStamp
                ),
                null,
                Column("wind_speed", Unit.Find(Unit.Speeds, isSi ? "m/s" : "km/h"), RawColumn.BeforeStamp),
                Column("cloud_cover", Unit.Shares[0], RawColumn.AtStamp),
                Column("dew_point", Unit.Find(Unit.Temperatures, isSi ? "K" : "C"), RawColumn.AtStamp),
                Column("relative_humidity", Unit.Humidities[0], RawColumn.AtStamp),
            ]
        )
        {
            IsReply = true,
        };
    }

    /// <summary>Instants, hourly at first and then every six hours. The hours between lie on a straight line.</summary>
    private static RawTable MetNorway(string path, JsonElement[] points)
    {
        var times = points.Select(point => point.GetProperty("time").Seconds()).ToArray();
        var hours = Enumerable
            .Range(0, times.Length)
            .Select(i =>
                (
                    Point: i,
                    Hours: i + 1 < times.Length && (times[i + 1] - times[i]) / Hour is > 1 and <= 12 and var distance
                        ? (int)distance
                        : 1
                )
            )
            .SelectMany(span =>
                Enumerable
                    .Range(0, span.Hours)
                    .Select(hour =>
                        (span.Point, Time: times[span.Point] + (hour * Hour), Share: (double)hour / span.Hours)
                    )
            )
            .ToList();
        RawColumn Column(string name, Quantity quantity)
        {
            var values = Array.ConvertAll(points, point =>
                (point.Member("data")?.Member("instant")?.Member("details")?.Member(name)).Number()
            );
            return new(
                name,
                hours.ConvertAll(hour =>
                    hour.Share == 0
                        ? values[hour.Point]
                        : double.Lerp(values[hour.Point], values[hour.Point + 1], hour.Share)
                )
            )
            {
                Unit = quantity.Units[0],
                Centre = RawColumn.AtStamp,
            };
        }

        return new RawTable(
            path,
            "MET Norway",
            hours.ConvertAll(hour => hour.Time),
            [
                Column("air_temperature", Quantity.Temperature),
                null,
                null,
                Column("wind_speed", Quantity.Wind),
                Column("cloud_area_fraction", Quantity.Cloud),
                Column("dew_point_temperature", Quantity.DewPoint),
                Column("relative_humidity", Quantity.Humidity),
            ]
        )
        {
            IsReply = true,
        };
    }
}
