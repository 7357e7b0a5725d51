namespace Hems.Mpc.Safety;

/// <summary>
/// Uses the heating water as a second thermometer, which finds a room sensor that drifts slowly. While the heat pump
/// heats the rooms, its flow lies above them by an amount that follows from the heat. That relation is learnt from the
/// home itself, beside a change that the heat does not explain. A home whose water is erratic gets a wide tolerance.
/// </summary>
/// <param name="fullKw">The heat pump's rated heat.</param>
internal sealed class WaterCheck(double fullKw)
{
    private const double ChangeK2PerHour = 0.1 * 0.1;
    private const double MostChangeK2 = 1;

    /// <summary>A change that lasts this long becomes the usual, since valves and pumps get adjusted.</summary>
    private const double ForgetHours = 24 * 30;

    /// <summary>When the heating rests for longer, what the water has told fades. A real change shows again.</summary>
    private const double FadeHours = 24;

    /// <summary>After a start, a defrost or hot water, the pipes need this long to tell of the rooms.</summary>
    private const double SteadyHours = 10.0 / 60;

    /// <summary>The heat from before the first reading has faded after this.</summary>
    private const double SettlingHours = 8;

    /// <summary>The first hours of heating only teach the relation.</summary>
    private const double LearningHours = 3;

    // The scatter is the standard deviation of errors that last between ten minutes and an hour.
    private const double FirstScatterK = 0.3;
    private const double LeastScatterK = 0.05;
    private const double ScatterMemoryHours = 16;
    private const double MedianOverDeviation = 0.67;
    private const double OutlierK = 0.5;

    private const double ToleranceK = 0.1;
    private const double ScatterFactor = 2;

    /// <summary>Scatter or play beyond these shows that the relation leaves something out, which may also act for days.</summary>
    private const double CleanScatterK = 0.12;
    private const double CleanPlayK = 0.5;
    private const double RoughFactor = 10;

    private const double PlayFactor = 0.8;

    /// <summary>
    /// The lasting change follows the present one at this pace, in hours of heating. It keeps up with a slow drift,
    /// and passes over the swings that an odd run brings about, so those do not widen its tolerance.
    /// </summary>
    private const double LastingKPerHour = 0.2;

    /// <summary>
    /// Heat that is guessed may be far off for the length of a run. Then only the lasting change counts, less this.
    /// </summary>
    private const double GuessK = 0.15;

    /// <summary>A slab follows its room by hours, so the water shows only a part of a drift that is still going on.</summary>
    private const double LagFactor = 2;

    private readonly WaterTerms terms = new(fullKw);
    private readonly Regression relation = new(WaterTerms.Deviations);
    private readonly WaterPlay play = new();
    private readonly WaterPlay lastingPlay = new();
    private double steadyHours;
    private double observedHours;
    private double recentErrorK;
    private double lastingErrorK;
    private double scatterK = FirstScatterK;
    private double lastingK;

    public double OverstatedK { get; private set; }

    /// <summary>Since the water last told of the room.</summary>
    public double HoursSinceSeen { get; private set; } = double.PositiveInfinity;

    /// <summary>Negative when the reading has risen against the water.</summary>
    private ref double ChangeK => ref relation.Weights[WaterTerms.Change];

    /// <summary>The heat of the last hours is no longer known. What has been learnt stays.</summary>
    public void Interrupt()
    {
        terms.Interrupt();
        steadyHours = 0;
    }

    /// <summary>Takes the present change as the usual.</summary>
    public void Accept()
    {
        play.Accept(ChangeK);
        lastingPlay.Accept(ChangeK);
        relation.Weights[WaterTerms.Constant] += ChangeK;
        ChangeK = lastingK = OverstatedK = 0;
    }

