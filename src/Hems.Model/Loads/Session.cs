using NodaTime;

namespace Hems.Model.Loads;

/// <summary>A car's stay from plugging in to unplugging, or one run of an appliance. It must outlast a restart.</summary>
/// <param name="Key">The load's.</param>
internal sealed record Session(string Key, Instant Start)
{
    /// <summary>Null while it lasts.</summary>
    public Instant? End { get; init; }

    public double Kwh { get; init; }

    /// <summary>Names the wish that <see cref="CountedKwh"/> counts for. Null without one.</summary>
    public Instant? CountsFor { get; init; }

    /// <summary>What counts towards that wish. For an appliance, it is the time switched on at its rated power.</summary>
    public double CountedKwh { get; init; }

    /// <summary>The most that it took while it was offered all. Null if it never was.</summary>
    public double? MostKw { get; init; }
}
