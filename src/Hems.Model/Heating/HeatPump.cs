using NodaTime;

namespace Hems.Model.Heating;

public enum HeatPumpControl
{
    Power,
    FlowTemperature,
    SgReady,

    /// <summary>The unit keeps its own curve, which is shifted.</summary>
    Offset,
}

internal static class HeatPumpControls
{
    /// <summary>Whether the unit is told when to run and how hard. Otherwise it decides that itself.</summary>
    public static bool OrdersHeat(this HeatPumpControl control) =>
        control is HeatPumpControl.Power or HeatPumpControl.FlowTemperature;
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

    // An evaporator ices up in air below the first temperature, and in full below the second.
    private const double FrostBeginsC = 5;
    private const double FullFrostC = 1;

    /// <summary>From this least load, a unit only runs or rests.</summary>
    private const double OnOffLoad = 0.95;

    /// <summary>The expansion valve needs a pressure difference, so a smaller lift gains nothing more.</summary>
    private const double SmallestLiftK = 15;

    public HeatPumpControl Control { get; init; }

    /// <summary>Under <see cref="HeatPumpControl.Offset"/>, how far the flow may be shifted.</summary>
    internal double RaiseK { get; init; } = 5;

    /// <summary>Raising it wears its memory, so that must be seldom.</summary>
    internal bool RaisingWears { get; init; }

    /// <summary>Plans may block it, since its contact opens by itself.</summary>
    internal bool PlannedBlocks { get; init; }

    /// <summary>An offset would outlast Hems, so curve and tank are never set below the owner's.</summary>
    internal bool OnlyRaises { get; init; }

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

    public Limiting Limiting => LimitedBy ?? (Control.OrdersHeat() ? Limiting.Power : Limiting.Stop);

    /// <summary>What it draws whenever the compressor runs, whatever the output. The rated COP includes it.</summary>
    internal double RunningKw { get; init; }

    /// <summary>The site file states <see cref="RunningKw"/>, so it is not learnt.</summary>
    internal bool RunningIsGiven { get; init; }

    /// <summary>What it draws at rest.</summary>
    internal double StandbyKw { get; init; }

    /// <summary>How much more electricity an air source takes for its heat while it has to defrost.</summary>
    internal double FrostShare { get; init; }

    /// <summary>The heating rod that the unit adds by itself when the compressor falls short.</summary>
    internal double BackupHeaterKw { get; init; }

    /// <summary>From the data sheet's points, or learnt. Null while it is not known.</summary>
    internal CapacityLine? Capacity { get; init; }

    internal bool IsOnOff => MinLoad >= OnOffLoad;

    /// <summary>No device takes its heating commands, so plans must not shift its heat.</summary>
    internal bool HeatsByItself { get; init; }

    /// <summary>
    /// The most that it draws: as the site file has it, or else its compressor for hot water and its backup heater.
    /// </summary>
    internal double RatingKw => ConnectionKw ?? (MaxHeatKw / Cop(Rated.SourceC, HotWaterFlowC)) + BackupHeaterKw;

    public double QuietHeatKw => Math.Max(MinLoad, QuietLoad) * MaxHeatKw;

    public double MinHeatKw => MinLoad * MaxHeatKw;

    public double SourceC(double outdoorC) => Source == HeatSource.Air ? outdoorC : GroundC;

    /// <summary>About what the compressor alone can give in this weather.</summary>
    internal double CapacityKw(double outdoorC) =>
        Capacity is null
            ? MaxHeatKw * Math.Clamp(1 + (CapacityLine.UsualPerK * (SourceC(outdoorC) - Rated.SourceC)), 0.5, 1)
            : MostHeatKw(outdoorC);

    /// <summary>
    /// The most that plans ask of the compressor: its capacity if that is known, and else its rated heat.
    /// </summary>
    internal double MostHeatKw(double outdoorC) => MaxHeatKw * (Capacity?.At(SourceC(outdoorC) - Rated.SourceC) ?? 1);

    internal double LeastHeatKw(double outdoorC) =>
        IsOnOff ? MinLoad * MostHeatKw(outdoorC) : Math.Min(MinHeatKw, MostHeatKw(outdoorC));

    /// <summary>At its rated heat: the rated share of the Carnot limit, and never worse than a heating rod.</summary>
    public double Cop(double outdoorC, double flowC) =>
        ConstantCop ?? Math.Max(1, 1 / ((RunningKw / MaxHeatKw) + InputPerKw(outdoorC, flowC)));

    /// <summary>What the compressor draws for this heat. Zero for none, which leaves out the standby.</summary>
    internal double ElectricKw(double heatKw, double outdoorC, double flowC) =>
        heatKw > 0 ? RunningKw + (heatKw * InputPerKw(outdoorC, flowC)) : 0;

    /// <summary>The electricity for each kW of heat, beside <see cref="RunningKw"/>.</summary>
    internal double InputPerKw(double outdoorC, double flowC)
    {
        if (ConstantCop is { } cop)
        {
            return 1 / cop;
        }

        // A unit that is sized down keeps its fixed draw, which must not swallow all of the rated electricity.
        var atRated = Math.Max((1 / Rated.Cop) - (RunningKw / MaxHeatKw), 0.1 / Rated.Cop);
        return Math.Min(1, atRated * Effort(SourceC(outdoorC), flowC) / Effort(Rated.SourceC, Rated.FlowC));
    }

    public static double CarriedKw(double litresPerMinute, double spreadK) =>
        litresPerMinute / 60 * WaterKjPerLK * spreadK;

    /// <summary>The electricity for a kW of heat in a perfect machine: at this lift, and for each kelvin more.</summary>
    public static (double AtLift, double PerK) IdealInput(double sourceC, double flowC) =>
        (Math.Max(flowC - sourceC, SmallestLiftK) / (flowC + ZeroCelsiusK), 1 / (flowC + ZeroCelsiusK));

    /// <summary>The inverse of Carnot's COP, with what the heat exchangers and defrosting add.</summary>
    private double Effort(double sourceC, double flowC)
    {
        var icing =
            Source == HeatSource.Air ? Math.Clamp((FrostBeginsC - sourceC) / (FrostBeginsC - FullFrostC), 0, 1) : 0;
        return (Math.Max(flowC - sourceC, SmallestLiftK) + ExtraLiftK)
            / (flowC + ZeroCelsiusK)
            * (1 + (FrostShare * icing));
    }

    /// <summary>For a site without heating.</summary>
    internal static HeatPump None { get; } = new() { MaxHeatKw = 0, ConnectionKw = 0 };
}