    /// <param name="flowC">Null unless the heat pump heats the rooms alone, and its heat is measured.</param>
    public void Observe(in RoomCycle cycle, double readingC, double stepK, double? flowC)
    {
        terms.Advance(cycle, readingC);
        Age(cycle);
        var wasSteady = steadyHours >= SteadyHours;
        steadyHours = flowC is null ? 0 : steadyHours + cycle.Hours;
        if (flowC is { } c && wasSteady && terms.KnownHours > SettlingHours)
        {
            Learn(cycle, c - readingC);
        }

        play.Observe(cycle, ChangeK);
        if (HoursSinceSeen <= FadeHours)
        {
            // A summer without heating does not show that the play has become less.
            lastingPlay.Observe(cycle, lastingK);
        }

        var presentK = -ChangeK - Tolerance(stepK, play.K);
        var slowK = -Math.Max(lastingK, ChangeK) - Tolerance(stepK, lastingPlay.K);
        var beyondK = cycle.HeatIsGuessed ? slowK - GuessK : Math.Max(presentK, slowK);
        OverstatedK = LagFactor * Math.Max(0, beyondK);
    }

    private double Tolerance(double stepK, double playK)
    {
        var roughK = (RoughFactor * Math.Max(0, scatterK - CleanScatterK)) + Math.Max(0, playK - CleanPlayK);
        return Math.Max(ToleranceK, stepK / 2) + Math.Max(ScatterFactor * scatterK, PlayFactor * playK) + roughK;
    }

    private void Age(in RoomCycle cycle)
    {
        var forgottenK = cycle.Lag(0, ChangeK, ForgetHours);
        ChangeK -= forgottenK;
        relation.Weights[WaterTerms.Constant] += forgottenK;
        HoursSinceSeen += cycle.Hours;
        if (HoursSinceSeen > FadeHours)
        {
            ChangeK = cycle.Lag(ChangeK, 0, FadeHours);
            lastingK = cycle.Lag(lastingK, 0, FadeHours);
            play.Rebase(ChangeK);
            lastingPlay.Rebase(lastingK);
        }

        if (observedHours > LearningHours)
        {
            relation.Loosen(WaterTerms.Change, ChangeK2PerHour * cycle.Hours, MostChangeK2);
        }
    }

    private void Learn(in RoomCycle cycle, double liftK)
    {
        if (observedHours == 0)
        {
            terms.Prime(relation, cycle.Zone);
        }

        var (expectedK, doubtK2) = relation.Predict(terms.Values);
        var (errorK, scatterK2) = (liftK - expectedK, scatterK * scatterK);

        // A far outlier, as from a run for the tank that was taken for one for the rooms, counts for little.
        var outlier = Math.Max(1, errorK * errorK / (doubtK2 + scatterK2 + (OutlierK * OutlierK)));
        var noiseK2 = outlier * scatterK2 / Math.Min(1, cycle.Hours);
        relation.Observe(terms.Values, liftK, noiseK2);
        observedHours += cycle.Hours;
        HoursSinceSeen = 0;
        lastingK += Math.Clamp(ChangeK - lastingK, -LastingKPerHour * cycle.Hours, LastingKPerHour * cycle.Hours);
        recentErrorK = cycle.Lag(recentErrorK, errorK * noiseK2 / (noiseK2 + doubtK2), SteadyHours);
        lastingErrorK = cycle.Lag(lastingErrorK, recentErrorK, 1);

        // An error well beyond the scatter and the weights' doubt is a change that comes faster than usual.
        var surpriseK2 = (recentErrorK * recentErrorK) - doubtK2 - Math.Pow(ToleranceK + (ScatterFactor * scatterK), 2);
        relation.Loosen(WaterTerms.Change, Math.Clamp(surpriseK2, 0, 1) * cycle.Hours, MostChangeK2);
        Rescatter(cycle.Hours);
    }

    /// <summary>Steps towards the median, which passes over outliers. A suspect reading must not widen its own tolerance.</summary>
    private void Rescatter(double hours)
    {
        var step = hours / Math.Clamp(observedHours / 1.5, 2, ScatterMemoryHours);
        if (Math.Abs(recentErrorK - lastingErrorK) <= MedianOverDeviation * scatterK)
        {
            scatterK = Math.Max(LeastScatterK, scatterK * Math.Exp(-step));
        }
        else if (OverstatedK == 0)
        {
            scatterK *= Math.Exp(step);
        }
    }
}
