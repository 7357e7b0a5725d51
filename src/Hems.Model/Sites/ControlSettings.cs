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
    private const double UsualFloorC = 16;
    private const double FrostC = 8;

    /// <summary>Leaves a setback room to play above the usual floor.</summary>
    private const double UnderBandK = 1;

    /// <summary>Below this, no plan, limit or block keeps heat from the rooms. Null takes it from the band.</summary>
    public double? ProtectC { get; init; }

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

    /// <summary>The floor that is in force. Unless the installer has set one, it gives way to a setback.</summary>
    /// <param name="wishedLowC">The lower edge of the residents' band.</param>
    internal double FloorC(double wishedLowC) => ProtectC ?? Math.Clamp(wishedLowC - UnderBandK, FrostC, UsualFloorC);
}
