using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Storage;
using Hems.Storage.History;
using NodaTime;
using Span = Hems.Storage.History.Span;

namespace Hems.Runtime.Operators;

/// <summary>What a site drew and shed under signals in one local month, against the plans from before them.</summary>
internal sealed class Statement
{
    private static readonly (string Name, SignalKind[] Kinds)[] Groups =
    [
        ("release", [SignalKind.Release]),
        ("force", [SignalKind.Force]),
        ("limit", [SignalKind.Block, SignalKind.ImportLimit]),
        ("export_limit", [SignalKind.ExportLimit]),
    ];

    private readonly Site site;
    private readonly string month;
    private readonly Interval period;
    private readonly List<SignalTime> windows = [];

    /// <param name="date">Any day of the month.</param>
    public Statement(Site site, LocalDate date, Database database)
    {
        this.site = site;
        (var first, period) = HistoryView.Bounds(site, Span.Month, date);
        month = $"{first:uuuu-MM}";
        foreach (var row in database.SignalTimes(period))
        {
            var index = windows.FindLastIndex(window => window.GoesOnWith(row));
            if (index < 0)
            {
                windows.Add(row);
            }
            else
            {
                windows[index] = windows[index].With(row);
            }
        }
    }

    public Fields Json(Instant now)
    {
        var totals = new Fields();
        foreach (var (name, kinds) in Groups)
        {
            totals[name] = new Fields().With(Figures(kinds[0], windows.FindAll(window => kinds.Contains(window.Kind))));
        }

        return new Fields
        {
            ["site"] = site.Id,
            ["month"] = month,
            ["time_zone"] = site.Location.TimeZone.Id,
            ["start"] = Spelling.Time(period.Start),
            ["end"] = Spelling.Time(period.End),
            ["complete"] = now >= period.End,
            ["totals"] = totals,
            ["windows"] = windows.Select(Line).ToArray(),
        };
    }

    /// <summary>The windows alone, so that the files of a fleet can be joined and their columns summed.</summary>
    public string Csv()
    {
        var columns = Line(new SignalTime(SignalKind.Release, "", period.Start, period.Start)).Keys;
        var lines = windows.Select(window =>
            Line(window).Values.Prepend(month).Prepend(site.Id).Select(ReductionTable.Cell)
        );
        return string.Concat(
            lines.Prepend(["site", "month", .. columns]).Select(cells => $"{string.Join(',', cells)}\n")
        );
    }

    private static Fields Line(SignalTime window) =>
        new Fields
        {
            ["start"] = Spelling.Time(window.Start),
            ["end"] = Spelling.Time(window.End),
            ["kind"] = Spelling.Word(window.Kind),
            ["id"] = window.Id,
            ["plan_frozen"] = window.Frozen is { } frozen ? Spelling.Time(frozen) : null,
        }.With(Figures(window.Kind, [window]));

    /// <summary>Energy over time that was all unmeasured, or all without a plan, is unknown and not 0.</summary>
    private static (string, double?)[] Figures(SignalKind kind, List<SignalTime> times)
    {
        var seconds = times.Sum(each => (each.End - each.Start).TotalSeconds);
        var (measured, compared) = (times.Sum(each => each.MeasuredSeconds), times.Sum(each => each.ComparedSeconds));
        double? Kwh(double over, Func<SignalTime, double> kwh) =>
            seconds > 0 && over == 0 ? null : Math.Round(times.Sum(kwh), 3) + 0.0;
        var invites = kind is SignalKind.Release or SignalKind.Force;
        return
        [
            ("minutes", seconds / 60),
            ("unmeasured_minutes", (seconds - measured) / 60),
            ("unplanned_minutes", (measured - compared) / 60),
            ("measured_kwh", Kwh(measured, each => each.MeasuredKwh)),
            ("compared_kwh", Kwh(compared, each => each.ComparedKwh)),
            ("planned_kwh", Kwh(compared, each => each.PlannedKwh)),
            ("extra_kwh", invites ? Kwh(compared, each => each.ComparedKwh - each.PlannedKwh) : null),
            ("shed_kwh", invites ? null : Kwh(compared, each => each.PlannedKwh - each.ComparedKwh)),
        ];
    }
}
