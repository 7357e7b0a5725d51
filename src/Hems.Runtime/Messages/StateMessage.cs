using System.Text.Json.Serialization;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Runtime.Residents;
using Hems.Runtime.State;
using NodaTime;

namespace Hems.Runtime.Messages;

/// <summary>The last cycle.</summary>
internal sealed record StateMessage(
    Instant Time,
    ControlMode Mode,
    Reason Reason,
    Instant? Until,
    IEnumerable<string> Notices,
    Fields Readings,
    CommandMessage Command,
    double? MonthPeakKw,
    double? ImportPrice,
    Instant? NextRun,
    Words Explanation,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Dictionary<string, LoadMessage>? Loads
)
{
    /// <summary>As measured. Null while nothing tells.</summary>
    public PumpActivity? Activity { get; init; }

    /// <summary>The start that the sentence announces.</summary>
    public Instant? NextStart { get; init; }

    public Instant? QuietUntil { get; init; }

    /// <summary>The devices that do not answer.</summary>
    public IReadOnlyList<Words> Silent { get; init; } = [];

    public static StateMessage Of(CycleRecord latest, ISiteView view, Site site)
    {
        var (now, plan, cycle) = (latest.Readings.Time, view.Plan?.Plan, latest.Cycle);
        var moment = new Moment(site, view.Wishes, latest.Readings, cycle);
        var alarms = view.StandingAlarms;
        Words[] silent = [.. alarms.Select(alarm => alarm.Text?.Silent).OfType<Words>()];
        return new(
            now,
            cycle.Mode,
            cycle.Reason,
            cycle.Until,
            alarms.Select(alarm => $"{alarm.Part}: {alarm.Detail}"),
            ReadingFields.Of(latest.Readings, site),
            CommandMessage.Of(cycle.Command, site),
            view.Month?.PeakImportKw,
            plan?.IndexAt(now) is { } index ? plan.Steps[index].ImportPrice : null,
            Residents.Explanation.NextRun(plan, now)?.Time,
            Residents.Explanation.Of(moment, plan, silent),
            LoadMessage.Of(site, latest.Loads)
        )
        {
            Activity = moment.Activity,
            NextStart = moment.NextStart,
            QuietUntil = moment.QuietUntil,
            Silent = silent,
        };
    }
}

internal sealed record AlarmMessage(AlarmKind Kind, string Part, Instant Since, Words Message, Words Advice, string Detail)
{
    public static AlarmMessage[] Of(IEnumerable<Alarm> alarms, Site site) =>
        [
            .. alarms.Select(alarm =>
            {
                var (message, advice) = AlarmWords.Of(alarm, site);
                return new AlarmMessage(alarm.Kind, alarm.Part, alarm.Since, message, advice, alarm.Detail);
            }),
        ];
}
