using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Sites;

namespace Hems.Mpc.Safety;

internal enum RoomDoubt
{
    None,
    Stuck,
    Jumped,
    TooWarmForHeat,
    TooWarmForWater,
}

/// <summary>
/// Holds one room's reading against heat and weather. Plans allow for a reading that may be somewhat too warm. One
/// that is clearly wrong, where that would keep heat from the room, is doubted.
/// </summary>
internal sealed class RoomWatch(Site site)
{
    // A reading is doubted when it has been too warm by this much, beyond the checks' tolerance, for this long.
    private const double DoubtK = 0.7;
    private const double WaterDoubtK = 0.45;
    private const double CreepDoubtK = 1.5;
    private const double DoubtAfterHours = 1;
    private const double WaterDoubtAfterHours = 0.5;

    // It is trusted again when it has fitted for this long. The water is slow to tell.
    private const double TrustK = 0.1;
    private const double TrustHours = 2;
    private const double WaterTrustHours = 24;

    /// <summary>A room counts as heated while it gets this share of its loss.</summary>
    private const double HeatedShare = 0.4;

    /// <summary>A curve that is merely set too high must not keep a doubt for good.</summary>
    private const double LongestHeldHours = 72;

    /// <summary>A larger misfit is more likely a meter's or the model's than the room's.</summary>
    private const double MostOverstatedK = 3;

    /// <summary>A doubt matters while the room may be within this of its band's lower edge, or below it.</summary>
    private const double NearEdgeK = 0.5;

    /// <summary>A reading that stays near the edge for this long under the unit's own control does no harm.</summary>
    private const double HarmlessHours = 10;

    /// <summary>With the day's weather this far below the band, a house that needs no heat is suspect.</summary>
    private const double HeatingLiftK = 8;
    private const double DayHours = 24;
    private const double UnconfirmedHours = 6;

    private const double SmoothHours = 5.0 / 60;

    private readonly QuietCheck quiet = new();
    private readonly JumpCheck jump = new();
    private readonly WaterCheck water = new(site.HeatPump.MaxHeatKw);
    private readonly RiseCheck rise = new(generosity: 1);

    /// <summary>Often a little wrong. So at first it only makes plans heat, after which the water can tell.</summary>
    private readonly RiseCheck creep = new(generosity: 0.3);

    private readonly RoomMargin margin = new(hasTank: site.HotWater is not null);
    private double? meanOutdoorC;
    private double suspectHours;
    private double waterHours;
    private double trustedHours;
    private double harmlessHours;
    private double doubtedHours;
    private double meanHeatKw;
    private RoomDoubt tooWarm;

    public RoomDoubt Doubt => quiet.IsStuck ? RoomDoubt.Stuck : tooWarm;

    /// <summary>How much colder than its reading the room is likely to be.</summary>
    public double OverstatedK => Math.Min(MostOverstatedK, Math.Max(StuckK, SuspectK));

    /// <summary>For the floor, a leap counts in full. So does the model behind a stuck reading.</summary>
    public double WorstOverstatedK => Math.Max(Math.Max(StuckK, jump.OverstatedK), OverstatedK);

    /// <summary>How far above the band's lower edge plans keep the estimate.</summary>
    public double CautionK =>
        margin.K
        + Math.Min(MostOverstatedK, Math.Max(quiet.OverstatedK + quiet.ProbeK, Math.Max(SuspectK, creep.OverstatedK)));

    /// <summary>The reading without the sensor's noise. Null without one.</summary>
    public double? SmoothC { get; private set; }

    public double StepK => quiet.StepK;

    private double StuckK => quiet.IsStuck ? quiet.OverstatedK : 0;

    private double SuspectK => Math.Max(jump.OverstatedK, Math.Max(rise.OverstatedK, water.OverstatedK));

    /// <summary>Takes a reading, or the lack of one, from a cycle that the model knows too little of.</summary>
    public void Skip(double? readingC, ZoneState estimate)
    {
        Interrupt(readingC, estimate);
        margin.Forget();
    }

    /// <param name="estimate">Before the reading has corrected it.</param>
    /// <param name="band">As the residents wish it now.</param>
    /// <param name="flowC">Null unless the water tells of this room.</param>
    public void Observe(in RoomCycle cycle, double? readingC, ZoneState estimate, Comfort band, double? flowC)
    {
        if (readingC is { } c)
        {
            Check(cycle, c, estimate, band.LowC, flowC);
            Judge(cycle.Hours, band.LowC, IsHeatedAbove(cycle, c, band.HighC));
        }
        else
        {
            Interrupt(null, estimate);
        }

        margin.Observe(cycle, estimate.Temperatures.RoomC, SmoothC + (StepK / 2));
    }

