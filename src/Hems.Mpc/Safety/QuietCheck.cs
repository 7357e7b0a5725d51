using Hems.Model.Control;

namespace Hems.Mpc.Safety;

/// <summary>
/// Finds a room sensor that is stuck. While the reading stays the same, the model runs on alone. A sensor with coarse
/// steps is quiet for hours in a steady room, so only a room that must have moved counts against it.
/// </summary>
internal sealed class QuietCheck
{
    /// <summary>The coarsest steps of common sensors. They are assumed until the sensor has shown its own.</summary>
    private const double CoarseStepK = 0.5;
    private const int StepsRemembered = 50;

    /// <summary>What the model may be off by within some hours, apart from the sun.</summary>
    private const double ModelErrorK = 0.4;
    private const double SunErrorShare = 0.7;
    private const double ErrorLastsHours = 12;

    /// <summary>At the start, the heat in the slab is unknown.</summary>
    private const double FirstErrorK = 0.5;
    private const double StartErrorLastsHours = 6;

    /// <summary>A sensor is overdue after this many times its longest silence of the last days.</summary>
    private const double OverdueFactor = 2.5;
    private const double SilenceMemoryHours = 120;
    private const double LeastPatienceHours = 0.75;
    private const double FirstSilenceHours = 2;

    private const double ProbeKPerHour = 0.4;
    private const double MostProbeK = 2;

    private int steps;
    private double quietHours;
    private double longestSilenceHours = FirstSilenceHours;
    private LoneModel model;
    private double lowestC;
    private double highestC;
    private double errorK;
    private double startErrorK = FirstErrorK;
    private double heatK;

    public double? LastC { get; private set; }

    /// <summary>The usual size of the reading's changes.</summary>
    public double StepK { get; private set; } = CoarseStepK;

    /// <summary>How much colder than the reading the room may have become.</summary>
    public double OverstatedK => Math.Max(0, LastC - StepK - errorK - model.RoomC ?? 0);

    /// <summary>Plans aim this much higher for an overdue sensor. A sound one then answers.</summary>
    public double ProbeK => Math.Clamp((quietHours - PatienceHours) * ProbeKPerHour, 0, MostProbeK);

    /// <summary>It stays set until the reading changes.</summary>
    public bool IsStuck { get; private set; }

    private double PatienceHours => Math.Max(LeastPatienceHours, OverdueFactor * longestSilenceHours);

    /// <summary>Starts the model again from the present estimate.</summary>
    /// <param name="readingC">Null keeps the last.</param>
    public void Follow(double? readingC, ZoneState estimate)
    {
        if ((readingC ?? LastC) is not { } roomC)
        {
            return;
        }

        IsStuck &= roomC == LastC;
        LastC = roomC;
        model = new LoneModel(estimate, roomC);
        lowestC = highestC = roomC;
        quietHours = heatK = 0;
        errorK = startErrorK;
    }

    /// <param name="lowC">The band's lower edge.</param>
    public void Observe(in RoomCycle cycle, double readingC, ZoneState estimate, double lowC)
    {
        startErrorK = cycle.Lag(startErrorK, 0, StartErrorLastsHours);
        if (readingC != LastC)
        {
            Learn(Math.Abs(readingC - LastC ?? 0), cycle.Hours);
            Follow(readingC, estimate);
            return;
        }

        var kPerKw = cycle.Hours / (cycle.Zone.RoomCapacityKwhPerK + cycle.Zone.SlabCapacityKwhPerK);
        quietHours += cycle.Hours;
        model.Advance(cycle);
        lowestC = Math.Min(lowestC, model.RoomC);
        highestC = Math.Max(highestC, model.RoomC);
        errorK = cycle.Lag(errorK, 0, ErrorLastsHours) + (((SunErrorShare * cycle.SolarKw) + cycle.UnsureKw) * kPerKw);
        heatK += Math.Abs(cycle.ToSlabKw + Math.Min(0, cycle.ToAirKw)) * kPerKw;

        // In a warm room that gets no heat, the reading decides nothing.
        var matters = lowestC < lowC || heatK > ModelErrorK;
        var movedK = highestC - lowestC - errorK;
        IsStuck |= matters && quietHours > LeastPatienceHours && movedK > (2 * StepK) + ModelErrorK;
    }

    private void Learn(double changeK, double hours)
    {
        if (LastC is null || IsStuck)
        {
            return;
        }

        steps = Math.Min(StepsRemembered, steps + 1);
        StepK = double.Lerp(StepK, Math.Min(changeK, 2 * StepK), 1.0 / (steps + 1));
        var silenceHours = quietHours + hours;
        var fadedHours = longestSilenceHours * Math.Exp(-silenceHours / SilenceMemoryHours);

        // A flickering sensor soon shows that it needs none of the patience that it was given at first.
        longestSilenceHours = Math.Max(silenceHours, steps < StepsRemembered ? 0.97 * fadedHours : fadedHours);
    }
}
