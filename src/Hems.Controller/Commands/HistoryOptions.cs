using System.CommandLine;
using Hems.Configuration;
using Hems.Controller.Learning;
using Hems.Drivers;
using Hems.Forecast.Files;
using Hems.Forecast.Providers;
using Hems.Model;
using Hems.Model.Series;
using Hems.Runtime;
using NodaTime;

namespace Hems.Controller.Commands;

/// <summary>The options that take a log from Home Assistant's history.</summary>
internal sealed class HistoryOptions(Command command, int mostDays)
{
    private const int UsualDays = 60;

    private readonly Func<ParseResult, double?> days = command.Number(
        "--days",
        3,
        mostDays,
        $"With --home-assistant: how many. The default is {UsualDays}."
    );
    private readonly Func<ParseResult, Instant?> to = command.Time(
        "--to",
        "With --home-assistant: when the log ends. The default is now."
    );
    private readonly Option<string> weatherPath = command.Text(
        "--weather",
        "file",
        "With --home-assistant: the weather of that time. The default is the site's providers."
    );

    public bool AreGiven(ParseResult parsed) =>
        days(parsed) is not null || to(parsed) is not null || parsed.GetValue(weatherPath) is not null;

    public async Task<DataFile> ReadAsync(
        ParseResult parsed,
        SiteFile file,
        int zone,
        ReadOptions reading,
        CancellationToken cancellation
    )
    {
        var link = file.Live.HomeAssistant
            ?? throw new InputException(file.Path, "there is no home_assistant. Add it, with its url and token_file.");
        var now = SystemClock.Instance.GetCurrentInstant();
        var end = Instant.Min(to(parsed) ?? now, now).Floor(Duration.FromHours(1));
        var period = new Interval(end - Duration.FromDays(Math.Ceiling(days(parsed) ?? UsualDays)), end);
        var (log, warnings) = (new HistoryLog(file, zone, period), new List<string>());
        var weather = parsed.GetValue(weatherPath) is { } path
            ? FromFile(DataFile.Weather(path, reading).Over(period), period, warnings)
            : await FetchAsync(file, period, now, warnings, cancellation);
        if (weather is null && !log.HasOutdoorSensor)
        {
            throw new InputException("--weather", "no entity is outdoor_c, and no provider has that time. Name a file.");
        }

        if (weather is not null && (weather.TempC.Start > period.Start || weather.TempC.End < period.End))
        {
            warnings.Add($"There is weather only from {weather.TempC.Start} to {weather.TempC.End}.");
        }

        if (!log.HasAllHeat)
        {
            warnings.Add("With the heat pump's heat, a buffer counts as slab, and a second source is missed.");
        }

        try
        {
            var data = await log.ReadAsync(weather, cancellation);
            return Trimmed(data with { Warnings = [.. warnings, .. data.Warnings] });
        }
        catch (DeviceException error)
        {
            throw new IOException(error.Message, error);
        }
        finally
        {
            link.Close();
        }
    }

    private static Weather FromFile(DataFile<Weather> file, Interval period, List<string> warnings)
    {
        warnings.AddRange(file.Warnings);
        var (start, end) = (file.Coverage.Start, file.Coverage.End);
        return start < period.End && end > period.Start
            ? file.Content
            : throw new InputException(
                file.Coverage.Path,
                $"this is the weather of {start} to {end}, and the log is of {period.Start} to {period.End}. Set --to."
            );
    }

    private static async Task<Weather?> FetchAsync(
        SiteFile file,
        Interval period,
        Instant now,
        List<string> warnings,
        CancellationToken cancellation
    )
    {
        using var http = WebService.CreateClient();
        var archive = new PastWeather(new Sources(file, http).Weather);
        var weather = await archive.FetchAsync(period, now, cancellation);
        warnings.AddRange(archive.Troubles);
        if (weather?.GhiWM2 is null)
        {
            warnings.Add("No provider has the sun of that time. Name a file with --weather.");
        }

        return weather;
    }

    /// <summary>Without the days before the room's first reading. It still starts on a full hour.</summary>
    private static DataFile Trimmed(DataFile data)
    {
        var room = data["room_c"]!;
        var first = room.Start + (room.Step * room.Values.ToArray().TakeWhile(double.IsNaN).Count());
        var known = new Interval(first.Floor(Duration.FromHours(1)), room.End);
        return data with
        {
            Coverage = data.Coverage with { Start = known.Start },
            Columns = [.. data.Columns.Select(column => column with { Series = column.Series.Within(known) })],
        };
    }
}
