using System.Globalization;
using System.IO.Compression;
using System.Net;
using System.Text.Json;
using System.Web;
using Hems.Testing.Peers;
using NodaTime;
using NodaTime.Text;

namespace Hems.Controller.Tests.Prices;

/// <summary>
/// The services for prices, PV, emissions and exchange rates on one loopback server, each as its documentation and
/// its public clients describe it. All days are alike, and go by the hour in UTC.
/// </summary>
internal sealed class PublicServices : IDisposable
{
    public const double KronorPerEur = 11.5;
    public const string SolcastKey = "s3cret-of-solcast";

    private static readonly DateTimeZone Market = DateTimeZoneProviders.Tzdb["Europe/Berlin"];
    private static readonly Duration OneDay = Duration.FromDays(1);

    private readonly Func<Instant> clock;
    private readonly WebServer server;
    private readonly List<(string Path, Instant Time)> asked = [];

    public PublicServices(Func<Instant> clock) => (this.clock, server) = (clock, new WebServer(Answer));

    public Uri Url => server.Url;

    public IEnumerable<string> Requests => server.Requests.Select(url => Uri.UnescapeDataString(url.PathAndQuery));

    public bool EcbIsDown { get; set; }

    /// <summary>Requests that were turned away for a quota.</summary>
    public int Refused { get; private set; }

    public static double EurPerMwh(Instant time) => 50 + (4 * time.InUtc().Hour);

    public static double Grams(Instant time) => time.InUtc().Hour is >= 1 and < 5 ? 40 : 600;

    public void Dispose() => server.Dispose();

    private static IEnumerable<Instant> Times(Instant from, Instant to, int minutes) =>
        Enumerable
            .Range(0, (int)Math.Max(0, (to - from).TotalMinutes / minutes))
            .Select(i => from + Duration.FromMinutes(i * minutes));

    private static Instant Midnight(string? date) =>
        Market.AtStartOfDay(LocalDatePattern.Iso.Parse(date!).Value).ToInstant();

    private static Instant Minute(string? text) =>
        InstantPattern.CreateWithInvariantCulture("uuuu-MM-dd'T'HH:mm").Parse(text!.TrimEnd('Z')).Value;

    private static Instant Unix(string? text) =>
        Instant.FromUnixTimeSeconds(long.Parse(text!, CultureInfo.InvariantCulture));

    private static (int, string) Json(object reply, int status = 200) => (status, JsonSerializer.Serialize(reply));

    private static Instant Floor(Instant time, int minutes) =>
        Instant.FromUnixTimeSeconds(time.ToUnixTimeSeconds() / (60 * minutes) * (60 * minutes));

    private static (int, string) Neso(Instant from, Instant to, bool isRegional)
    {
        // The first half hour is the one that ends at the time asked for.
        var half = Duration.FromMinutes(30);
        var data = Times(from - half, to, 30)
            .Select(time => new
            {
                from = $"{time:uuuu-MM-dd'T'HH:mm}Z",
                to = $"{time + half:uuuu-MM-dd'T'HH:mm}Z",
                intensity = new
                {
                    forecast = Grams(time),
                    actual = (double?)null,
                    index = "low",
                },
            });
        return to - from > Duration.FromDays(14) ? Json(new { error = new { message = "too long" } }, 400)
            : isRegional ? Json(new { data = new { regionid = 12, data } })
            : Json(new { data });
    }

