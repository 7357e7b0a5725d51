using System.CommandLine;
using Hems.Controller.Json;
using Hems.Controller.Output;
using Hems.Controller.Report;
using Hems.Forecast.Files;
using Hems.Model;
using Hems.Mpc.Learning;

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
            "Columns time, room_c, outdoor_c, heat_kw, and optionally ghi_w_m2 and slab_c.",
            required: true
        );
        var (siteOptions, reading) = (new SiteOptions(command, required: false), ReadingOptions.Add(command));
        var report = command.Text("--report", "html", "Write a page with charts.");
        var json = command.Flag("--json", "Print JSON.");
        command.SetAction(parsed =>
        {
            var (site, file) = (
                siteOptions.Find(parsed)?.Site,
                DataFile.Log(parsed.GetRequiredValue(path), reading(parsed))
            );
            if ((file.Coverage.End - file.Coverage.Start).TotalDays > MostDays)
            {
                throw new InputException(
                    file.Coverage.Path,
                    $"the log spans over {MostDays} days. Keep the last winter or two."
                );
            }

            var input = new FitInput(file, site);
            var study = LogStudy.Of(input.Log(), input.Prior, input.IsTrace);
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
                terminal.Out.WriteLine(JsonText.Of(result.WriteJson, indented: true));
            }
            else
            {
                result.Print(terminal);
            }
        });
        return command;
    }
}
