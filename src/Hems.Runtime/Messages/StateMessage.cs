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
    public static StateMessage Of(CycleRecord latest, ISiteView view, Site site)
    {
        var (now, plan, cycle) = (latest.Readings.Time, view.Plan?.Plan, latest.Cycle);
        return new(
            now,
            cycle.Mode,
            cycle.Reason,
            cycle.Until,
            view.StandingAlarms.Select(alarm => $"{alarm.Part}: {alarm.Detail}"),
            ReadingFields.Of(latest.Readings, site),
            CommandMessage.Of(cycle.Command, site),
            view.Month?.PeakImportKw,
            plan?.IndexAt(now) is { } index ? plan.Steps[index].ImportPrice : null,
            Residents.Explanation.NextRun(plan, now)?.Time,
            new Explanation(site, view.Wishes.Objective ?? site.Control.Objective, now).Of(cycle, plan),
            LoadMessage.Of(site, latest.Loads)
        );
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
