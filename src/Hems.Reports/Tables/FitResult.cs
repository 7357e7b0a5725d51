using Hems.Model;
using Hems.Mpc.Learning;
using Spectre.Console;

namespace Hems.Reports.Tables;

/// <summary>A fit under the site file's keys, with what its reader must know.</summary>
internal sealed class FitResult(LogStudy study, FitInput input, bool hasSite)
{
    private const string Aperture = "solar_aperture_m2";

    private readonly PumpStudy? pump = study.Fit.Lacks == ZoneFit.Obstacle.None ? input.Pump() : null;

    public LogStudy Study => study;

    public FitVerdict Verdict { get; } = FitVerdict.Of(study);

    /// <summary>The standard deviation is null for a figure that was held.</summary>
    public IReadOnlyList<(string Key, double Value, double? Deviation)> Figures { get; } =
    [
        .. ZoneParameter
            .All.Where(each => each != ZoneParameter.Solar || input.FitsAperture || (input.HasSun && hasSite))
            .Select(each =>
                (
                    each == ZoneParameter.Solar && input.FitsAperture ? Aperture : each.Key,
                    each.Of(study.Fit.Zone),
                    study.Fit.Deviations.TryGetValue(each, out var deviation) ? deviation : (double?)null
                )
            ),
    ];

    /// <summary>What the model has beyond the site file's figures. The service learns these for itself.</summary>
    public IEnumerable<(string Key, double? Value)> Details =>
        study
            .Fit.DetailDeviations.Keys.Where(each => each != DetailParameters.DelayedSun || input.HasSun)
            .Select(each => (each.Key, (double?)each.Of(study.Fit.Zone)));

    /// <summary>Empty unless the log has the heat pump's heat and its electricity.</summary>
    public IReadOnlyList<(string Key, double? Value)> PumpFigures =>
        pump is null
            ? []
            :
            [
                ("cop", pump.Pump.Rated.Cop),
                ("source_c", pump.Pump.Rated.SourceC),
                ("flow_c", pump.Pump.Rated.FlowC),
                ("heat_kw", pump.Pump.MaxHeatKw),
                ("extra_lift_k", pump.Pump.ExtraLiftK),
                ("running_kw", pump.TellsRunningKw || pump.Pump.RunningIsGiven ? pump.Pump.RunningKw : null),
                ("standby_kw", pump.TellsStandby ? pump.Pump.StandbyKw : null),
                ("frost_share", pump.TellsFrost ? pump.Pump.FrostShare : null),
                ("day_error", pump.DayError),
            ];

    /// <summary>
    /// The lines for the zone in the site file. What was held there stays as it is, and so do radiators. A poor
    /// fit has none.
    /// </summary>
    public string Yaml =>
        string.Concat(
            Figures
                .Where(_ => Verdict.IsUsable)
                .Where(figure => figure.Deviation is not null || !hasSite || study.HasLightSlab)
                .Where(figure => !input.HasRadiators || !figure.Key.StartsWith("slab_", StringComparison.Ordinal))
                .Select(figure => $"    {figure.Key}: {Short(figure.Value)}\n")
        );

    /// <summary>Null unless the log has the heat pump's heat and its electricity.</summary>
    public string? PumpText
    {
        get
        {
            if (pump is not { Pump: var unit })
            {
                return null;
            }

            string?[] sentences =
            [
                $"The heat pump's curve gives a COP of {unit.Rated.Cop:0.00} at {unit.MaxHeatKw:0.0} kW, "
                    + $"{unit.Rated.SourceC:0} °C and a flow of {unit.Rated.FlowC:0} °C.",
                pump.TellsRunningKw || unit.RunningIsGiven
                    ? $"Its fixed draw comes out as {unit.RunningKw:0.00} kW."
                    : "Without runs at part load, its fixed draw is unknown.",
                pump.TellsStandby ? $"It draws {unit.StandbyKw * 1000:0} W at rest." : null,
                pump.TellsFrost ? $"Frost adds {unit.FrostShare * 100:0} %." : null,
                pump.DayError is { } error
                    ? $"A day's electricity in the last third is off by {error * 100:0.0} %."
                    : null,
            ];
            return string.Join(' ', sentences.OfType<string>());
        }
    }

