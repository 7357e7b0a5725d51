using System.Globalization;
using System.IO.Compression;
using System.Xml;
using Hems.Model;
using Hems.Model.Costs;
using Hems.Model.Series;
using NodaTime;
using NodaTime.Text;

namespace Hems.Forecast.Providers;

/// <summary>The European Central Bank's reference rates of one currency, as series of days.</summary>
internal sealed class Ecb(WebService service, Money money)
{
    private const string Host = "www.ecb.europa.eu";

    /// <summary>The whole history, unpacked, has under 2 million.</summary>
    private const int MostCharacters = 16 << 20;

    private static readonly Duration Day = Duration.FromDays(1);

    /// <returns>One day, the last for which there is a rate.</returns>
    public Task<TimeSeries> LatestAsync(Instant now, CancellationToken cancellation) =>
        service.SendAsync(
            service.Get(Host, "/stats/eurofxref/eurofxref-daily.xml"),
            now,
            body => Series(() => FromXml(body)),
            cancellation
        );

    /// <returns>All days since 1999. One without a rate keeps that of the day before.</returns>
    public Task<TimeSeries> HistoryAsync(CancellationToken cancellation) =>
        service.SendAsync(
            service.Get(Host, "/stats/eurofxref/eurofxref-hist.zip"),
            null,
            body => Series(() => FromZip(body)),
            cancellation
        );

    private TimeSeries Series(Func<IEnumerable<(string? Day, string? Rate)>> read)
    {
        var rates = new SortedList<Instant, double>();
        try
        {
            foreach (var (day, rate) in read().Where(each => each.Rate is not ("N/A" or "")))
            {
                var date = LocalDatePattern.Iso.Parse(day ?? "").Value;
                var start = date.Year is >= 1999 and < 2300
                    ? date.AtMidnight().InUtc().ToInstant()
                    : throw new FormatException();
                rates[start] = double.Parse(rate ?? "", CultureInfo.InvariantCulture);
            }
        }
        catch (Exception error) when (error is XmlException or FormatException or InvalidDataException)
        {
            throw new InputException("", "it is no list of exchange rates");
        }

        if (rates.Count == 0)
        {
            throw new InputException("", $"it has no rate for {money.Code}");
        }

        if (!money.IsPlausible(rates.Values[^1]) || !rates.Values.All(rate => rate > 0 && double.IsFinite(rate)))
        {
            throw new InputException("", $"its rate for {money.Code} is absurd");
        }

        var (first, last) = (rates.Keys[0], 0.0);
        var days = new double[(int)(rates.Keys[^1] - first).TotalDays + 1];
        for (var i = 0; i < days.Length; i++)
        {
            days[i] = last = rates.GetValueOrDefault(first + (Day * i), last);
        }

        return new(first, Day, days);
    }

    /// <summary>A <c>Cube</c> with a <c>time</c> holds one with a <c>rate</c> for each currency.</summary>
    private IEnumerable<(string? Day, string? Rate)> FromXml(byte[] body)
    {
        using var reader = XmlReader.Create(
            new MemoryStream(body),
            new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null }
        );
        string? day = null;
        while (reader.Read())
        {
            day = reader.GetAttribute("time") ?? day;
            if (reader.GetAttribute("currency") is { } code && money.Is(code))
            {
                yield return (day, reader.GetAttribute("rate"));
            }
        }
    }

    /// <summary>One table, with a row for each day and a column for each currency.</summary>
    private IEnumerable<(string? Day, string? Rate)> FromZip(byte[] body)
    {
        using var archive = new ZipArchive(new MemoryStream(body));
        var entry = archive.Entries is [{ Length: <= MostCharacters } only] ? only : throw new FormatException();
        using var table = new StreamReader(entry.Open());
        var column = Array.FindIndex((table.ReadLine() ?? "").Split(',', StringSplitOptions.TrimEntries), money.Is);
        while (column > 0 && table.ReadLine() is { } line)
        {
            if (line.Split(',', StringSplitOptions.TrimEntries) is var cells && cells.Length > column)
            {
                yield return (cells[0], cells[column]);
            }
        }
    }
}
