using System.CommandLine;
using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Forecast.Files;
using Hems.Model;
using Hems.Model.Sites;
using Hems.Mpc.Learning;
using Hems.Reports.Pages;
using Hems.Reports.Tables;

namespace Hems.Controller.Commands;

internal static class FitCommand
{
    private const int MostDays = 800;

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "fit",
            "Learn a zone's figures from a log. A site file, if given, is the first guess."
        );
        var path = command.Text(
            "--log",
            "file",
            "Columns time, room_c, outdoor_c, heat_kw, and optionally ghi_w_m2 and slab_c."
        );
        var fromHistory = command.Flag("--home-assistant", "In place of --log: the history of the site's entities.");
        var history = new HistoryOptions(command, MostDays);
        var (siteOptions, reading) = (new SiteOptions(command, required: false), ReadingOptions.Add(command));
        var zone = command.Text("--zone", "name", "Which of the site's several zones the log is of.");
        var report = command.Text("--report", "html", "Write a page with charts.");
        var json = command.Flag("--json", "Print JSON.");
        command.SetAction(async (parsed, cancellation) =>
        {
            var (siteFile, log) = (siteOptions.Find(parsed), parsed.GetValue(path));
            CheckSource(log is not null, fromHistory(parsed), history.AreGiven(parsed), siteFile is not null);
            var site = OneZoneOf(siteFile?.Site, parsed.GetValue(zone));
            int ZoneIndex() => siteFile!.Site.Zones.TakeWhile(each => each.Name != site!.Zones[0].Name).Count();
            var file = log is null
                ? await history.ReadAsync(parsed, siteFile!, ZoneIndex(), reading(parsed), cancellation)
                : DataFile.Log(log, reading(parsed));
            if ((file.Coverage.End - file.Coverage.Start).TotalDays > MostDays)
            {
                throw new InputException(
                    file.Coverage.Path,
                    $"the log spans over {MostDays} days. Keep the last winter or two."
                );
            }

            var input = new FitInput(file, site);
            var study = LogStudy.Of(input.Log(), input.Prior, endsSteps: input.IsTrace || log is null);
            if (study.Fit.Lacks == ZoneFit.Obstacle.TooShort)
            {
                throw new InputException(
                    file.Coverage.Path,
                    "the log is too short, or has too many gaps. Give at least three days in a row, and better three weeks."
                );
            }

            var result = new FitResult(study, input, hasSite: site is not null);
            OutputFile.Write(parsed.GetValue(report), () => FitPage.Html(result, site?.Location.TimeZone));
            if (json(parsed))
            {
                terminal.Out.WriteLine(ReportJson.Of(result.Json()));
            }
            else
            {
                terminal.Out.WriteLine(result.Verdict.Text);
                result.Tables().ToList().ForEach(terminal.Write);
                terminal.Out.Write(result.PumpText is { } text ? $"{text}\n" : "");
                terminal.Out.Write(result.Yaml == "" ? "" : $"For the zone in the site file:\n{result.Yaml}");
                terminal.Out.Flush();
                terminal.Warn(result.Warnings);
            }
        });
        return command;
    }

    private static void CheckSource(bool hasLog, bool fromHistory, bool hasHistoryOptions, bool hasSite)
    {
        if (hasLog == fromHistory)
        {
            throw new InputException("--log", "name a log with --log, or use --home-assistant, but not both.");
        }

        if (hasLog && hasHistoryOptions)
        {
            throw new InputException("--log", "--days, --to and --weather go with --home-assistant. Leave them out.");
        }

        if (fromHistory && !hasSite)
        {
            throw new InputException("--home-assistant", "the site file names the entities. Add --site.");
        }
    }

    /// <summary>A log tells nothing of the neighbours, so the zone is taken to stand alone.</summary>
    private static Site? OneZoneOf(Site? site, string? name) =>
        site is { HasHeating: false }
            ? throw new InputException(
                "--site",
                "the site has no zone to fit. Add zones and heat_pump, or leave out --site."
            )
        : name is null && site is not { Zones.Count: > 1 } ? site
        : site?.Zones.FirstOrDefault(zone => zone.Name == name) is { } found ? site with { Zones = [found], Walls = [] }
        : throw new InputException(
            "--zone",
            site is null
                ? "there is no site with zones to choose from. Add --site."
                : $"name the zone that the log is of: {WiringReview.Listed(site.Zones)}."
        );
}
