using Hems.Model;
using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Loads;
using Hems.Model.Sites;
using Hems.Mpc.Dispatch;
using NodaTime;

namespace Hems.Runtime.Residents;

/// <summary>Says for each wish whether it has an effect at one moment, until when, and what overrules it.</summary>
internal sealed class WishEffects(Site site, Wishes wishes, Instant now)
{
    private readonly ZonedDateTime local = now.InZone(site.Location.TimeZone);

    /// <summary>The last one. It may be older than the wishes.</summary>
    public ControlCycle? Cycle { get; init; }

    public HomeState? State { get; init; }

    public IReadOnlyList<GridSignal> Signals { get; init; } = [];

    private Obstacle? Observing =>
        Cycle?.Mode == ControlMode.Observe ? new("observe", "Hems only observes, and steers nothing") : null;

    private Obstacle? Pause =>
        Ahead(wishes.PausedUntil) is { } until ? new("pause", $"Hems is paused{Till(until)}", until) : null;

    /// <summary>What keeps every plan from being carried out.</summary>
    private Obstacle? NoPlan =>
        Observing
        ?? Pause
        ?? (
            Cycle is { Mode: ControlMode.Fallback, Reason: not Reason.Paused }
                ? new("fallback", "the devices control themselves just now")
                : null
        );

    private Obstacle? NoHeating =>
        !site.HasHeating ? new("no-heating", "this site has no heating")
        : (site.HeatPump.HeatsByItself && State?.Cools != true) || Cycle?.Reason == Reason.HeatPumpSilent
            ? Observing ?? new("own-control", "the heat pump takes no orders from Hems")
        : NoPlan;

    public WishStatus Of(WishTopic topic) =>
        topic.Path.Split('/') switch
        {
            ["zone", var name, var part] => OfZone(site.Zones.First(zone => zone.Name == name), part),
            ["away"] => Timed(wishes.AwayUntil, NoHeating),
            ["pause"] => Timed(wishes.PausedUntil, null),
            ["quiet-hours"] => OfQuietHours(),
            ["hot-water", _] => Timed(wishes.BoostUntil, NoHeating ?? HotTank() ?? Block()),
            ["car", var name, var part] => OfCar(wishes.Cars[name] ?? default, part),
            ["load", var name, _] => Status(wishes.Runs[name] is not null, Observing, wishes.Runs[name]?.By?.At),
            _ => Status(true, NoPlan),
        };

    private static string Till(Instant time) => $" until {Spelling.Time(time)}";

    private static WishStatus Status(bool isSet, Obstacle? obstacle, Instant? until = null) =>
        new(
            !isSet ? WishState.Off
            : obstacle is null ? WishState.InForce
            : WishState.Overruled
        )
        {
            Until = isSet ? until : null,
            OverruledBy = obstacle,
        };

    private Instant? Ahead(Instant? time) => now < time ? time : null;

    private WishStatus Timed(Instant? until, Obstacle? obstacle) => Status(now < until, obstacle, until);

    private WishStatus OfZone(Zone zone, string part)
    {
        var schedule = wishes.Schedules.GetValueOrDefault(zone.Name);
        switch (part)
        {
            case "setpoint":
                var inForceC = wishes.ComfortAt(zone, now, local.Zone).SetpointC;
                var away = inForceC < wishes.SetpointAt(zone, now, local.Zone) ? Away(zone) : null;
                return Status(true, NoHeating ?? away, schedule?.NextSwitch(local)) with
                {
                    InForceC = NoHeating is null ? inForceC : null,
                };
            case "schedule":
                return Status(schedule is not null, NoHeating ?? Away(zone) ?? Override(zone));
            case "away":
                var own = OwnAway(zone);
                return Timed(own, NoHeating ?? (own >= wishes.AwayUntil ? null : BuildingAway()));
            default:
                return Status(true, NoHeating ?? ComfortFirst());
        }
    }

    private Instant? OwnAway(Zone zone) =>
        wishes.ZonesAwayUntil.TryGetValue(zone.Name, out var until) ? Ahead(until) : null;

    private Obstacle? BuildingAway() =>
        Ahead(wishes.AwayUntil) is not { } until ? null
        : site.Zones.Count > 1 ? new("building-away", $"the whole building is set to away{Till(until)}", until)
        : new("away", $"away holds{Till(until)}", until);

    /// <summary>Of the zone's own and the building's, the one that lasts longer.</summary>
    private Obstacle? Away(Zone zone) =>
        OwnAway(zone) is { } own && !(wishes.AwayUntil > own)
            ? new("away", $"away holds{Till(own)}", own)
            : BuildingAway();

    private Obstacle? Override(Zone zone) =>
        wishes.Overrides.TryGetValue(zone.Name, out var until) && now < until
            ? new("setpoint", $"a setpoint outranks the schedule{Till(until)}", until)
            : null;

    private Obstacle? ComfortFirst() =>
        (wishes.Objective ?? site.Control.Objective) == Objective.Comfort
            ? new("objective", "the objective comfort keeps to the setpoint")
            : null;

    private Obstacle? HotTank() => TankRefusal.IsCertain(site, State) ? new("tank-hot", "the water is hot already") : null;

    private Obstacle? Block() =>
        Signals.Where(signal => signal.Kind == SignalKind.Block && signal.Covers(now)).MaxBy(signal => signal.End)
            is { End: var end }
            ? new("operator-block", $"the grid operator has stopped the heat pump{Till(end)}", end)
            : null;

    private WishStatus OfQuietHours()
    {
        if (wishes.Quiet is not { } quiet || NoHeating is not null)
        {
            return Status(wishes.Quiet is not null, NoHeating);
        }

        if (!quiet.Holds(local.TimeOfDay))
        {
            return new(WishState.Waiting);
        }

        var lastDay = quiet.To > local.TimeOfDay ? local.Date : local.Date.PlusDays(1);
        return Status(true, Louder(), lastDay.At(quiet.To).InZoneLeniently(local.Zone).ToInstant());
    }

    /// <summary>What lets the heat pump run at full output in quiet hours.</summary>
    private Obstacle? Louder()
    {
        if (State is not null && new Situation(site, State, wishes, Signals).RoomIsCold)
        {
            return new("cold-room", "a room is too cold");
        }

        return Ahead(wishes.BoostUntil) is { } until && HotTank() is null
            ? new("boost", "hot water has been asked for", until)
            : null;
    }

    /// <summary>In a pause, a car that would wait for the plan charges at once.</summary>
    private WishStatus OfCar(CarWish wish, string part)
    {
        if (part == "mode")
        {
            return Status(true, Observing ?? (wish.Mode == CarMode.Plan ? Pause : null));
        }

        Obstacle? otherMode = wish.Mode == CarMode.Plan ? null : new("car-mode", "a target counts only under plan");
        return Status(wish.Target is not null, Observing ?? otherMode, wish.Target?.By.At);
    }
}
