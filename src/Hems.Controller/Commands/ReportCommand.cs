using System.CommandLine;
using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Files;
using Hems.Model;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Reports.Pages;
using Hems.Runtime.Messages;
using Hems.Storage;
using Hems.Storage.History;
using Microsoft.Data.Sqlite;
using NodaTime;
using Spectre.Console;
using Span = Hems.Storage.History.Span;

namespace Hems.Controller.Commands;

internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "report",
            "Show the stored history, with the estimated saving. The service may be running."
        );
        var options = new SiteOptions(command);
        var folder = command.Text("--state-dir", "folder", "The service's state directory.", required: true);
        var span = command.Choice<Span>("--period", "A day by hours, a month by days, or a year by months.");
        var date = command.Text("--date", "date", "A local date in the period. The default is the last with a record.");
        var html = command.Text("--html", "file", "Write one HTML page with charts.");
        var csv = command.Text("--csv", "file", "Write the rows as CSV.");
        var flats = command.Text("--flats", "csv", "Write each zone's heat, cold and share of the cost.");
        var sessions = command.Text("--sessions", "csv", "Write each car's stays and each appliance's runs.");
        var reductions = command.Text("--reductions", "csv", "Write the whole record of operators' blocks and limits.");
        var json = command.Flag("--json", "Print JSON in place of the table.");
        command.SetAction(parsed =>
        {
            var site = new Abilities(options.Load(parsed)).Site;
            var day = parsed.GetValue(date) is { } text
                ? HistoryView.ParseDate(text) ?? throw Options.Wrong("--date", text, HistoryView.DateExample)
                : default(LocalDate?);
            var (view, shares, advice) = Read(
                site,
                parsed.GetRequiredValue(folder),
                span(parsed),
                day,
                parsed.GetValue(reductions)
            );
            var several = site.Zones.Count > 1 ? shares : null;
            var page = new HistoryPage(site, view, several) { Advice = advice };
            OutputFile.Write(parsed.GetValue(flats), () => HistoryExport.FlatsCsv(shares));
            OutputFile.Write(parsed.GetValue(sessions), () => HistoryExport.SessionsCsv(view.Sessions ?? [], view.Zone));
            OutputFile.Write(parsed.GetValue(html), page.Html);
            OutputFile.Write(parsed.GetValue(csv), () => HistoryExport.Csv(view));
            if (json(parsed))
            {
                var fields = HistoryExport.Json(view, several);
                if (advice is not null)
                {
                    fields["own_curve"] = OwnCurveMessage.Of(advice);
                }

                terminal.Out.WriteLine(MessageJson.Default.Indented(fields));
                return;
            }

            var saving = CurveSaving.Applies(site) ? " The saving is an estimate against a heating curve." : "";
            terminal.Out.WriteLine($"{page.Title}.{saving}");
            Print(terminal, page.Table());
            if (page.Sessions() is [_, ..] rows)
            {
                terminal.Out.WriteLine(HistoryPage.SessionsNote);
                Print(terminal, rows);
            }

            if (page.FlatsNote is { } note)
            {
                terminal.Out.WriteLine(note);
                Print(terminal, page.Flats());
            }

            foreach (var line in page.CurveNotes)
            {
                terminal.Out.WriteLine(line);
            }
        });
        return command;
    }

    private static void Print(Terminal terminal, List<string[]> rows)
    {
        var table = new Table().AddColumns([
            .. rows[0].Select(heading => new TableColumn(Markup.Escape(heading)).RightAligned()),
        ]);
        rows.Skip(1).ToList().ForEach(row => table.AddRow([.. row.Select(Markup.Escape)]));
        terminal.Write(table);
    }

    private static (HistoryView View, FlatShares Shares, CurveAdvice? Advice) Read(
        Site site,
        string folder,
        Span span,
        LocalDate? date,
        string? reductions
    )
    {
        try
        {
            using var database = Database.ForReading(folder);
            OutputFile.Write(reductions, () => database.ReductionsCsv(Instant.MinValue, Instant.MaxValue));
            var last = database.LastRecord()?.InZone(site.Location.TimeZone).Date
                ?? throw new InputException(
                    folder,
                    "there is no history yet. Let the service run for a quarter of an hour."
                );
            var view = HistoryView.Of(site, span, date ?? last, database.History)
                .WithAssets(site, (name, from, to) => PartTable.Assets.History(database, name, from, to))
                .WithSessions(site, database.Sessions);
            return view.Lines.Count > 0
                ? (view, FlatShares.Of(site, span, view.First, database), StoredAdvice.Of(site, database))
                : throw new InputException(
                    "--date",
                    $"nothing was recorded in that period. The last record is from {last:uuuu-MM-dd}."
                );
        }
        catch (Exception error) when (error is SqliteException or UnauthorizedAccessException)
        {
            throw new InputException(
                folder,
                $"the store cannot be read. Run this as the service's user, after the service has started. {error.Message}"
            );
        }
    }
}