    /// <summary>The history is packed, so it is sent here. It has no rates for weekends.</summary>
    private static (int, string) EcbHistory(HttpListenerResponse response)
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create, leaveOpen: true))
        using (var table = new StreamWriter(archive.CreateEntry("eurofxref-hist.csv").Open()))
        {
            table.Write("Date,USD,CYP,SEK,\n");
            for (var day = new LocalDate(2025, 1, 10); day.Year > 2022; day = day.PlusDays(-1))
            {
                var row = $"{day:uuuu-MM-dd},1.08,N/A,{10 + (day.Month / 10.0)},\n";
                table.Write(day.DayOfWeek >= IsoDayOfWeek.Saturday ? "" : row);
            }
        }

        response.Close(packed.ToArray(), willBlock: true);
        return (0, "");
    }

    private (int, string) Answer(HttpListenerRequest request, HttpListenerResponse response)
    {
        var (now, query) = (clock(), HttpUtility.ParseQueryString(request.Url!.Query));
        var path = request.Url.AbsolutePath.Split('/', StringSplitOptions.RemoveEmptyEntries);
        asked.Add((path[0], now));
        response.Headers["Date"] = now.ToDateTimeOffset().ToString("R");
        return path switch
        {
            ["api", "DayAheadPrices"] => NordPool(query["date"], query["deliveryArea"]!, query["currency"]!),
            ["dataset", var name] => Energinet(name, Midnight(query["start"]), Midnight(query["end"])),
            ["v1", "products", var product, ..] => Octopus(request.Url, product),
            ["v1", "timeseries", "forecast", "nwp-v2-1h-1km"] => GeoSphere(Minute(query["start"])),
            ["v1", "archive"] => OpenMeteo(Midnight(query["start_date"]), Midnight(query["end_date"]) + (2 * OneDay)),
            ["price"] => EnergyCharts(Unix(query["start"]), Unix(query["end"])),
            ["co2eq"] => EnergyChartsCo2(Unix(query["start"]), Unix(query["end"])),
            ["intensity", var from, var to] => Neso(Minute(from), End(from, to), isRegional: false),
            ["regional", "intensity", var from, var to, _, _] => Neso(Minute(from), End(from, to), isRegional: true),
            ["estimate", _, _, _, _, var kwp] => ForecastSolar(double.Parse(kwp, CultureInfo.InvariantCulture)),
            ["rooftop_sites", _, "forecasts"] => request.Headers["Authorization"] == $"Bearer {SolcastKey}"
                ? Solcast()
                : (401, ""),
            ["stats", ..] when EcbIsDown => (503, ""),
            ["stats", _, "eurofxref-daily.xml"] => EcbToday(),
            ["stats", _, "eurofxref-hist.zip"] => EcbHistory(response),
            _ => (404, ""),
        };

        static Instant End(string from, string to) => to == "fw48h" ? Minute(from) + (2 * OneDay) : Minute(to);
    }

    /// <summary>The end of the last market day that has appeared by now.</summary>
    private Instant Published(int hour = 13)
    {
        var local = clock().InZone(Market);
        return Market.AtStartOfDay(local.Date.PlusDays(local.Hour >= hour ? 2 : 1)).ToInstant();
    }

    private (int, string) NordPool(string? date, string area, string currency)
    {
        var (start, quarter) = (Midnight(date), Duration.FromMinutes(15));
        var entries = Times(start, Market.AtStartOfDay(start.InZone(Market).Date.PlusDays(1)).ToInstant(), 15)
            .Select(time => new
            {
                deliveryStart = $"{time}",
                deliveryEnd = $"{time + quarter}",
                entryPerArea = new Dictionary<string, double>
                {
                    [area] = EurPerMwh(time) * (currency == "SEK" ? KronorPerEur : 1),
                },
            });
        return start < Published()
            ? Json(
                new
                {
                    deliveryDateCET = date,
                    multiAreaEntries = entries,
                    currency,
                }
            )
            : (204, "");
    }

    private (int, string) Energinet(string dataSet, Instant from, Instant to)
    {
        var (change, isOld) = (Midnight("2025-10-01"), dataSet == "Elspotprices");
        var times = isOld
            ? Times(from, Instant.Min(to, change), 60)
            : Times(Instant.Max(from, change), Instant.Min(to, Published()), 15);
        var records = times
            .Reverse()
            .Select(time => new Dictionary<string, object?>
            {
                [isOld ? "HourUTC" : "TimeUTC"] = $"{time:uuuu-MM-dd'T'HH:mm:ss}",
                ["PriceArea"] = "DK1",
                [isOld ? "SpotPriceEUR" : "DayAheadPriceEUR"] = EurPerMwh(time),
                [isOld ? "SpotPriceDKK" : "DayAheadPriceDKK"] = EurPerMwh(time) * 7.45,
            });
        return Json(new { dataset = dataSet, records });
    }

    /// <summary>The newest rate comes first. Its pages are short here, so that there are several.</summary>
    private (int, string) Octopus(Uri url, string product)
    {
        const int PageSize = 500;
        var query = HttpUtility.ParseQueryString(url.Query);
        var page = int.Parse(query["page"] ?? "1", CultureInfo.InvariantCulture);
        var times = Times(Minute(query["period_from"]), Instant.Min(Minute(query["period_to"]), Published(17)), 30)
            .ToList();
        var isExport = product.Contains("OUTGOING", StringComparison.Ordinal);
        var results = Enumerable
            .Reverse(times)
            .Skip((page - 1) * PageSize)
            .Take(PageSize)
            .Select(time => new
            {
                value_exc_vat = 0,
                value_inc_vat = isExport ? EurPerMwh(time) / 10 : 2.2 * EurPerMwh(time) / 10,
                valid_from = $"{time}",
                valid_to = $"{time + Duration.FromMinutes(30)}",
            });
        query["page"] = $"{page + 1}";
        var next = page * PageSize < times.Count ? $"{url.GetLeftPart(UriPartial.Path)}?{query}" : null;
        return product.StartsWith("AGILE", StringComparison.Ordinal)
            ? Json(
                new
                {
                    count = times.Count,
                    next,
                    results,
                }
            )
            : Json(new { detail = "Not found." }, 404);
    }

    private static (int, string) GeoSphere(Instant start)
    {
        var times = Times(start, start + Duration.FromHours(56), 60).ToList();
        object Column(Func<Instant, double> value) => new { data = times.Select(value) };
        var parameters = new Dictionary<string, object>
        {
            ["2t"] = Column(_ => 2),
            ["2r"] = Column(_ => 100),
            ["10u"] = Column(_ => 3),
            ["10v"] = Column(_ => -4),
            ["tcc"] = Column(_ => 80),
            ["ssrd"] = Column(time => time.InUtc().Hour == 12 ? 300 : 0),
        };
        var timestamps = times.Select(time => $"{time:uuuu-MM-dd'T'HH:mm}+00:00");
        return Json(new { timestamps, features = new[] { new { properties = new { parameters } } } });
    }

    private static (int, string) OpenMeteo(Instant from, Instant to)
    {
        var time = Times(from, to, 60).Select(hour => hour.ToUnixTimeSeconds()).ToList();
        return Json(
            new
            {
                hourly = new
                {
                    time,
                    temperature_2m = time.Select(_ => 5),
                    cloud_cover = time.Select(_ => 50),
                },
            }
        );
    }

    private (int, string) EnergyCharts(Instant from, Instant to)
    {
        var times = Times(from, Instant.Min(to, Published()), 60).ToList();
        var seconds = times.Select(time => time.ToUnixTimeSeconds());
        return Json(
            new
            {
                unix_seconds = seconds,
                price = times.Select(EurPerMwh),
                unit = "No Unit",
            }
        );
    }

    /// <summary>What has been measured ends now, and the forecast with the market's last day.</summary>
    private (int, string) EnergyChartsCo2(Instant from, Instant to)
    {
        var times = Times(from, to, 15).ToList();
        return Json(
            new
            {
                unix_seconds = times.Select(time => time.ToUnixTimeSeconds()),
                co2eq = times.Select(time => time < clock() ? Grams(time) : (double?)null),
                co2eq_forecast = times.Select(time => time < Published() ? Grams(time) + 1 : (double?)null),
            }
        );
    }

    /// <summary>Each day rises from 07:20:30 to half the peak power at 08:00, stays until 15:00, and ends at 15:40.</summary>
    private (int, string) ForecastSolar(double kwp)
    {
        var recent = asked.FindAll(each => each.Path == "estimate" && each.Time > clock() - Duration.FromHours(1));
        if (recent.Count > 12)
        {
            Refused++;
            var limit = new Dictionary<string, string> { ["retry-at"] = $"{recent[0].Time + Duration.FromHours(1)}" };
            return Json(new { result = "Rate limit for API calls reached.", message = new { ratelimit = limit } }, 429);
        }

        int[] seconds = [26_430, .. Enumerable.Range(8, 8).Select(hour => 3600 * hour), 56_400];
        var today = Floor(clock(), 1440);
        var watts = Times(today, today + (2 * OneDay), 1440)
            .SelectMany(day => seconds.Select(second => (Time: day + Duration.FromSeconds(second), Second: second)))
            .ToDictionary(
                each => $"{each.Time:uuuu-MM-dd'T'HH:mm:ss}+00:00",
                each => each.Second % 3600 == 0 ? 500 * kwp : 0
            );
        return Json(new { result = new { watts } });
    }

    /// <summary>It gives 1.5 kW from 10:00 to 14:00.</summary>
    private (int, string) Solcast()
    {
        if (asked.Count(each => each.Path == "rooftop_sites" && each.Time >= Floor(clock(), 1440)) > 10)
        {
            Refused++;
            return Json(new { response_status = new { error_code = "TooManyRequests" } }, 429);
        }

        var start = Floor(clock(), 30);
        var forecasts = Times(start, start + (2 * OneDay), 30)
            .Select(time => new
            {
                pv_estimate = time.InUtc().Hour is >= 10 and < 14 ? 1.5 : 0,
                period_end = $"{time + Duration.FromMinutes(30):uuuu-MM-dd'T'HH:mm:ss}.0000000Z",
                period = "PT30M",
            });
        return Json(new { forecasts });
    }

    private (int, string) EcbToday() =>
        (
            200,
            $"""
            <?xml version="1.0" encoding="UTF-8"?>
            <gesmes:Envelope xmlns:gesmes="http://www.gesmes.org/xml/2002-08-01" xmlns="http://www.ecb.int/vocabulary/2002-08-01/eurofxref">
              <gesmes:subject>Reference rates</gesmes:subject>
              <Cube><Cube time='{clock() - OneDay:uuuu-MM-dd}'>
                <Cube currency='USD' rate='1.08'/><Cube currency='HUF' rate='412.5'/><Cube currency='SEK' rate='{KronorPerEur}'/>
              </Cube></Cube>
            </gesmes:Envelope>
            """
        );
}
