using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Guards;
using Hems.Mpc.Planning.Runs;
using Hems.Solver;
using NodaTime;

namespace Hems.Mpc.Planning.Orders;

/// <summary>Decides the states or offsets for a unit that keeps its own curve, and fixes the heat that follows.</summary>
internal sealed class OrderScheduler
{
    /// <summary>A disinfection that the guard has to order buys about this many kelvin that are not needed.</summary>
    private const double DisinfectionK = 10;

    private readonly OrderSearch search = new();

    /// <summary>Whether a plan for this request chooses orders. Otherwise it chooses runs.</summary>
    public static bool Applies(PlanRequest request) =>
        request.Site.HeatPump is { HeatsByItself: false } pump && !pump.Control.OrdersHeat() && !request.Circuit.Cools;

    /// <summary>Sets the steps' choices.</summary>
    public void Fix(Problem problem, in Solution solution, ReadOnlySpan<RunStep> runs)
    {
        var request = problem.Request;
        var unit = request.State.Unit ?? new UnitState(OwnBehaviour.Expected(request.Site));
        var (task, chosen) = (TaskOf(problem, unit), new OrderPath[runs.Length]);
        search.Choose(task, StepsOf(problem, solution, unit), runs, chosen);
        for (var k = 0; k < chosen.Length; k++)
        {
            ref var choices = ref problem.Slots[k].Choices;
            var (heatKw, waterKw) = (Problem.Tidy(chosen[k].HeatKw), Problem.Tidy(chosen[k].HotWaterKw));
            (choices.Heat, choices.HotWater) = (new PowerRange(heatKw, heatKw), new PowerRange(waterKw, waterKw));
            (choices.HeatKw, choices.HotWaterKw) = (heatKw, waterKw);
            choices.Order = task.Rules.Orders[chosen[k].Order];
        }
    }

    private static OrderTask TaskOf(Problem problem, UnitState unit)
    {
        var (site, state, weights) = (problem.Request.Site, problem.Request.State, problem.Weights);
        var rules = new OrderRules(site, state, unit);
        var response = new UnitResponse(site, problem.Circuit, unit.Behaviour, unit.TankTopC is not null);
        var lastChance = Hygiene.Deadline(site, state) - Hygiene.LastChance;
        var isDue = lastChance > state.Time && lastChance < problem.Slots[^1].End;
        var start = rules.Start();
        (start.HeatsTank, start.IsDisinfected) = (state.HeatsTank, !isDue);
        start.Running = state.Compressor.IsRunning ? 1 : 0;
        if (state.TankC is { } meanC)
        {
            start.TopC = Math.Max(meanC, unit.TankTopC ?? meanC);
            start.SensorBiasK = (unit.TankSensorC ?? meanC) - response.SensorC(meanC, start.TopC);
        }

        var price = Valuation.CheapPrice(problem.Slots, site.HeatPump.MaxHeatKw, share: 1);
        var cop = site.HeatPump.Cop(problem.Slots[0].Outlook.OutdoorC, site.HotWater?.StartC ?? 0);
        var perK = (site.HotWater?.CapacityKwhPerK ?? 0) * price / cop;
        return new OrderTask(problem.Circuit, rules, response, start)
        {
            WriteCost = weights.OrderChange,
            OrderCost = weights.TieBreak / 2,
            DisinfectBy = isDue ? (int)(lastChance!.Value - state.Time).TotalMinutes : null,
            LateDisinfectionCost = DisinfectionK * perK,
            TankWorthPerK = perK,
        };
    }

    private static OrderStep[] StepsOf(Problem problem, in Solution solution, UnitState unit)
    {
        var (request, circuit) = (problem.Request, problem.Circuit);
        var (state, pump, setpointC) = (request.State, request.Site.HeatPump, circuit.Whole.Comfort.SetpointC);
        var situation = new Situation(request.Site, state, request.Wishes, request.Signals);
        var blocks = request.Signals.Where(SignalRules.Stops).ToList();
        var steps = new OrderStep[problem.Slots.Length + 1];
        steps[0] = new OrderStep
        {
            Outdoor = unit.Outdoor ?? SlowOutdoor.Steady(problem.Slots[0].Outlook.OutdoorC),
            SinkC = circuit.StoreC(state) ?? circuit.MeanSlabC(state.Zones),
            LackK = circuit.Zones.Select((zone, i) => zone.Comfort.SetpointC - state.Zones[i].Temperatures.RoomC).Max(),
            TankC = state.TankC ?? 0,
        };
        for (var k = 0; k < problem.Slots.Length; k++)
        {
            var (slot, relaxed) = (problem.Slots[k], problem.Heating.PointOf(problem, solution, k));
            var (near, outdoorC) = (SignalRules.LongestBlock, slot.Outlook.OutdoorC);
            steps[k + 1] = new OrderStep
            {
                StartMinute = (int)(slot.Start - problem.Slots[0].Start).TotalMinutes,
                Hours = slot.Hours,
                Available = slot.Outlook.Available,
                IsQuiet = Quiet.Applies(situation, slot.Start + Duration.FromMinutes(slot.Minutes / 2)),
                IsBoosted = slot.Start < request.Wishes.BoostUntil,
                DoubtKw = slot.Outlook.PvKw * PvDoubt((slot.Start - state.Time).TotalHours),
                IsNearBlock = blocks.Exists(block => block.Start < slot.End + near && block.End + near > slot.Start),
                ComingBlocks = blocks.Count(block =>
                    block.Start >= state.Time && block.Start < slot.Start + Duration.FromDays(1)
                ),
                Outdoor = steps[k].Outdoor.After(slot.Hours, outdoorC),
                SinkC = circuit.Store is null ? relaxed.SlabC : relaxed.StoreC,
                LackK = LackK(problem, solution, k),
                TankC = relaxed.TankC,
                ForRooms = InputLine.From(pump, outdoorC, setpointC + HotWaterTank.ApproachK),
                ForTank = InputLine.From(pump, outdoorC, HotWaterTank.TapC - 10),
            };
        }

        return steps;
    }

    /// <summary>As a share of the forecast. The sun of the last step tells something of the next two hours.</summary>
    private static double PvDoubt(double aheadHours) => Math.Min(0.5, 0.15 + (aheadHours / 4));

    private static double LackK(Problem problem, in Solution solution, int k)
    {
        var (zones, lackK) = (problem.Heating.Building.Zones, double.NegativeInfinity);
        for (var i = 0; i < zones.Count; i++)
        {
            lackK = Math.Max(
                lackK,
                problem.Circuit.Zones[i].Comfort.SetpointC - zones[i].Temperatures(solution, k).RoomC
            );
        }

        return lackK;
    }
}
