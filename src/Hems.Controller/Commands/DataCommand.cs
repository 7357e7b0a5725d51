using System.CommandLine;
using Hems.Controller.Prompts;
using Hems.Forecast.Files;
using Hems.Model;
using Hems.Model.Series;
using Hems.Reports.Tables;
using Spectre.Console;

namespace Hems.Controller.Commands;

internal static class DataCommand
{
    private enum Kind
    {
        Weather,
        Prices,
        Household,
        Log,
        Co2,
        Meter,
        MeterExport,
        Pv,
    }

    public static Command Create(Terminal terminal)
    {
        var path = new Argument<string?>("file")
        {
            Description = "A data file of any format.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = new Command("data", "Show how a file is read, or fetch a past year.")
        {
            path,
            FetchCommand.Create(terminal),
        };
        var kind = command.Text(
            "--as",
            "weather|prices|household|meter|meter-export|pv|log|co2",
            "What the file holds."
        );
        var reading = ReadingOptions.Add(command);
        var json = command.Flag("--json", "Print JSON.");
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(path) is not { } name || parsed.GetValue(kind) is not { } word)
            {
                throw new InputException(
                    "hems data",
                    "name a file and what it holds, as in hems data year.epw --as weather."
                );
            }

            var file = Options.Word<Kind>(kind.Name, word) switch
            {
                Kind.Weather => DataFile.Weather(name, reading(parsed)),
                Kind.Prices => DataFile.Prices(name, reading(parsed)),
                Kind.Household => DataFile.Household(name, reading(parsed)),
                Kind.Meter => DataFile.Meter(name, reading(parsed)),
                Kind.MeterExport => DataFile.Export(name, reading(parsed)),
                Kind.Pv => DataFile.Pv(name, reading(parsed)),
                Kind.Co2 => DataFile.Co2(name, reading(parsed)),
                _ => DataFile.Log(name, reading(parsed)),
            };
            string[] warnings =
            [
                .. file.Warnings,
                .. file is DataFile<Weather> weather ? SunCheck.Of(weather, file.Longitude) : [],
            ];
            if (json(parsed))
            {
                terminal.Out.WriteLine(ReportJson.Of(Json(file, warnings)));
            }
            else
            {
                Print(terminal, file);
                terminal.Warn(warnings);
            }
        });
        return command;
    }

    private static double[] Known(DataColumn column) => [.. column.Series.Values.ToArray().Where(double.IsFinite)];

    private static Fields Json(DataFile file, string[] warnings)
    {
        var series = file.Columns[0].Series;
        return new Fields
        {
            ["format"] = file.Format,
            ["rows"] = series.Count,
            ["first"] = series.Start,
            ["last"] = series.End - series.Step,
            ["step_minutes"] = series.Step.TotalMinutes,
            ["typical_year"] = file.IsTypical,
            ["stamps"] = file.StampsEnd ? "end" : "start",
            ["all_in"] = file.IsAllIn,
            ["mean"] = new Fields().With(
                file.Columns.Select(column => (column.Name, (double?)Known(column).Average()))
            ),
            ["warnings"] = warnings,
        };
    }

    private static void Print(Terminal terminal, DataFile file)
    {
        var series = file.Columns[0].Series;
        terminal.Out.WriteLine(
            $"Read as {file.Format}: {series.Count} rows of {series.Step.TotalMinutes} minutes, from {series.Start} "
                + $"to {series.End - series.Step}."
        );
        var currency = (file as DataFile<SpotPrices>)?.Content.Currency ?? "EUR";
        (bool Holds, string Note)[] notes =
        [
            (currency != "EUR", $"Its prices are in {currency}, and shown here for a MWh."),
            (file.StampsEnd, "Its stamps end their interval. The times here start it."),
            (file.IsTypical, "It is a typical year, and is laid over any dates."),
            (file.IsPerYearlyMwh, "It is for 1000 kWh a year, and is scaled to the site's household."),
            (file.IsAllIn, "Its prices are all in, and get no surcharge, fee or VAT."),
        ];
        Array.ForEach(Array.FindAll(notes, each => each.Holds), each => terminal.Out.WriteLine(each.Note));
        var table = new Table().AddColumns("Quantity", "From", "Unit there");
        table.AddColumns([.. "Least Mean Most".Split(' ').Select(name => new TableColumn(name).RightAligned())]);
        foreach (var column in file.Columns)
        {
            var known = Known(column);
            table.AddRow(
                column.Name,
                Markup.Escape(string.Concat(column.Header.Where(letter => !char.IsControl(letter)))),
                column.Unit.Replace("EUR", currency, StringComparison.Ordinal),
                $"{known.Min() + 0.0:0.00}",
                $"{known.Average():0.00}",
                $"{known.Max():0.00}"
            );
        }

        terminal.Write(table);
    }
}
