using System.CommandLine;
using System.Text.Json.Nodes;
using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Forecast.Files;
using Hems.Model;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Reports.Tables;
using Hems.Simulation;
using Hems.Simulation.Metered;

namespace Hems.Controller.Commands;

/// <summary>A meter's own record, from which a simulation takes the household's load.</summary>
internal sealed class MeterOptions(Command command)
{
    private readonly Option<string> meter = command.Text(
        "--meter",
        "file",
        "A grid meter's import and export, in place of --household. Its real bill is shown beside the simulated ones."
    );
    private readonly Option<string> export = command.Text(
        "--meter-export",
        "file",
        "Its export, where that is a file of its own."
    );
    private readonly Option<string> pv = command.Text(
        "--pv",
        "file",
        "The PV's measured output then. Without it, the PV is modelled."
    );
    private readonly Option<string> behind = command.Text(
        "--behind-meter",
        "heat-pump,battery,loads|none",
        "What of the site's equipment the meter has seen, and must not count twice."
    );
    private readonly Option<string> site = command.Text(
        "--meter-site",
        "file",
        "A site file with the PV, equipment and tariff of the meter's time, where --site differs."
    );

    /// <summary>The files, and the time that each covers.</summary>
    public sealed record Files(MeterReadings Readings, IReadOnlyList<DataFile> Each);

    private (MeterYear Year, List<Equipment> Behind)? derived;

    public bool IsGiven(ParseResult parsed)
    {
        var stray = Array.Find([export, pv, behind, site], option => parsed.GetValue(option) is not null);
        return parsed.GetValue(meter) is not null
            || (
                stray is null
                    ? false
                    : throw new InputException(stray.Name, "this goes with a meter's file. Add --meter.")
            );
    }

    /// <summary>The site in the meter's time, if that has a file of its own.</summary>
    public SiteFile? SiteThen(ParseResult parsed) =>
        parsed.GetValue(site) is { } path ? SiteFile.Load(path, null) : null;

    /// <summary>Times without an offset are the site's clock time, unless an option or the file says otherwise.</summary>
    public Files Load(ParseResult parsed, DataOptions data, Site home)
    {
        var (exportPath, pvPath) = (parsed.GetValue(export), parsed.GetValue(pv));
        ReadOptions Reading(string role) => data.Reading(parsed, role) with { UsualZone = home.Location.TimeZone };
        Quantity[] elsewhere =
        [
            .. new[]
            {
                exportPath is null ? null : Quantity.Export,
                pvPath is null ? null : Quantity.Pv,
            }.OfType<Quantity>(),
        ];
        var main = DataFile.Meter(parsed.GetRequiredValue(meter), Reading("meter") with { Elsewhere = elsewhere });
        var exported = exportPath is null ? null : DataFile.Export(exportPath, Reading("meter"));
        var generated = pvPath is null ? null : DataFile.Pv(pvPath, Reading("pv"));
        return new(
            main.Content with
            {
                ExportKw = exported?.Content ?? main.Content.ExportKw,
                PvKw = generated?.Content ?? main.Content.PvKw,
            },
            [.. new DataFile?[] { main, exported, generated }.OfType<DataFile>()]
        );
    }

    /// <param name="then">The home in the meter's time.</param>
    /// <param name="now">The site that is simulated.</param>
    public Usage Household(ParseResult parsed, MeterReadings readings, Scenario then, Site now, Terminal terminal)
    {
        // What the simulation does not add stays part of the household. A battery never does.
        var added = MeterYear.EquipmentOf(now).ToList();
        readings = readings with
        {
            HeatPumpKw = added.Contains(Equipment.HeatPump) ? readings.HeatPumpKw : null,
            LoadsKw = added.Contains(Equipment.Loads) ? readings.LoadsKw : null,
        };
        TimeSeries?[] columns = [readings.HeatPumpKw, readings.BatteryKw, readings.LoadsKw];
        var measured = Enum.GetValues<Equipment>().Where(each => columns[(int)each] is not null).ToList();
        var modelled = Unmeasured(parsed, then.Truth, measured)
            .FindAll(each => each == Equipment.Battery || added.Contains(each));
        var year = new MeterYear(then, readings, PvSourceOf(parsed, readings, then), modelled);
        derived = (year, [.. measured.Union(modelled)]);
        var addsHeating = now.HasHeating && !derived.Value.Behind.Contains(Equipment.HeatPump);
        terminal.Warn(MeterComparison.Doubts(year, addsHeating).Select(doubt => $"{parsed.GetValue(meter)}: {doubt}"));
        return new Usage(year.LoadKw, null);
    }

