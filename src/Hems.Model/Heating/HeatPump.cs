using NodaTime;

namespace Hems.Model.Heating;

public enum HeatPumpControl
{
    Power,
    FlowTemperature,
    SgReady,
}

public enum HeatSource
{
    Air,
    Ground,
}

/// <summary>A point from the data sheet, such as COP 3.5 at A2/W35.</summary>
public sealed record RatedPoint(double Cop, double SourceC, double FlowC);

/// <summary>How a unit can be kept under a limit.</summary>
public enum Limiting
{
    Power,

    /// <summary>SG Ready 1.0 can only stop it.</summary>
    Stop,

    /// <summary>Under SG Ready 1.1, the first contact limits it to a power that is set on the unit.</summary>
    Contact,
}

public sealed record HeatPump
{
    private const double ZeroCelsiusK = 273.15;
    private const double WaterKjPerLK = 4.16;
    private const double HotWaterFlowC = 55;

    /// <summary>The output falls by about this share for each kelvin below the rated point.</summary>
    private const double CapacityPerK = 0.025;

    /// <summary>The expansion valve needs a pressure difference, so a smaller lift gains nothing more.</summary>
    private const double SmallestLiftK = 15;

    public HeatPumpControl Control { get; init; }

    public HeatSource Source { get; init; }

    /// <summary>Heat output at the rated point.</summary>
    public required double MaxHeatKw { get; init; }

    public RatedPoint Rated { get; init; } = new(3.5, 2, 35);

    public double? ConstantCop { get; init; }

    /// <summary>What the heat exchangers add to the lift. It flattens the COP curve around the rated point.</summary>
    public double ExtraLiftK { get; init; }

    /// <summary>The water through the unit, from which flow and return give the heat where no meter does.</summary>
    public double? FlowLPerMin { get; init; }

    /// <summary>The brine temperature of a ground source.</summary>
    public double GroundC { get; init; } = 5;

    /// <summary>The least share of <see cref="MaxHeatKw"/> at which the compressor runs.</summary>
    public double MinLoad { get; init; } = 0.3;

    public Duration MinimumRun { get; init; } = Duration.FromMinutes(20);

    public Duration MinimumRest { get; init; } = Duration.FromMinutes(10);

    /// <summary>Wear and lost heat of one compressor start, in the site's currency.</summary>
    public double StartCost { get; init; } = 0.02;

    /// <summary>The most that it delivers in the residents' quiet hours, as a share of <see cref="MaxHeatKw"/>.</summary>
    public double QuietLoad { get; init; } = 0.5;

    /// <summary>Its electric rating with the backup heater.</summary>
    public double? ConnectionKw { get; init; }

    /// <summary>Null takes it from <see cref="Control"/>.</summary>
    public Limiting? LimitedBy { get; init; }

    public Limiting Limiting => LimitedBy ?? (Control == HeatPumpControl.SgReady ? Limiting.Stop : Limiting.Power);

    /// <summary>No device takes its heating commands, so plans must not shift its heat.</summary>
    internal bool HeatsByItself { get; init; }

    /// <summary>The most that it draws: as the site file has it, or else its compressor at full output for hot water.</summary>
    internal double RatingKw => ConnectionKw ?? MaxHeatKw / Cop(Rated.SourceC, HotWaterFlowC);

    public double QuietHeatKw => Math.Max(MinLoad, QuietLoad) * MaxHeatKw;

    public double MinHeatKw => MinLoad * MaxHeatKw;

    public double SourceC(double outdoorC) => Source == HeatSource.Air ? outdoorC : GroundC;

    /// <summary>About what the compressor alone can give in this weather.</summary>
    internal double CapacityKw(double outdoorC) =>
        MaxHeatKw * Math.Clamp(1 + (CapacityPerK * (SourceC(outdoorC) - Rated.SourceC)), 0.5, 1);

    /// <summary>The rated share of the Carnot limit, and never worse than a heating rod.</summary>
    public double Cop(double outdoorC, double flowC) =>
        ConstantCop ?? Math.Max(1, Rated.Cop * Carnot(SourceC(outdoorC), flowC) / Carnot(Rated.SourceC, Rated.FlowC));

    public static double CarriedKw(double litresPerMinute, double spreadK) =>
        litresPerMinute / 60 * WaterKjPerLK * spreadK;

    /// <summary>The electricity for a kW of heat in a perfect machine: at this lift, and for each kelvin more.</summary>
    public static (double AtLift, double PerK) IdealInput(double sourceC, double flowC) =>
        (Math.Max(flowC - sourceC, SmallestLiftK) / (flowC + ZeroCelsiusK), 1 / (flowC + ZeroCelsiusK));

    private double Carnot(double sourceC, double flowC) =>
        (flowC + ZeroCelsiusK) / (Math.Max(flowC - sourceC, SmallestLiftK) + ExtraLiftK);
}
