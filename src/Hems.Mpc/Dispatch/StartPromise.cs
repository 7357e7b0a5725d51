using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Mpc.Guards;
using NodaTime;

namespace Hems.Mpc.Dispatch;

/// <summary>
/// Names the time of the heat pump's next start, and keeps to it. Plans move a run freely between times that cost
/// nearly the same, so a start is named only once it is near, and is then held within half an hour.
/// Comfort comes first, and no run is started that the plan has given up or that would cost much more.
/// </summary>
internal sealed class StartPromise
{
    /// <summary>A run is not brought forward to a time at which a kWh costs this much more.</summary>
    private const double BearableEur = 0.1;

    private const double TankMarginK = 1;

    private static readonly Duration Lead = Duration.FromMinutes(45);
    private static readonly Duration TankLead = Duration.FromMinutes(30);
    private static readonly Duration Play = Duration.FromMinutes(15);

    /// <summary>A run may begin this much before its time.</summary>
    private static readonly Duration Early = Duration.FromMinutes(25);

    /// <summary>Plans drop a shorter run too often.</summary>
    private static readonly Duration LeastRun = Duration.FromMinutes(45);

    /// <summary>A run that the plan has put off by more is another run.</summary>
    private static readonly Duration MostSlip = Duration.FromHours(3);

    private Wishes? madeUnder;
    private Instant? promised;

    /// <summary>The run that was brought forward, until a plan has seen it going.</summary>
    private (Step Run, Instant Until)? pulled;

    /// <summary>Null while no time is named.</summary>
    public Instant? Start { get; private set; }

    /// <summary>For a cycle without a plan, and after a jump of the clock.</summary>
    public void Drop()
    {
        pulled = null;
        promised = Start = null;
    }

    /// <param name="wanted">The plan's, before any guard.</param>
    public Decision Apply(Decision wanted, CycleContext context, double outdoorC)
    {
        var (situation, now) = (context.Situation!, context.Readings.Time);
        if (!ReferenceEquals(madeUnder, situation.Wishes))
        {
            Drop();
            madeUnder = situation.Wishes;
        }

        Start = null;
        if (now < pulled?.Until)
        {
            return wanted.Runs ? wanted : BroughtForward(pulled.Value.Run, situation, outdoorC);
        }

        if (situation.State.Compressor.IsRunning || now > promised + Play + Play)
        {
            Drop();
            return wanted;
        }

        var run = context.Plan!.Steps.Skip(context.Index).SkipWhile(step => !Runs(step, situation));
        var next = run.FirstOrDefault();
        if (promised is null && !wanted.Runs && next?.Time > now && IsNear(next, situation))
        {
            var minutes = run.TakeWhile(step => Runs(step, situation)).Sum(step => step.Minutes);
            promised = minutes >= LeastRun.TotalMinutes ? next.Time : null;
        }

        if (promised is not { } start)
        {
            return wanted;
        }

        if (wanted.Runs)
        {
            var waits = now < start - Early && CanWait(situation);
            Start = waits ? start : null;
            return waits ? wanted with { Command = situation.Resting() } : wanted;
        }

        if (next is null || next.Time > start + MostSlip)
        {
            Drop();
            return wanted;
        }

        if (now >= start + Play && IsBearable(context, next))
        {
            pulled = (next, Instant.Max(context.Step!.End, now + Play));
            return BroughtForward(next, situation, outdoorC);
        }

        Start = start;
        return wanted;
    }

    private static bool Runs(Step step, Situation situation) => situation.SpaceKw(step) + step.HotWaterKw > 0;

    private static bool CanWait(Situation situation) =>
        situation.SlackK > -situation.Zone.Comfort.DipK - 0.1
        && !(situation.State.TankC < situation.Site.HotWater?.MinC - situation.State.TankSlackK);

    private static bool IsBearable(CycleContext context, Step later)
    {
        static double Price(Step step) => step.HeatPumpPrice ?? step.ImportPrice;
        return Price(context.Step!) < Price(later) + context.Site.Money.FromEuros(BearableEur)
            && (context.Situation!.SpaceKw(later) == 0 || context.Situation.SpaceLeftK > 0);
    }

    /// <summary>
    /// A run for rooms that are still too warm, or for a tank that its thermostat finds so, waits for something that keeps
    /// no time. And any bath can bring a run for the tank forward, so that is named only shortly before.
    /// </summary>
    private static bool IsNear(Step run, Situation situation)
    {
        var (state, left) = (situation.State, run.Time - situation.State.Time);
        if (situation.SlackK < -situation.Zone.Comfort.DipK)
        {
            // A guard may start the heat pump at any moment for a room that is outside its band.
            return false;
        }

        return situation.SpaceKw(run) > 0
            ? left <= Lead && situation.SpaceLeftK > 0
            : left <= TankLead && !(state.Thermostat?.StartsAboveC + TankMarginK > situation.TankTopC);
    }

    private static Decision BroughtForward(Step run, Situation situation, double outdoorC) =>
        new(
            situation.SpaceKw(run) == 0
                ? situation.Running(0, run.HotWaterKw, outdoorC)
                : situation.Running(situation.SpaceKw(run) + run.HotWaterKw, 0, outdoorC),
            Reason.Plan
        );
}
