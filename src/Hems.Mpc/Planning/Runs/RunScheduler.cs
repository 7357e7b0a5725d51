using Hems.Solver;

namespace Hems.Mpc.Planning.Runs;

/// <summary>
/// Decides when the compressor runs: first for the tank, which has the tighter limits, then for the slab.
/// </summary>
internal sealed class RunScheduler
{
    private const double TankGrainK = 1.5;
    private const double AllShare = 0.9;
    private const double NoHeatKw = 0.1;
    private const double ColdK = 0.3;

    /// <summary>A rise of the month's peak is taken to serve this many hours of running.</summary>
    private const double PeakHours = 24;

    private readonly RunSearch search = new();
    private RunStep[] storage = [];

    /// <summary>Sets the steps' choices, and moves their operating points to the runs.</summary>
    public void Fix(Problem problem, in Solution solution)
    {
        if (storage.Length < problem.Slots.Length)
        {
            storage = new RunStep[problem.Slots.Length + 8];
        }

        var steps = storage.AsSpan(0, problem.Slots.Length);
        var state = problem.Request.State;
        var compressor = new RunSearch.Compressor(
            state.Compressor.IsRunning,
            (state.Time - state.Compressor.Since).TotalMinutes
        );
        for (var k = 0; k < steps.Length; k++)
        {
            ref readonly var slot = ref problem.Slots[k];
            steps[k] = new RunStep
            {
                Minutes = slot.Minutes,
                Power = PowerCostOf(problem, solution, k),
                UnbrokenKw = problem.Request.Site.HeatPump.MinHeatKw * slot.Outlook.Available,
            };
        }

        if (problem.Tank is not null)
        {
            FixHotWater(problem, solution, steps, compressor);
        }

        if (problem.Circuit.UsesCompressor)
        {
            FixHeat(problem, solution, steps, compressor);
        }
    }

    private static PowerCost PowerCostOf(Problem problem, in Solution solution, int k)
    {
        ref readonly var slot = ref problem.Slots[k];
        var site = problem.Request.Site;
        if (slot.Outlook.HeatPumpBuy is { } own)
        {
            return new PowerCost(own, own, own, 0, 0, 0, 0);
        }

        var gridKw = problem.Grid.GridKw(solution, k) - problem.Grid.CurtailedKw(solution, k);
        var (moreKw, lessKw) = (Math.Max(0, -gridKw), Math.Max(0, gridKw));
        var flowKw = problem.Battery is { } asset ? asset.ChargeKw(solution, k) - asset.DischargeKw(solution, k) : 0;
        if (Math.Abs(flowKw) > 0.02)
        {
            moreKw += flowKw + site.Battery!.MaxDischargeKw;
            lessKw += site.Battery.MaxChargeKw - flowKw;
        }

        var limitKw = slot.Outlook.MostImportKw - gridKw + Math.Max(0, flowKw);
        if (problem is { Island: { } island, Battery: { } battery })
        {
            // With no grid behind it, all that can be had comes from the battery.
            var spareKw = (battery.StoredKwh(solution, k) - island.LeastStoredKwh(k)) / slot.Hours;
            limitKw += Math.Min(Math.Max(0, spareKw), site.Battery!.MaxDischargeKw + Math.Min(0, flowKw));
        }

        var cost = new PowerCost(
            slot.Around.MarginalPrice,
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

    /// <summary>The search for the tank's runs does not see what they take from a room that is below its band.</summary>
    private static bool RoomsComeFirst(Problem problem, in Solution solution, int k)
    {
        ref readonly var slot = ref problem.Slots[k];
        var roomsTakeAll = slot.Around.HeatKw > AllShare * slot.Outlook.MostHeatKw && slot.Around.HotWaterKw < NoHeatKw;
        return roomsTakeAll && !problem.Circuit.Cools && problem.Building.LackK(solution, k) > ColdK;
    }

    private void FixHotWater(
        Problem problem,
        in Solution solution,
        Span<RunStep> steps,
        RunSearch.Compressor compressor
    )
    {
        var pump = problem.Request.Site.HeatPump;
        for (var k = 0; k < steps.Length; k++)
        {
            ref readonly var slot = ref problem.Slots[k];
            ref var step = ref steps[k];
            var shortest = slot.IsLong ? Math.Clamp(pump.MinimumRun.TotalMinutes / slot.Minutes, 0.25, 1) : 1;
            step.Store = problem.Tank!.Response(problem.Program, solution, k);
            step.Input = problem.HeatPump.HotWaterInput(k);
            step.Range = RoomsComeFirst(problem, solution, k)
                ? default
                : new PowerRange(step.UnbrokenKw * shortest, slot.Outlook.MostHeatKw);
            step.RelaxedKw = slot.Around.HotWaterKw;
            step.OtherKw = slot.Around.HeatKw > step.UnbrokenKw / 2 ? step.UnbrokenKw : 0;
        }

        var grainKwh = TankGrainK * problem.Request.Site.HotWater!.CapacityKwhPerK;
        search.Choose(steps, pump, compressor, grainKwh, Valuation.TurnToTankCost(pump));
        for (var k = 0; k < steps.Length; k++)
        {
            ref var slot = ref problem.Slots[k];
            ref var step = ref steps[k];
            slot.Choices.HotWater = step.ChosenKw > 0 ? step.Range : default;
            slot.Around.HotWaterKw = step.OtherKw = step.ChosenKw;
            slot.Around.TankC += step.Offset.First;
            step.OtherChangeKw = step.Input.ElectricKw(step.ChosenKw) - step.Input.ElectricKw(step.RelaxedKw);
        }
    }

    private void FixHeat(Problem problem, in Solution solution, Span<RunStep> steps, RunSearch.Compressor compressor)
    {
        var pump = problem.Request.Site.HeatPump;
        problem.Building.Respond(problem, solution, steps);
        for (var k = 0; k < steps.Length; k++)
        {
            ref readonly var slot = ref problem.Slots[k];
            ref var step = ref steps[k];
            var mostKw = Math.Min(slot.Outlook.MostSpaceKw, slot.Outlook.MostHeatKw - step.OtherKw);
            var leastWaterKw = slot.Choices.HotWater?.MinKw ?? 0;
            step.Input = problem.HeatPump.HeatInput(k);
            step.RelaxedKw = slot.Around.HeatKw;
            step.Range =
                step.OtherKw > 0 && !slot.IsLong
                    ? default
                    : new PowerRange(step.UnbrokenKw - leastWaterKw, mostKw);
        }

        search.Choose(steps, pump, compressor, grainKwh: 0, switchCost: 0);
        for (var k = 0; k < steps.Length; k++)
        {
            ref var slot = ref problem.Slots[k];
            ref readonly var step = ref steps[k];
            slot.Choices.Heat =
                step.ChosenKw > 0 ? step.Range with { MaxKw = slot.Outlook.MostSpaceKw } : default;
            slot.Around.HeatKw = step.ChosenKw;
            slot.Around.SlabC += problem.Circuit.Sign * step.Offset.Second;
        }
    }
}
