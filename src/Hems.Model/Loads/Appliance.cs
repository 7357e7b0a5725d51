using Hems.Model.Control;
using NodaTime;

namespace Hems.Model.Loads;

/// <summary>One run is asked for, or one before each turn of a deadline that repeats.</summary>
/// <param name="By">Null asks for it at once.</param>
internal readonly record struct RunWish(Instant Since, Deadline? By);

/// <summary>A load that is switched on for a run of fixed length, such as a dishwasher or a pool pump.</summary>
internal sealed record Appliance(string Name, double PowerKw, double Minutes) : ILoad
{
    public string? GivenLabel { get; init; }

    public bool IsInterruptible { get; init; }

    public double MaxKw => PowerKw;

    public double MinKw => PowerKw;

    public string PowerName => $"{Name}.power_kw";

    public string? SocName => null;

    public string? ConnectedName => null;

    public bool IsControllable => false;

    public bool FromBattery => true;

    public double RunKwh => PowerKw * Minutes / 60;

    public Need? NeedAt(Instant now, LoadState state, Wishes wishes, DateTimeZone zone)
    {
        if (Turn(now, state.Session, wishes, zone) is not var (name, from, by))
        {
            return null;
        }

        var doneKwh = state.Session is { End: null } run && run.CountsFor == name ? run.CountedKwh : 0;
        var goesOn = doneKwh > 0 && !IsInterruptible;
        return new Need(
            by is null || by <= now || goesOn ? Haste.AtOnce : Haste.Planned,
            from,
            RunKwh - doneKwh,
            PowerKw
        )
        {
            By = by,
            IsUnbroken = !IsInterruptible,
        };
    }

    /// <summary>The run that is due next. A run that has begun is finished first, also after its deadline.</summary>
    /// <returns>Its name for <see cref="Session.CountsFor"/>, its earliest start and its deadline.</returns>
    public (Instant Name, Instant From, Instant? By)? Turn(
        Instant now,
        Session? latest,
        Wishes wishes,
        DateTimeZone zone
    )
    {
        if (wishes.Runs[Name] is not { } wish)
        {
            return null;
        }

        if (latest is { End: null, CountsFor: { } begun })
        {
            var belongs = wish.By is { At: null } && begun > wish.Since && latest.Start >= wish.Since;
            return (begun, now, belongs ? begun : wish.By?.After(wish.Since, zone));
        }

        if (wish.By is not { At: null } repeating)
        {
            return latest?.End > wish.Since && latest.CountsFor is not null ? null : (wish.Since, now, wish.By?.At);
        }

        var next = repeating.After(now, zone)!.Value;
        if (latest?.CountsFor != next)
        {
            return (next, now, next);
        }

        var following = repeating.After(next, zone)!.Value;
        return (following, next, following);
    }
}
