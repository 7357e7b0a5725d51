using Hems.Model.Assets;
using Hems.Model.Electricity;
using Hems.Model.Planning;
using Hems.Solver;

namespace Hems.Mpc.Planning.Assets;

/// <summary>
/// One battery, with its charge in kWh. A charge outside the limits is steered back, and never further out. While its
/// charge is unknown, it is left to itself.
/// </summary>
/// <param name="index">Among the site's batteries.</param>
internal sealed class BatteryAsset(int index) : IAssetPlan
{
    private readonly List<Stage> stages = [];
    private double? startSoc;

    public Battery Battery { get; private set; } = null!;

    public bool IsPlanned => startSoc is not null;

    /// <summary>For each step, how far the battery may go in either direction.</summary>
    public FlowLimits[] Limits { get; private set; } = [];

    public void Begin(Problem problem)
    {
        var (all, socs) = (problem.Request.Site.Batteries, problem.Request.State.Socs);

        // One that is left to itself would follow another's trade with the grid.
        var allAreKnown = all.Count == 1 || all.All(each => socs[each.Key] is not null);
        Battery = allAreKnown ? all[index] : all[index] with { GridCharging = false, GridExport = false };
        startSoc = socs[Battery.Key];
        Limits = new FlowLimits[problem.Slots.Length];
    }

    public AssetDraw Draw(Problem problem) =>
        new(
            Battery.StandbyW / 1000,
            IsPlanned ? Battery.MaxChargeKw : 0,
            IsPlanned && Battery.GridExport ? Battery.MaxDischargeKw : 0
        );

    public void Add(Problem problem)
    {
        if (startSoc is not { } soc)
        {
            return;
        }

        var (program, request, battery) = (problem.Program, problem.Request, Battery);
        var startKwh = soc * battery.CapacityKwh;
        var minKwh = Valuation.LeastSoc(battery, request.Site, request.Objective) * battery.CapacityKwh;
        var maxKwh = Math.Max(battery.MaxSoc * battery.CapacityKwh, startKwh);
        var missingKwh = Math.Max(0, minKwh - startKwh);
        var idleKwh = startKwh;
        var wear = Valuation.WearPerKwh(battery, request);
        stages.Clear();
        for (var k = 0; k < problem.Slots.Length; k++)
        {
            ref readonly var slot = ref problem.Slots[k];

            // PV that would be clipped is free, so it comes first within the battery's power.
            var clippedKw = battery.HybridInverterKw is null
                ? 0
                : Math.Min(slot.Outlook.ClippedKw, battery.MaxChargeKw);
            var chargeKw = Math.Min(battery.MostChargeKw(slot.Outlook.PvKw), battery.MaxChargeKw - clippedKw);
            var dischargeKw = battery.MostDischargeKw(slot.Outlook.PvKw);
            chargeKw = Math.Min(chargeKw, Limits[k].ChargeKw ?? chargeKw);
            dischargeKw = Math.Min(dischargeKw, Limits[k].DischargeKw ?? dischargeKw);

            // A reserve above the battery's minimum leaks too, and there may be nothing to refill it from.
            var (retention, emptyKwh) = (battery.Retention(slot.Hours), battery.MinSoc * battery.CapacityKwh);
            idleKwh -= (idleKwh - emptyKwh) * (1 - retention);
            var leastKwh = Math.Max(minKwh, problem.Island?.LeastStoredKwh(k) ?? 0);
            var stage = new Stage(
                Charge: program.AddVariable(
                    0,
                    battery.GridCharging ? chargeKw : Math.Min(chargeKw, slot.Outlook.SparePvKw)
                ),
                Discharge: program.AddVariable(0, k == 0 && missingKwh > 0 ? 0 : dischargeKw, wear * slot.Hours),
                Level: program.AddVariable(leastKwh, maxKwh, -problem.Weights.BatteryKeeping * slot.Hours),
                Deficit: program.AddVariable(
                    0,
                    Math.Max(missingKwh, minKwh - idleKwh),
                    problem.Weights.BatteryDeficit * slot.Hours
                ),
                Clipped: battery.HybridInverterKw is null ? null : program.AddVariable(0, clippedKw)
            );
            var row = program.AddEquation((k == 0 ? startKwh * retention : 0) + (emptyKwh * (1 - retention)), k);
            AddCharge(program, row, 1, stage);
            program.AddTerm(row, -battery.ChargeEfficiency * slot.Hours, stage.Charge);
            program.AddTerm(row, slot.Hours / battery.DischargeEfficiency, stage.Discharge);
            if (stage.Clipped is { } clipped)
            {
                program.AddTerm(row, -battery.ChargeEfficiency * slot.Hours, clipped);
            }

            if (k > 0)
            {
                AddCharge(program, row, -retention, stages[k - 1]);
            }

            problem.Grid.AddLoad(program, k, 1, stage.Charge);
            problem.Grid.AddLoad(program, k, -1, stage.Discharge);
            stages.Add(stage);
        }

        AddFinalWorth(problem, battery, minKwh, wear);
    }

