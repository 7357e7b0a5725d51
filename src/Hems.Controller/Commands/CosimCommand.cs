using System.Text;
using System.Text.Json;
using Hems.Controller.Json;
using Hems.Files;
using Hems.Forecast;
using Hems.Forecast.Files;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Simulation.Controllers;
using NodaTime;
using Command = System.CommandLine.Command;

namespace Hems.Controller.Commands;

/// <summary>
/// Weather and prices are taken as the files give them. Without a household file, use is learnt from readings.
/// </summary>
internal static class CosimCommand
{
    private const int LongestLine = 65_536;

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "cosim",
            "Control someone else's simulator: a line of readings in, a line with a command out."
        );
        var (siteOptions, data) = (new SiteOptions(command), new DataOptions(command));
        var from = command.Time("--from", "Where a typical year starts, if no other file has dates.");
        command.SetAction(parsed =>
        {
            var site = siteOptions.Load(parsed).Site;
            var (recording, files) = data.Load(parsed, site, terminal, from(parsed));
            var controller = new MpcController(site, Forecaster(site, recording, DataOptions.Overlap(files)));
            Instant? before = null;
            for (var number = 1; ReadLine(terminal.In, number) is { } line; number++)
            {
                if (line.Length == 0)
                {
                    continue;
                }

                var readings = Parse(line, site, $"stdin:{number}");
                if (readings.Time < before)
                {
                    throw new InputException(
                        $"stdin:{number}",
                        $"time goes back from {before} to {readings.Time}. Send the steps in order."
                    );
                }

                foreach (var file in files)
                {
                    (before is null ? (Action<Instant, string>)file.RequireStart : file.RequireEnd)(
                        readings.Time,
                        "time"
                    );
                }

                before = readings.Time;
                var decided = controller.Decide(readings);
                terminal.Out.WriteLine(JsonText.Of(writer => writer.WriteCommand(decided, site)));
                terminal.Out.Flush();
            }
        });
        return command;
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

    private static string? ReadLine(TextReader input, int number)
    {
        var line = new StringBuilder();
        int next;
        while ((next = input.Read()) is not (-1 or '\n'))
        {
            if (line.Append((char)next).Length > LongestLine)
            {
                throw new InputException(
                    $"stdin:{number}",
                    $"the line is over {LongestLine} characters long. Send one object a line."
                );
            }
        }

        return next < 0 && line.Length == 0 ? null : line.ToString().Trim().TrimStart('\uFEFF');
    }

    private static Readings Parse(string line, Site site, string where)
    {
        const string Example = """{"time": "2024-01-31T06:00Z", "readings": {"outdoor_c": 2.1, "room_c": 21.1}}""";
        try
        {
            using var document = JsonDocument.Parse(line, new JsonDocumentOptions { MaxDepth = 8 });
            var time = Stamps.Parse(document.RootElement.GetProperty("time").GetString())
                ?? throw new FormatException();
            var known = ReadingNames.Of(site).Concat(StepColumn.Of(site).Select(column => column.Name)).ToList();
            var values = new Dictionary<string, double?>();
            foreach (var reading in document.RootElement.GetProperty("readings").EnumerateObject())
            {
                values[reading.Name] =
                    !known.Contains(reading.Name)
                    && reading.Name is not ("time" or "price_estimated" or "sg_ready" or "surplus")
                        ? throw new InputException(
                            where,
                            $"{Typed.Quote(reading.Name)} is not a reading. Did you mean {Typed.Nearest(reading.Name, known)}?"
                        )
                    : reading.Value.ValueKind is JsonValueKind.True or JsonValueKind.False
                        ? (reading.Value.GetBoolean() ? 1 : 0)
                    : Typed.Number(reading.Value.ToString());
            }

            return ReadingNames.Assemble(site, time, values.GetValueOrDefault);
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException(where, $"the line is not JSON with a time and readings. Write it as in {Example}");
        }
    }
}
