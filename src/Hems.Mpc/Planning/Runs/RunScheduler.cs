using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Solver;
using NodaTime;

namespace Hems.Mpc.Planning.Runs;

/// <summary>Decides when the compressor runs, and for what.</summary>
internal sealed class RunScheduler
{
    /// <summary>A run for the tank takes at least this share of a long step.</summary>
    private const double ShortestShare = 0.25;

    /// <summary>A rise of the month's peak is taken to serve this many hours of running.</summary>
    private const double PeakHours = 24;

    private static readonly Duration SensorLasts = Duration.FromHours(1);

    private readonly RunSearch search = new();
    private RunStep[] storage = [];

    /// <summary>How each step answers if its heat strays from the solution. It holds until the next call.</summary>
    public Span<RunStep> Describe(Problem problem, in Solution solution)
    {
        if (storage.Length < problem.Slots.Length)
        {
            storage = new RunStep[problem.Slots.Length + 8];
        }

        var steps = storage.AsSpan(0, problem.Slots.Length);
        steps.Clear();
        if (problem.Circuit.UsesCompressor)
        {
            problem.Heating.Building.Respond(problem, solution, steps);
        }

        for (var k = 0; k < steps.Length; k++)
        {
            Describe(problem, solution, k, ref steps[k]);
        }

        return steps;
    }

    /// <summary>Sets the steps' choices.</summary>
    public void Fix(Problem problem, in Solution solution)
    {
        var steps = Describe(problem, solution);
        var state = problem.Request.State;
        var compressor = new CompressorRun(
            state.Compressor.IsRunning,
            (state.Time - state.Compressor.Since).TotalMinutes
        );
        var pump = problem.Request.Site.HeatPump;
        search.Choose(steps, new RunTiming(pump, problem.Weights), compressor, state.HeatsTank, pump.MaxHeatKw);
        for (var k = 0; k < steps.Length; k++)
        {
            var goesOn = k + 1 < steps.Length && steps[k + 1].Chosen is { RoomsKw: > 0 } or { TankKw: > 0 };
            Adopt(steps[k], goesOn, ref problem.Slots[k]);
        }
    }

    private static void Describe(Problem problem, in Solution solution, int k, ref RunStep step)
    {
        ref readonly var slot = ref problem.Slots[k];
        var relaxed = problem.Heating.PointOf(problem, solution, k);
        step.Minutes = slot.Minutes;
        step.IsLong = slot.IsLong;
        step.Power = PowerCostOf(problem, solution, k, relaxed.MarginalPrice);
        step.UnbrokenKw = slot.Outlook.LeastHeatKw;
        step.MostKw = slot.Outlook.MostHeatKw;
        step.BackupKw = slot.Outlook.BackupKw;
        step.Rooms.Input = problem.Heating.HeatPump.HeatInput(k);
        step.Rooms.RelaxedKw = relaxed.HeatKw;
        step.Rooms.Range = new PowerRange(step.UnbrokenKw, slot.Outlook.MostSpaceKw + slot.Outlook.BackupKw);
        step.RelaxedElectricKw = step.Rooms.Input.RelaxedElectricKw(relaxed.HeatKw);
        if (problem.Heating.Tank is { } tank)
        {
            var runShare = problem.Request.Site.HeatPump.MinimumRun.TotalMinutes / slot.Minutes;
            var shortest = slot.IsLong ? Math.Clamp(runShare, ShortestShare, 1) : 1;
            step.Tank.Store = tank.Response(problem.Program, solution, k);
            step.TankStartK = TankStartK(problem.Request.State, slot.Start);
            step.Tank.Input = problem.Heating.HeatPump.HotWaterInput(k);
            step.Tank.RelaxedKw = relaxed.HotWaterKw;
            step.Tank.Range = new PowerRange(step.UnbrokenKw * shortest, step.MostKw);
            step.RelaxedElectricKw += step.Tank.Input.RelaxedElectricKw(relaxed.HotWaterKw);
        }
    }

