using NodaTime;

namespace Hems.Model.Loads;

/// <summary>What is known of a car or an appliance at one instant.</summary>
internal readonly record struct LoadState
{
    /// <summary>A car's present stay, which is null while it is away. An appliance's latest run, ended or not.</summary>
    public Session? Session { get; init; }

    public double? Soc { get; init; }

    /// <summary>It takes nothing of what it is offered, and could not be woken.</summary>
    public bool IsFull { get; init; }

    /// <summary>The most that it has been seen to take. Null until it has been offered all.</summary>
    public double? MostKw { get; init; }

    /// <summary>The rest of this stay, or the next one, by its habits. Null while too few stays are known.</summary>
    public Visit? Expected { get; init; }
}

/// <param name="Kwh">What it will still take.</param>
/// <param name="Departures">When each of the like stays in the past would end this one, in order.</param>
internal sealed record Visit(Instant Arrival, double Kwh, Instant[] Departures)
{
    /// <summary>Three in four like stays lasted longer.</summary>
    public Instant UsualDeparture => Departures[Departures.Length / 4];
}
