using Hems.Model.Loads;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Runtime.State;
using NodaTime;

namespace Hems.Runtime.Messages;

/// <summary>What is known of a car or an appliance, and what residents can expect of it.</summary>
/// <param name="Soc">The last reading, with what has been charged since.</param>
/// <param name="Full">It has taken nothing of what it was offered for a while.</param>
/// <param name="Session">A car's present stay. An appliance's latest run, ended or not.</param>
/// <param name="Outlook">Null for a car that is away, and while there is nothing to take.</param>
/// <param name="Habit">A car's next stay, or the rest of this one, as learnt. Null while too few are known.</param>
internal sealed record LoadMessage(
    double? Soc,
    bool Full,
    SessionMessage? Session,
    OutlookMessage? Outlook,
    HabitMessage? Habit
)
{
    /// <summary>Finer times would change with every cycle, and fill Home Assistant's recorder.</summary>
    private static readonly Duration Minute = Duration.FromMinutes(1);

    /// <returns>Null for a site without loads.</returns>
    public static Dictionary<string, LoadMessage>? Of(Site site, LoadsAhead loads) =>
        site.Loads.Count == 0
            ? null
            : site.Loads.ToDictionary(
                load => load.Name,
                load => Of(loads.States[load.Key] ?? default, loads.Of(site, load))
            );

    private static LoadMessage Of(LoadState state, LoadOutlook? outlook) =>
        new(
            state.Soc,
            state.IsFull,
            state.Session is { } session ? new(session.Start, session.End, session.Kwh) : null,
            outlook is { Need: var need }
                ? new(
                    need.Haste,
                    need.Kwh,
                    need.IsPromised ? need.By : null,
                    outlook.StartsAt?.Floor(Minute),
                    outlook.ReadyAt?.Floor(Minute),
                    outlook.IsLate
                )
                : null,
            state.Expected is { Departures.Length: > 0 } visit
                ? new(state.Session is null ? visit.Arrival : null, visit.UsualDeparture)
                : null
        );
}

internal sealed record SessionMessage(Instant Start, Instant? End, double EnergyKwh);

/// <param name="By">The deadline that residents have set.</param>
/// <param name="ReadyAt">Null where that rests on the sun, or lies beyond the plan.</param>
internal sealed record OutlookMessage(
    Haste Haste,
    double NeedKwh,
    Instant? By,
    Instant? StartsAt,
    Instant? ReadyAt,
    bool Late
);

/// <param name="Arrival">Null while the car is there.</param>
internal sealed record HabitMessage(Instant? Arrival, Instant Departure);