    /// <summary>The sensor of a layered tank shows more than its mean, for as long as little is drawn.</summary>
    private static double TankStartK(HomeState state, Instant time) =>
        (state.Thermostat?.HysteresisK ?? TankThermostat.UsualHysteresisK)
        + (time < state.Time + SensorLasts ? Math.Max(0, state.Thermostat?.SensorC - state.TankC ?? 0) : 0);

    /// <param name="goesOn">The compressor runs in the next step too.</param>
    private static void Adopt(in RunStep step, bool goesOn, ref Slot slot)
    {
        var chosen = step.Chosen;
        var (rooms, tank) = (step.Rooms.Range, step.Tank.Range);
        if (chosen is { RoomsKw: > 0, TankKw: > 0 })
        {
            // Together they keep the minimum load.
            rooms = rooms with
            {
                MinKw = Math.Min(chosen.RoomsKw, step.UnbrokenKw - tank.MinKw),
            };
            tank = tank with { MinKw = Math.Min(chosen.TankKw, step.UnbrokenKw - rooms.MinKw) };
        }
        else if (chosen.TankKw >= step.UnbrokenKw && goesOn)
        {
            tank = tank with { MinKw = step.UnbrokenKw };
        }

        slot.Choices.Heat = chosen.RoomsKw > 0 ? rooms : default;
        slot.Choices.HotWater = chosen.TankKw > 0 ? tank : default;
        slot.Choices.HeatKw = chosen.RoomsKw;
        slot.Choices.HotWaterKw = chosen.TankKw;
    }

    private static PowerCost PowerCostOf(Problem problem, in Solution solution, int k, double marginalPrice)
    {
        ref readonly var slot = ref problem.Slots[k];
        var site = problem.Request.Site;
        if (slot.Outlook.HeatPumpBuy is { } own)
        {
            return new PowerCost(own, own, own, 0, 0, 0, 0);
        }

        var gridKw = problem.Grid.GridKw(solution, k) - problem.Grid.CurtailedKw(solution, k);
        var (moreKw, lessKw) = (Math.Max(0, -gridKw), Math.Max(0, gridKw));
        var flowKw = 0.0;
        foreach (var each in problem.Batteries)
        {
            flowKw += each.FlowKw(solution, k);
        }

        if (Math.Abs(flowKw) > 0.02)
        {
            moreKw += flowKw + site.Batteries.Sum(battery => battery.MaxDischargeKw);
            lessKw += site.Batteries.Sum(battery => battery.MaxChargeKw) - flowKw;
        }

        var limitKw = slot.Outlook.MostImportKw - gridKw + Math.Max(0, flowKw);
        foreach (var load in problem.Loads)
        {
            // A car gives way to a run.
            limitKw += load.Load.IsControllable ? load.Kw(solution, k) : 0;
        }

        if (problem is { Island: { } island, Batteries: [{ IsPlanned: true } stored] })
        {
            // With no grid behind it, all that can be had comes from the battery.
            var spareKw = (stored.StoredKwh(solution, k) - island.LeastStoredKwh(k)) / slot.Hours;
            limitKw += Math.Min(Math.Max(0, spareKw), site.Battery!.MaxDischargeKw + Math.Min(0, flowKw));
        }

        var cost = new PowerCost(
            marginalPrice,
            slot.Outlook.Buy,
            slot.Outlook.Sell,
            problem.Grid.OverloadPrice,
            moreKw,
            lessKw,
            Math.Max(0, limitKw)
        );
        return Valuation.PeakCharges(site, problem.Request.Objective).Import is { } charge
            ? cost with
            {
                PeakPrice = charge.PerKwMonth / PeakHours,
                PeakKw = Math.Max(0, problem.Grid.ImportPeak.LevelKw(solution, k) - gridKw) + Math.Max(0, flowKw),
            }
            : cost;
    }
}
