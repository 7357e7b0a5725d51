using System.Text;
using Hems.Controller.Cosim;
using Hems.Controller.Prompts;
using Hems.Forecast;
using Hems.Forecast.Files;
using Hems.Model;
using Hems.Model.Sites;
using Hems.Runtime.Messages;
using Hems.Runtime.State;
using Hems.Simulation.Controllers;
using Hems.Storage;
using NodaTime;
using Command = System.CommandLine.Command;

namespace Hems.Controller.Commands;

/// <summary>
/// Weather and prices are taken as the files give them. Without a household file, use is learnt from readings.
/// </summary>
internal static class CosimCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "cosim",
            "Control someone else's simulator: a line of readings in, a line with a command out."
        );
        var (siteOptions, data) = (new SiteOptions(command), new DataOptions(command));
        var from = command.Time("--from", "Where a typical year starts, if no other file has dates.");
        var state = command.Text("--state-dir", "folder", "Where what is learnt is kept for the next run.");
        command.SetAction(parsed =>
        {
            var site = siteOptions.Load(parsed).Site;
            var (recording, files) = data.Load(parsed, site, terminal, from(parsed));
            var forecaster = Forecaster(site, recording, DataOptions.Overlap(files));
            CosimMemory? memory = null;
            var controller = new MpcController(site, forecaster)
            {
                Made = (request, plan) => memory?.Record(request, plan),
            };
            using var store = parsed.GetValue(state) is { } folder ? OpenStore(folder, terminal) : null;
            memory = store is null ? null : new CosimMemory(site, store, controller);
            if (memory is not null)
            {
                memory.Recall(forecaster);
                controller.Sampled = memory.Add;
            }

            try
            {
                Answer(terminal, site, files, new CosimHome(site, controller, memory));
            }
            finally
            {
                memory?.Flush();
            }
        });
        return command;
    }

    private static Store OpenStore(string folder, Terminal terminal) =>
        new(
            folder,
            () => ServiceClock.Real.Now,
            (part, trouble) => terminal.Warn(trouble is null ? [] : [$"{part}: {trouble}"])
        );

    private static void Answer(Terminal terminal, Site site, IReadOnlyList<Coverage> files, CosimHome home)
    {
        Instant? before = null;
        for (var number = 1; CosimLine.Read(terminal.In, $"stdin:{number}") is { } text; number++)
        {
            if (text.Length == 0)
            {
                continue;
            }

            var where = $"stdin:{number}";
            var line = CosimLine.Parse(text, site, where);
            var time = line.Readings.Time;
            if (time < before)
            {
                throw new InputException(where, $"time goes back from {before} to {time}. Send the steps in order.");
            }

            foreach (var file in files)
            {
                (before is null ? (Action<Instant, string>)file.RequireStart : file.RequireEnd)(time, "time");
            }

            before = time;
            var reply = home.Take(line);
            terminal.Out.WriteLine(Encoding.UTF8.GetString(MessageJson.Of(reply)));
            terminal.Out.Flush();
        }
    }

    private static IForecaster Forecaster(Site site, Recording recording, Interval period)
    {
        if (recording.Usage is not null)
        {
            return new Conditions(site, recording, period);
        }

        var forecaster = new SiteForecaster(site);
        forecaster.Update(recording.Weather);
        if (recording.Prices is { } prices)
        {
            forecaster.Update(prices);
        }

        return forecaster;
    }
}
