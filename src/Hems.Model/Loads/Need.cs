using NodaTime;

namespace Hems.Model.Loads;

internal enum Haste
{
    /// <summary>In the cheapest steps before the deadline.</summary>
    Planned,
    AtOnce,

    /// <summary>Only from PV that is left over.</summary>
    Surplus,
}

/// <summary>The electricity that a load is still to take, and by when.</summary>
/// <param name="From">It is there from then on.</param>
/// <param name="MaxKw">The most that it is expected to take.</param>
internal sealed record Need(Haste Haste, Instant From, double Kwh, double MaxKw)
{
    /// <summary>It may have passed. Null without a deadline.</summary>
    public Instant? By { get; init; }

    /// <summary>Where the deadline is only a habit: equally likely departures, in order.</summary>
    public Instant[] Departures { get; init; } = [];

    /// <summary>The energy is the most that it could be, since the charge is unknown.</summary>
    public bool IsUpperBound { get; init; }

    /// <summary>It must be taken without a break.</summary>
    public bool IsUnbroken { get; init; }

    /// <summary>Residents have set the deadline.</summary>
    public bool IsPromised => By is not null && Departures.Length == 0;

    public Duration Takes => Duration.FromHours(Kwh / MaxKw);

    /// <summary>The chance that it has left by then.</summary>
    public double GoneBy(Instant time) =>
        Departures.Length == 0 ? 0 : (double)Departures.Count(each => each < time) / Departures.Length;
}
