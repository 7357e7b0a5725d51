using Hems.Model;
using NodaTime;

namespace Hems.Forecast.Files.Tables;

/// <summary>
/// The layouts of the DWD's and KNMI's station files, in the order of <see cref="Quantity.OfWeather"/>.
/// </summary>
internal sealed class Stations(string path, Header header, ReadOptions options)
{
    /// <summary>Once KNMI's stamps start their hour, a value at its end lies a whole step later.</summary>
    private const double AtEnd = 1;

    public Layout? Find(string text) => Dwd(text) ?? Knmi();

    /// <summary>Stamps are UTC. Sums and means are of the time before them, and -999 stands for none.</summary>
    private Layout? Dwd(string text)
    {
        if (header.Find("STATIONS_ID") is null || header.Find("MESS_DATUM") is not { } time)
        {
            return null;
        }

        Source?[] sources =
        [
            Column(Quantity.Temperature, "C", RawColumn.AtStamp, "TT_TU", "TT_10", "TT", "TT_STD", "LUFTTEMPERATUR")
                ?? Column(Quantity.Temperature, "C", RawColumn.AfterStamp, "TMK"),
            Column(Quantity.Ghi, "J/cm2", RawColumn.BeforeStamp, "FG_LBERG", "GS_10"),
            Column(Quantity.Dhi, "J/cm2", RawColumn.BeforeStamp, "FD_LBERG", "DS_10"),
            Column(Quantity.Wind, "m/s", RawColumn.BeforeStamp, "F", "FF_10"),
            Column(Quantity.Cloud, "eighths", RawColumn.AtStamp, "V_N"),
            Column(Quantity.DewPoint, "C", RawColumn.AtStamp, "TD", "TD_10", "TD_STD"),
            Column(Quantity.Humidity, "%", RawColumn.AtStamp, "RF_TU", "RF_10", "RF_STD"),
        ];
        sources = [.. sources.Select((source, i) => source is null ? null : source with { Least = i == 4 ? 0 : -998 })];
        return Layout("DWD station", StampCells.Of(new Sample(text, header), time), sources, "TT_TU");
    }

    /// <summary>
    /// Hours run from 1 to 24 in UT, and end their interval. A cloud cover of 9 is a sky that cannot be seen.
    /// </summary>
    private Layout? Knmi()
    {
        if (
            header.Find("YYYYMMDD") is not { } date
            || header.Find("STN") is null
            || (header.Find("HH") ?? header.Find("H")) is not { } hour
        )
        {
            return null;
        }

        Source?[] sources =
        [
            Column(Quantity.Temperature, "0.1C", AtEnd, "T"),
            Column(Quantity.Ghi, "J/cm2", RawColumn.AfterStamp, "Q"),
            Column(Quantity.Dhi, "J/cm2", RawColumn.AfterStamp),
            Column(Quantity.Wind, "0.1m/s", RawColumn.AfterStamp, "FH", "FF"),
            Column(Quantity.Cloud, "eighths", AtEnd, "N") is { } cloud ? cloud with { Missing = 9 } : null,
            Column(Quantity.DewPoint, "0.1C", AtEnd, "TD"),
            Column(Quantity.Humidity, "%", AtEnd, "U"),
        ];
        var time = new StampCells(date, hour) { Numbering = DayNumbering.Hours, Side = StampSide.End };
        return Layout("KNMI station", time, sources, "T");
    }

    private Layout Layout(string format, StampCells time, Source?[] sources, string temperature) =>
        sources[0] is null
            ? throw new InputException(
                $"{path}:{header.Line}",
                $"this {format} file has no air temperature, which weather needs. Download the one with {temperature}. "
                    + $"Here are {Advice.Listed(header.Headings.Select(heading => heading.Text))}."
            )
            : new(format, header, time, sources) { Zone = DateTimeZone.Utc, IsMeasured = true };

    private Source? Column(Quantity quantity, string unit, double centre, params string[] names) =>
        (options.Columns.TryGetValue(quantity.Name, out var wanted) ? [wanted] : names)
            .Select(header.Find)
            .FirstOrDefault(found => found is not null)
            is { } column
            ? new(column) { Unit = Unit.Find(quantity.Units, unit), Centre = centre }
        : wanted is null ? null
        : throw NamedColumns.NoSuchColumn(path, header, quantity.Name, wanted);
}