    /// <summary>Null without a meter.</summary>
    public MeterComparison? Compare(IReadOnlyList<Outcome> outcomes) =>
        derived is var (year, seen) && outcomes.Count > 0 ? new(year, seen, outcomes) : null;

    /// <summary>A command's JSON, with the comparison under the key <c>meter</c>.</summary>
    public static string AddTo(string json, MeterComparison? comparison)
    {
        if (comparison is null)
        {
            return json;
        }

        var root = JsonNode.Parse(json)!;
        root["meter"] = JsonNode.Parse(ReportJson.Of(comparison.Json()));
        return root.ToString();
    }

    private List<Equipment> Unmeasured(ParseResult parsed, Site then, List<Equipment> measured)
    {
        var open = MeterYear.EquipmentOf(then).Except(measured).ToList();
        if (parsed.GetValue(behind) is not { } words)
        {
            return open.Count == 0 || parsed.GetValue(site) is not null
                ? open
                : throw new InputException(
                    meter.Name,
                    $"the simulation adds {MeterComparison.Words(open)}, which would count twice if the meter has "
                        + "seen that "
                        + $"too. If it has, add {behind.Name} {string.Join(',', open.Select(Spelling.Word))}. If "
                        + $"not, add {behind.Name} none."
                );
        }

        var named = words.Trim().Equals("none", StringComparison.OrdinalIgnoreCase)
            ? []
            : words.Split(',').Select(word => Options.Word<Equipment>(behind.Name, word)).Except(measured).ToList();
        return named.Except(open).ToList() is [_, ..] lacking
            ? throw new InputException(
                behind.Name,
                $"the site does not have {MeterComparison.Words(lacking)} on its main meter, so that cannot be modelled. "
                    + $"Leave it out, or describe the home as it was with {site.Name}."
            )
            : named;
    }

    private PvSource PvSourceOf(ParseResult parsed, MeterReadings readings, Scenario then)
    {
        double[] Within(TimeSeries? series) => series?.Within(then.Period).Values.ToArray() ?? [];
        var isSigned = Array.Exists(Within(readings.ImportKw), kw => kw < 0);
        var hasPv = then.Truth.Pv.Any(array => array.PeakKw > 0);
        var saysPv = readings.PvKw is not null || (hasPv && parsed.GetValue(site) is not null);
        if (saysPv && readings.ExportKw is null && !isSigned)
        {
            throw new InputException(
                parsed.GetRequiredValue(meter),
                $"the home had PV, but this file has no export, so its load cannot be told. Add {export.Name}, or "
                    + "name the "
                    + "column with --column export_kw. A file of the household's own use goes with --household."
            );
        }

        // A meter's export register may count a few stray watt-hours.
        var exports =
            Within(readings.ExportKw).DefaultIfEmpty().Average()
                - Within(readings.ImportKw).Average(kw => Math.Min(0, kw))
            > 0.001 * Within(readings.ImportKw).Average(Math.Abs);
        return readings.PvKw is not null ? PvSource.Measured
            : !exports && !saysPv ? PvSource.None
            : hasPv ? PvSource.Modelled
            : throw new InputException(
                parsed.GetRequiredValue(meter),
                "the meter exports, but the site has no PV to model. Add pv to the site, or its measured output "
                    + $"with {pv.Name}."
            );
    }
}