    private void Interrupt(double? readingC, ZoneState estimate)
    {
        SmoothC = readingC;
        quiet.Follow(readingC, estimate);
        jump.Interrupt();
        rise.Restart();
        creep.Restart();
        water.Interrupt();
    }

    private void Check(in RoomCycle cycle, double readingC, ZoneState estimate, double lowC, double? flowC)
    {
        if (quiet.IsStuck && readingC != quiet.LastC)
        {
            // A sensor that comes back leaps to the truth.
            Interrupt(readingC, estimate);
        }

        var smoothC = cycle.Lag(SmoothC ?? readingC, readingC, SmoothHours);
        SmoothC = smoothC;
        jump.Observe(cycle, readingC, StepK, estimate);
        quiet.Observe(cycle, readingC, estimate, lowC);
        water.Observe(cycle, readingC, StepK, quiet.IsStuck ? null : flowC);
        rise.Observe(cycle, smoothC, StepK, unconfirmed: false);

        meanOutdoorC = cycle.Lag(meanOutdoorC ?? cycle.OutdoorC, cycle.OutdoorC, DayHours);
        var needsHeat = meanOutdoorC < lowC - HeatingLiftK;
        var unconfirmed = needsHeat && water.HoursSinceSeen is > UnconfirmedHours and < double.PositiveInfinity;
        creep.Observe(cycle, smoothC, StepK, unconfirmed);
        if (!needsHeat || water is { HoursSinceSeen: 0, OverstatedK: 0 })
        {
            creep.Confirm(cycle, smoothC);
        }
    }

    /// <summary>
    /// The unit's own curve goes on heating a room that reads above its band. That speaks against the reading, even
    /// when the heat balance has got used to it. In a zone of several, the open valve alone would explain it.
    /// </summary>
    private bool IsHeatedAbove(in RoomCycle cycle, double readingC, double highC)
    {
        meanHeatKw = cycle.Lag(meanHeatKw, cycle.ToSlabKw, DayHours);
        var lossKw = cycle.Zone.LossWPerK * (readingC - meanOutdoorC) / 1000;
        return site.Zones.Count == 1 && SmoothC > highC && meanHeatKw > HeatedShare * lossKw && lossKw > 0;
    }

    private void Judge(double hours, double lowC, bool isHeatedAbove)
    {
        var matters = SmoothC - SuspectK < lowC + NearEdgeK;
        var creeps = creep.OverstatedK > CreepDoubtK;
        suspectHours = (SuspectK > DoubtK && matters) || creeps ? suspectHours + hours : 0;
        waterHours = water.OverstatedK > WaterDoubtK ? waterHours + (water.HoursSinceSeen == 0 ? hours : 0) : 0;
        doubtedHours = tooWarm == RoomDoubt.None ? 0 : doubtedHours + hours;
        var fits = SuspectK < TrustK && creep.OverstatedK < DoubtK;
        var isHeld = isHeatedAbove && tooWarm == RoomDoubt.TooWarmForHeat && doubtedHours < LongestHeldHours;
        trustedHours = fits && !isHeld ? trustedHours + hours : 0;
        harmlessHours = tooWarm != RoomDoubt.None && SmoothC < lowC + NearEdgeK ? harmlessHours + hours : 0;
        if (harmlessHours > HarmlessHours)
        {
            jump.Forget();
            water.Accept();
        }

        if (trustedHours > (tooWarm == RoomDoubt.TooWarmForWater ? WaterTrustHours : TrustHours))
        {
            tooWarm = RoomDoubt.None;
        }
        else if (tooWarm == RoomDoubt.None && (suspectHours > DoubtAfterHours || waterHours > WaterDoubtAfterHours))
        {
            tooWarm = Cause();
        }
    }

    private RoomDoubt Cause()
    {
        if (jump.OverstatedK > 0)
        {
            return RoomDoubt.Jumped;
        }

        return water.OverstatedK > rise.OverstatedK ? RoomDoubt.TooWarmForWater : RoomDoubt.TooWarmForHeat;
    }
}
