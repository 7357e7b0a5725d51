using Hems.Model.Assets;
using Hems.Model.Loads;
using Hems.Model.Planning;
using Hems.Solver;
using NodaTime;

namespace Hems.Mpc.Planning.Assets;

/// <summary>
/// One car or appliance: the sum of its powers meets its need. A deadline is a price on what comes after it, so there is
/// always a plan, and one that is late ends as soon as it can.
/// </summary>
/// <param name="index">Among the site's loads. Of two that could swap their steps, the earlier goes first.</param>
internal sealed class LoadAsset(ILoad load, int index) : IAssetPlan
{
    /// <summary>A promised deadline is aimed at with this much to spare, for a car that is slow near the end.</summary>
    private static readonly Duration Spare = Duration.FromMinutes(30);

    private readonly List<Variable> powers = [];
    private LoadState state;
    private double dearestPrice;

    public ILoad Load => load;

    public Need? Need { get; private set; }

    /// <summary>For each step, the mean power that it may take.</summary>
    public PowerRange[] Ranges { get; private set; } = [];

    /// <summary>For each step, what a kWh there costs beside its electricity.</summary>
    public double[] Prices { get; private set; } = [];

    public void Begin(Problem problem)
    {
        var request = problem.Request;
        state = request.State.Loads[load.Key] ?? default;
        Need = load.NeedAt(request.State.Time, state, request.Wishes, request.Site.Location.TimeZone);
        Ranges = new PowerRange[problem.Slots.Length];
        Prices = new double[problem.Slots.Length];
        dearestPrice = 0;
        foreach (ref readonly var slot in problem.Slots)
        {
            dearestPrice = Math.Max(dearestPrice, slot.Outlook.Buy);
        }

        for (var k = 0; Need is not null && k < Ranges.Length; k++)
        {
            ref readonly var slot = ref problem.Slots[k];
            var kw = Need.From < slot.Start + Duration.FromMinutes(1) ? Need.MaxKw : 0;
            Ranges[k] = new(0, Need.Haste == Haste.Surplus ? Math.Min(kw, slot.Outlook.SparePvKw) : kw);
            Prices[k] = PriceOf(Need, problem, slot);
        }
    }

    public AssetDraw Draw(Problem problem) => new(0, Need?.MaxKw ?? 0);

    public void Add(Problem problem)
    {
        if (Need is not { } need)
        {
            return;
        }

        var program = problem.Program;
        Variable? leftKwh = null;
        powers.Clear();
        for (var k = 0; k < Ranges.Length; k++)
        {
            var hours = problem.Slots[k].Hours;
            powers.Add(program.AddVariable(Ranges[k].MinKw, Ranges[k].MaxKw, Prices[k] * hours));

            // What is left is handed from step to step, since one sum over all would tie each step to every other.
            var step = program.AddEquation(k == 0 ? need.Kwh : 0, k);
            program.AddTerm(step, hours, powers[k]);
            if (leftKwh is { } before)
            {
                program.AddTerm(step, -1, before);
            }

            leftKwh = program.AddVariable(-Problem.Leeway, need.Kwh + 1);
            program.AddTerm(step, 1, leftKwh.Value);
            problem.Grid.AddLoad(program, k, 1, powers[k]);
            if (Ranges[k].MaxKw > 0)
            {
                problem.LoadShares.Add(problem, load, k, powers[k]);
            }
        }

        var row = program.AddEquation(0);
        program.AddTerm(row, -1, leftKwh!.Value);
        var missedPrice = need.Haste == Haste.Surplus ? 0 : dearestPrice + (2 * problem.Weights.LatePerKwh);
        program.AddTerm(row, 1, program.AddVariable(0, need.Kwh + 1, missedPrice));

        // Half of the time beyond the horizon is counted on, so that cheap hours can still be chosen in it.
        var laterKwh = (need.By - problem.Slots[^1].End)?.TotalHours * need.MaxKw / 2;
        if (laterKwh > 0 && need.Haste == Haste.Planned)
        {
            var laterPrice = Valuation.CheapPrice(problem.Slots, need.MaxKw, 0.1, heating: false);
            program.AddTerm(row, 1, program.AddVariable(0, laterKwh.Value, laterPrice));
        }
    }

    public void Choose(Problem problem, in Solution solution) => LoadSteps.Choose(this, problem, solution);

    public double Kw(in Solution solution, int k) => Need is null ? 0 : solution[powers[k]];

    public Step Read(Problem problem, in Solution solution, int k, Step step)
    {
        var kw = Kw(solution, k) < Problem.NoFlowKw / 5 ? 0 : Kw(solution, k);
        return step with
        {
            LoadsKw = step.LoadsKw + kw,
            AssetsKw = step.AssetsKw.Plus(load.Key, kw),
            Connected = load.ConnectedName is null ? step.Connected : step.Connected.With(load.Key, IsThere(step, kw)),
            Socs = state.Soc is null ? step.Socs : step.Socs.With(load.Key, SocAfter(problem, solution, k)),
        };
    }

    public string? Verify(PlanRequest request, IReadOnlyList<Step> steps) => Verification.OfLoad(load, request, steps);

    private double PriceOf(Need need, Problem problem, in Slot slot)
    {
        var weights = problem.Weights;
        var rank = 1 - (0.02 * index);
        var hours = rank * (slot.Start - problem.Slots[0].Start).TotalHours;
        if (need.Haste == Haste.Surplus)
        {
            return (hours * weights.BatteryKeeping) - Math.Max(0, slot.Outlook.Sell) - (10 * weights.TieBreak);
        }

        // A load that is overdue does not wait, so the tariff is evened out, and the price only rises with time.
        var by = need.Haste == Haste.AtOnce ? problem.Slots[0].Start : need.By!.Value;
        var lateHours = (slot.End - by).TotalHours;
        if (lateHours > 0 && (need.IsPromised || need.Haste == Haste.AtOnce || slot.Start >= by))
        {
            var rise = rank * weights.LatePerKwh * lateHours / (lateHours + 12);
            var basis = need.Haste == Haste.AtOnce ? 0 : weights.LatePerKwh;
            return basis + rise + dearestPrice - slot.Outlook.PriceOf(need.MaxKw);
        }

        var isClose = need.IsPromised && load.MinKw < load.MaxKw && slot.End > by - Spare;
        return (isClose ? weights.ClosePerKwh : need.GoneBy(slot.End) * weights.MissedPerKwh)
            + (hours * weights.BatteryKeeping);
    }

    /// <summary>A car that is plugged in stays until its deadline, and for as long as it is charged.</summary>
    private bool IsThere(Step step, double kw) =>
        kw > 0
        || (
            (state.Session is not null || step.Time >= state.Expected?.Arrival)
            && !(step.Time >= (Need is { Haste: Haste.Planned } ? Need.By : state.Expected?.UsualDeparture))
        );

    private double? SocAfter(Problem problem, in Solution solution, int last)
    {
        var kwh = 0.0;
        for (var k = 0; k <= last; k++)
        {
            kwh += Kw(solution, k) * problem.Slots[k].Hours;
        }

        return load.SocAfter(state.Soc, kwh);
    }
}
