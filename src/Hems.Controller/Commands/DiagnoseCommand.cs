using System.CommandLine;
using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Files;
using Hems.Model;
using Hems.Model.Sites;
using Hems.Runtime.Diagnosis;
using Hems.Runtime.State;
using Hems.Storage;
using Hems.Storage.History;
using Hems.Storage.Records;
using Microsoft.Data.Sqlite;
using NodaTime;
using Span = Hems.Storage.History.Span;

namespace Hems.Controller.Commands;

internal static class DiagnoseCommand
{
    private static readonly Duration Day = Duration.FromDays(1);

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "diagnose",
            "Show what Hems saw, planned and sent, and why it was cold or dear. The service may be running."
        );
        var options = new SiteOptions(command);
        var state = command.Text("--state-dir", "folder", "The service's state directory.", required: true);
        var from = command.Text("--from", "time", "A local date, or a time. The default is a day before --to.");
        var to = command.Text("--to", "time", "The default is a day after --from, or else the last record's end.");
        var json = command.Flag("--json", "Print JSON in place of the text.");
        var target = command.Text("--out", "file.zip", "Also write an archive without secrets, for hems replay.");
        command.SetAction(parsed =>
        {
            var folder = parsed.GetRequiredValue(state);
            var file = options.LoadOrLastGood(parsed, folder, terminal);
            var start = Time(file.Site, "--from", parsed.GetValue(from));
            var end = Time(file.Site, "--to", parsed.GetValue(to));
            var path = parsed.GetValue(target);
            if (Path.Exists(path))
            {
                throw new InputException(path, "this file exists. Name another with --out.");
            }

            try
            {
                using var database = Database.ForReading(folder);
                var period = Period(file.Site, start, end, database);
                var report = DiagnosisReport.Of(file.Site, period, DiagnosisReport.Read(database, period));
                if (path is not null)
                {
                    WriteArchive(terminal, path, file, report, DiagnosisArchive.ReadPlans(database, period));
                }

                terminal.Out.WriteLine(
                    json(parsed) ? DiagnosisJson.Default.Indented(report) : new DiagnosisText(file.Site, report).Whole()
                );
            }
            catch (SqliteException error)
            {
                throw new InputException(folder, $"the store cannot be read ({error.Message}). Check its permissions.");
            }
        });
        return command;
    }

    public static Command Replay(Terminal terminal)
    {
        var source = new Argument<string>("file") { Description = "A file of hems diagnose --out." };
        var command = new Command("replay", "Make an archive's plans again, and compare them with the recorded ones.")
        {
            source,
        };
        var json = command.Flag("--json", "Print JSON in place of the text.");
        command.SetAction(parsed =>
        {
            var report = Runtime.Diagnosis.Replay.Of(parsed.GetRequiredValue(source));
            terminal.Out.WriteLine(json(parsed) ? DiagnosisJson.Default.Indented(report) : DiagnosisText.Of(report));
            return report is { Differing: 0, MissingFiles: 0 } ? 0 : CommandLine.Failure;
        });
        return command;
    }

    private static void WriteArchive(
        Terminal terminal,
        string path,
        SiteFile file,
        DiagnosisReport report,
        List<(Instant Time, byte[] Packed)> plans
    )
    {
        if (report.Steps.Count == 0)
        {
            throw new InputException(path, "not written, since this time has no record. Choose another with --from.");
        }

        PrivateFile.Write(path, stream => DiagnosisArchive.Write(stream, file, report, plans));
        terminal.Error.WriteLine($"Wrote {path}. It holds no secret, but the home's place and its use.");
        if (plans.Count == 0)
        {
            terminal.Error.WriteLine("It holds no plan to replay. Plans are kept once their hour is over.");
        }
    }

    /// <summary>A date alone is the start of that day, and a time without an offset is the site's.</summary>
    private static Instant? Time(Site site, string option, string? text)
    {
        if (text is null)
        {
            return null;
        }

        var time =
            text.Length == "2027-01-05".Length && HistoryView.ParseDate(text) is { } date
                ? HistoryView.Bounds(site, Span.Day, date).Period.Start
                : Forecast.Files.Stamps.Parse(text, site.Location.TimeZone);
        return time?.InUtc().Year is >= 1970 and < 3000
            ? time
            : throw Options.Wrong(option, text, "a date such as 2027-01-05, or a time such as 2027-01-05T06:00Z");
    }

    private static Interval Period(Site site, Instant? from, Instant? to, Database database)
    {
        var zone = site.Location.TimeZone;
        var end =
            to
            ?? from?.InZone(zone).LocalDateTime.PlusDays(1).InZoneLeniently(zone).ToInstant()
            ?? database.LastQuarter() + HistoryMeter.Quarter
            ?? ServiceClock.Real.Now;
        var start = from ?? end - Day;
        return start < end
            ? new Interval(start, end)
            : throw new InputException("--to", "it is not after --from. For one day, give only --from.");
    }
}
