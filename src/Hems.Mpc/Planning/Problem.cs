using System.Runtime.InteropServices;
using Hems.Model.Costs;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Mpc.Planning.Assets;
using Hems.Solver;

namespace Hems.Mpc.Planning;

/// <summary>A request as a quadratic programme, and a solution as steps. It keeps its memory between plans.</summary>
internal sealed class Problem
{
    /// <summary>
    /// In kelvin. Keeps a hard limit that the home already touches from leaving no interior to search.
    /// </summary>
    public const double Leeway = 1e-3;

    /// <summary>A flow below this is the solver's residue.</summary>
    public const double NoFlowKw = 0.005;

    private readonly List<Slot> slots = [];
    private readonly IslandAsset island = new();

    public PlanRequest Request { get; private set; } = null!;

    public MoneyWeights Weights => Request.Site.Weights;

    public Circuit Circuit => Heating.Circuit;

    public QuadraticProgram Program { get; } = new();

    public Span<Slot> Slots => CollectionsMarshal.AsSpan(slots);

    public GridAsset Grid { get; } = new();

    public IslandAsset? Island { get; private set; }

    /// <summary>All that the site has, in the order in which they enter the programme.</summary>
    public List<IAssetPlan> Assets { get; } = [];

    /// <summary>It is among the assets only if the site has heating.</summary>
    public HeatingAsset Heating { get; } = new();

    public List<BatteryAsset> Batteries { get; } = [];

    public List<LoadAsset> Loads { get; } = [];

    public LoadShares LoadShares { get; } = new();

    /// <summary>The search for runs sees only a part of the limits here, so a run may stay under the minimum load.</summary>
    public bool RunsGiveWay => !Circuit.IsPlain || Island is not null;

    /// <summary>An interior-point method ends near a bound, not on it.</summary>
    public static double Tidy(double kw) => Math.Abs(kw) < 1e-4 ? 0 : kw;

    public void Begin(PlanRequest request)
    {
        Request = request;
        if (Batteries.Count != request.Site.Batteries.Count)
        {
            Batteries.Clear();
            Batteries.AddRange(request.Site.Batteries.Select((_, index) => new BatteryAsset(index)));
        }

        Assets.Clear();
        if (request.Site.HasHeating)
        {
            Assets.Add(Heating);
        }

        Assets.AddRange(Batteries);
        Loads.Clear();
        Loads.AddRange(request.Site.Loads.Select((load, index) => new LoadAsset(load, index)));
        Assets.AddRange(Loads);
        Island = request.Site.Grid.IsIsland ? island : null;
        Horizon.Lay(request, slots);
        Island?.Begin(this);
        Assets.ForEach(asset => asset.Begin(this));
        foreach (ref var slot in Slots)
        {
            slot.Choices.Exporting = slot.Outlook.SparePvKw > 0 && slot.Outlook.Buy > slot.Outlook.Sell / 2;
        }
    }

    /// <summary>Writes the programme for the steps' present operating points and choices.</summary>
    public void Build()
    {
        Program.Clear();
        Grid.Add(this);
        LoadShares.Clear();
        Assets.ForEach(asset => asset.Add(this));
    }

    /// <summary>Adds cost × (variable - origin) to the objective.</summary>
    public void Charge(Variable variable, double cost, double origin)
    {
        Program[variable].Cost += cost;
        Program.Constant -= cost * origin;
    }

    /// <summary>Sides each step with the flow that the solution prefers, and lets each asset choose.</summary>
    public void Choose(in Solution solution)
    {
        for (var k = 0; k < slots.Count; k++)
        {
            Slots[k].Choices.Exporting = Grid.GridKw(solution, k) < -NoFlowKw;
        }

        foreach (var asset in Assets)
        {
            asset.Choose(this, solution);
        }
    }

    /// <inheritdoc cref="IAssetPlan.FixClashes"/>
    public bool FixClashes(in Solution solution, bool everywhere)
    {
        var clashed = false;
        foreach (var asset in Assets)
        {
            clashed |= asset.FixClashes(this, solution, everywhere);
        }

        return clashed;
    }

    public Step Read(in Solution solution, int k)
    {
        var step = Grid.Read(this, solution, k);
        foreach (var asset in Assets)
        {
            step = asset.Read(this, solution, k, step);
        }

        return step;
    }
}