    public IEnumerable<string> Warnings => [.. input.Warnings, .. Findings().OfType<string>()];

    public static string Short(double? value) =>
        value is not { } known ? ""
        : Math.Abs(known) >= 100 ? $"{known:0}"
        : $"{known:G3}";

    public Fields Json()
    {
        static Fields Of(IEnumerable<(string Key, double? Value)> values) => new Fields().With(values);
        var all = Figures.ToList();
        if (
            input.WindowsAsApertureM2 is { } areaM2
            && all.Find(figure => figure.Key == ZoneParameter.Solar.Key) is var solar
        )
        {
            all.Add((Aperture, solar.Value * areaM2, solar.Deviation * areaM2));
        }

        return new Fields
        {
            ["parameters"] = Of(all.Select(figure => (figure.Key, (double?)figure.Value))),
            ["std"] = Of(all.Select(figure => (figure.Key, figure.Deviation))),
            ["rmse_k"] = Of(study.Errors.Select(error => ($"{error.Hours}h", error.ModelK))),
            ["persistence_rmse_k"] = Of(study.Errors.Select(error => ($"{error.Hours}h", error.UnchangedK))),
            ["detail"] = Of(Details),
            ["yaml"] = Yaml,
            ["verdict"] = Verdict.Grade,
            ["warnings"] = Warnings.ToArray(),
        }.Where(pump is not null, "heat_pump", pump is null ? null : Of(PumpFigures));
    }

    public IEnumerable<string[]> FigureRows() =>
        Figures
            .Select(figure =>
                new[]
                {
                    figure.Key,
                    Short(figure.Value),
                    figure.Deviation is null ? "held" : $"± {Short(figure.Deviation)}",
                }
            )
            .Prepend(["Figure", "Value", "Standard deviation"]);

    public IEnumerable<string[]> ErrorRows() =>
        study
            .Errors.Select(error =>
                new[] { $"{error.Hours} h ahead", $"{error.ModelK:0.00 K}", $"{error.UnchangedK:0.00 K}" }
            )
            .Prepend(["Error in the last third", "This model", "No change"]);

    public IEnumerable<Table> Tables()
    {
        foreach (var rows in new[] { FigureRows().ToList(), [.. ErrorRows()] })
        {
            var table = new Table().AddColumns([
                .. rows[0].Select((name, i) => new TableColumn(name).Alignment(i == 0 ? Justify.Left : Justify.Right)),
            ]);
            rows.Skip(1).ToList().ForEach(row => table.AddRow(row));
            yield return table;
        }
    }

    private IEnumerable<string?> Findings()
    {
        var prior = hasSite ? "the site file's" : "that of a usual house";
        if (study.Fit.Lacks == ZoneFit.Obstacle.NoHeating)
        {
            yield return $"The log has too little heating to tell anything, so every figure is held at {prior}. Use weeks in winter.";
            yield break;
        }

        foreach (var (key, value, _) in Figures.Where(figure => figure.Deviation is null))
        {
            yield return key == ZoneParameter.Gain.Key
                ? $"The log cannot separate the loss from the internal gain, so {key} is held at {Short(value)}. If "
                    + "the true gain is higher, so is the true loss."
                : $"The log cannot tell {key}, so it is held at {Short(value)}.";
        }

        yield return study.HasLightSlab && !input.HasRadiators
            ? "The heat reaches the room at once, as from radiators: the slab is light or absent. Give the zone radiators "
                + "in place of the slab's lines, or set slab_max_c to what they reach."
            : null;
        yield return study.Log.StuckSteps > 0
            ? $"A temperature was stuck for {study.Log.StuckSteps * study.Log.Hours:0} hours, which were left out."
            : null;
        yield return study.Log.Spikes > 0 ? $"{study.Log.Spikes} outliers were left out." : null;
        yield return study.Errors[^1] is var day && day.ModelK > Math.Max(0.3, day.UnchangedK ?? 0)
            ? "The model predicts a day ahead worse than no change does. Check the columns before you use it."
            : null;
    }
}