    public bool FixClashes(Problem problem, in Solution solution, bool everywhere) =>
        IsPlanned && BatteryDirections.Fix(this, problem, solution, everywhere);

    public Step Read(Problem problem, in Solution solution, int k, Step step)
    {
        var savedKw = IsPlanned && stages[k].Clipped is { } clipped ? Problem.Tidy(solution[clipped]) : 0;
        var kw = Problem.Tidy(FlowKw(solution, k)) + savedKw + (Battery.StandbyW / 1000);
        return step with
        {
            PvKw = step.PvKw + savedKw,
            CurtailedKw = Problem.Tidy(step.CurtailedKw - savedKw),
            BatteryKw = step.BatteryKw + kw,
            AssetsKw = Battery.Place == BatteryPlace.Only ? step.AssetsKw : step.AssetsKw.Plus(Battery.Key, kw),
            Socs = step.Socs.With(
                Battery.Key,
                IsPlanned ? Math.Max(0, StoredKwh(solution, k) / Battery.CapacityKwh) : null
            ),
        };
    }

    public string? Verify(PlanRequest request, IReadOnlyList<Step> steps) =>
        Verification.OfBattery(Battery, request, steps);

    public double ChargeKw(in Solution solution, int k) => IsPlanned ? solution[stages[k].Charge] : 0;

    public double DischargeKw(in Solution solution, int k) => IsPlanned ? solution[stages[k].Discharge] : 0;

    /// <summary>On the AC side.</summary>
    public double FlowKw(in Solution solution, int k) => ChargeKw(solution, k) - DischargeKw(solution, k);

    public double StoredKwh(in Solution solution, int k) => solution[stages[k].Level] - solution[stages[k].Deficit];

    public (Variable Charge, Variable Discharge) Flows(int k) => (stages[k].Charge, stages[k].Discharge);

    private static void AddCharge(QuadraticProgram program, Row row, double coefficient, in Stage stage)
    {
        program.AddTerm(row, coefficient, stage.Level);
        program.AddTerm(row, -coefficient, stage.Deficit);
    }

    /// <summary>
    /// The charge that the home will use before the sun refills it is worth the import that it saves, taking the last
    /// day as the pattern of the next. Charge beyond that is worth only the cheapest way to get it again.
    /// </summary>
    private void AddFinalWorth(Problem problem, Battery battery, double minKwh, double wear)
    {
        var (program, slots) = (problem.Program, problem.Slots.Length);
        var first = slots;
        for (var minutes = 0; first > 0 && minutes < 24 * 60;)
        {
            minutes += problem.Slots[--first].Minutes;
        }

        var (shortKwh, neededKwh, buy, hours) = (0.0, 0.0, 0.0, 0.0);
        foreach (ref readonly var slot in problem.Slots[first..])
        {
            shortKwh += (slot.Outlook.HouseholdKw - slot.Outlook.PvKw - slot.Outlook.ClippedKw) * slot.Hours;
            neededKwh = Math.Max(neededKwh, shortKwh);
            (buy, hours) = (buy + (slot.Outlook.Buy * slot.Hours), hours + slot.Hours);
        }

        var used = Math.Max(0, ((buy / hours) - wear) * battery.DischargeEfficiency);
        var spare = Math.Min(
            used,
            (Valuation.CheapPrice(problem.Slots, 1, 0.1, heating: false) - wear) * battery.DischargeEfficiency
        );
        var share = battery.CapacityKwh / problem.Request.Site.Batteries.Sum(each => each.CapacityKwh);
        var row = program.AddEquation(minKwh);
        program.AddTerm(row, 1, stages[^1].Level);
        program.AddTerm(row, -1, program.AddVariable(0, share * neededKwh / battery.DischargeEfficiency, -used));
        program.AddTerm(row, -1, program.AddVariable(0, battery.CapacityKwh + 1, -Math.Max(0, spare)));
        program[stages[^1].Deficit].Cost += used;
    }

    private readonly record struct Stage(
        Variable Charge,
        Variable Discharge,
        Variable Level,
        Variable Deficit,
        Variable? Clipped
    );
}

/// <summary>Null leaves a direction open.</summary>
internal record struct FlowLimits(double? ChargeKw, double? DischargeKw);
