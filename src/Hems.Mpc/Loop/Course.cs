using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Mpc.Planning;
using NodaTime;

namespace Hems.Mpc.Loop;

/// <summary>Whether the home has kept so close to a plan that a new one would say the same.</summary>
internal static class Course
{
    private const double RoomK = 0.15;
    private const double StoreK = 2;
    private const double DewPointK = 1;
    private const double Soc = 0.025;

    /// <summary>Of the PV's peak power.</summary>
    private const double PvShare = 0.08;

    /// <summary>No plan is kept past a whole multiple of this, so that new forecasts count.</summary>
    private static readonly Duration Renewal = Duration.FromHours(2);

    /// <summary>At the start of one of the plan's steps.</summary>
    /// <param name="request">What the plan was made from.</param>
    /// <param name="last">What was measured in the step before.</param>
    public static bool Holds(PlanRequest request, Plan plan, HomeState state, UsageSample? last)
    {
        if (
            plan.IndexAt(state.Time) is not (> 0 and var k)
            || state.Time.Floor(Renewal) != request.State.Time.Floor(Renewal)
            || plan.Steps[k].Minutes != request.Site.Control.StepMinutes
        )
        {
            return false;
        }

        var (done, next) = (plan.Steps[k - 1], plan.Steps[k]);
        return !NeedsEveryStep(request, state, next)
            && !Switches(state, done, next)
            && !Departs(request.State, state, done)
            && !SunDeparts(request.Site, last?.PvKw, done, next);
    }

    /// <summary>Less sun changes nothing where the heat pump rests and there is no battery.</summary>
    private static bool SunDeparts(Site site, double? pvKw, Step done, Step next)
    {
        var moreKw = pvKw - done.PvKw - done.CurtailedKw ?? 0;
        var usesSun = Runs(next) || site.Batteries.Count > 0;
        return (usesSun ? Math.Abs(moreKw) : moreKw) > PvShare * site.Pv.Sum(array => array.PeakKw);
    }

    private static bool Runs(Step step) => step.HeatKw != 0 || step.HotWaterKw > 0;

    /// <summary>What rests on the latest wind or power, on a deadline, or on a guess at a unit or a sensor.</summary>
    private static bool NeedsEveryStep(PlanRequest request, HomeState state, Step next) =>
        request.Site is { Wind: not null } or { Grid.IsIsland: true } or { Batteries.Count: > 1 }
        || next.Order is not null
        || (request.Site.HeatPump.Control == HeatPumpControl.FlowTemperature && Runs(next))
        || state.Zones.Any(zone => zone.CautionK > 0)
        || (
            request.Site.Tariff is { ImportPeak: not null } or { ExportPeak: not null }
            && state.MonthPeaks != request.State.MonthPeaks
        )
        || request.Signals.Any(signal => signal.Start < next.End && signal.End > next.Time)
        || next.LoadsKw > 0
        || state.Loads.Entries.Any(load => load.Value is { Session: { End: null }, IsFull: false });

    /// <summary>A start or a stop is decided on what is known at its time.</summary>
    private static bool Switches(HomeState state, Step done, Step next) =>
        Runs(done) != Runs(next)
        || state.Compressor.IsRunning != (done.HotWaterKw > 0 || (done.HeatKw != 0 && done.CoolerKw == 0));

    private static bool Departs(HomeState start, HomeState state, Step done)
    {
        for (var i = 0; i < state.Zones.Count; i++)
        {
            var roomC = state.Zones[i].Temperatures.RoomC;
            if (Differ(roomC, done.Zones[i].RoomC, RoomK) || roomC < done.Zones[i].LowC - RoomK)
            {
                return true;
            }
        }

        // A draw that comes later than expected leaves a resting tank warmer, which harms nothing.
        var tankK = state.TankC > done.TankC && done.HotWaterKw == 0 ? 2 * StoreK : StoreK;
        return Differ(state.TankC, done.TankC, tankK)
            || Differ(state.BufferC, done.BufferC, StoreK)
            || Differ(state.ColdStoreC, done.ColdStoreC, StoreK)
            || (state.Cools && Differ(state.DewPointC, start.DewPointC, DewPointK))
            || state.Socs.Entries.Any(battery => Differ(battery.Value, done.Socs[battery.Key], Soc));
    }

    private static bool Differ(double? measured, double? planned, double most) =>
        Math.Abs(measured - planned ?? 0) > most;
}
