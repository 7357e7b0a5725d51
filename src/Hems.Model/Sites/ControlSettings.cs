using NodaTime;

namespace Hems.Model.Sites;

public enum Objective
{
    Comfort,
    Cost,
    Wind,
    SelfSufficiency,
    Co2,
}

public enum Season
{
    Heating,
    Cooling,
    Auto,
}

public sealed record ControlSettings
{
    public Season Season { get; init; }

    public Objective Objective { get; init; } = Objective.Cost;

    /// <summary>A divisor of 60, from 5 up.</summary>
    public int StepMinutes { get; init; } = 15;

    public int HorizonHours { get; init; } = 48;

    /// <summary>How far ahead a plan keeps <see cref="StepMinutes"/>. Later steps are an hour long.</summary>
    public int FineHours { get; init; } = 3;

    /// <summary>The time after which a plan is given up and the last good one is followed.</summary>
    public double SolveLimitSeconds { get; init; } = 10;

    /// <summary>The service plans and publishes, and writes to no device.</summary>
    public bool ObserveOnly { get; init; }

    public bool Learning { get; init; }

    public Duration Step => Duration.FromMinutes(StepMinutes);

    public int HorizonSteps => HorizonHours * 60 / StepMinutes;
}
