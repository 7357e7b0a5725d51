using System.Runtime.InteropServices;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Mpc.Planning.Assets;
using Hems.Mpc.Planning.Assets.Sources;
using Hems.Mpc.Planning.Assets.Stores;
using Hems.Solver;

namespace Hems.Mpc.Planning;

/// <summary>A request as a quadratic programme, and a solution as steps. It keeps its memory between plans.</summary>
internal sealed class Problem
{
    /// <summary>
    /// In kelvin. Keeps a hard limit that the home already touches from leaving no interior to search.
    /// </summary>
    public const double Leeway = 1e-3;

    private readonly List<Slot> slots = [];
    private readonly TankAsset tank = new();
    private readonly BatteryAsset battery = new();
    private readonly IslandAsset island = new();
    private readonly ManifoldAsset manifold = new();
    private readonly BufferAsset buffer = new();
    private readonly ColdStoreAsset coldStore = new();

    public Problem() => Sources = [Heater, Direct, District, Passive, Split];

    public PlanRequest Request { get; private set; } = null!;

    public Circuit Circuit { get; private set; } = null!;

    public QuadraticProgram Program { get; } = new();

    public Span<Slot> Slots => CollectionsMarshal.AsSpan(slots);

    public GridAsset Grid { get; } = new();

    public HeatPumpAsset HeatPump { get; } = new();

    public BuildingAsset Building { get; } = new();

    public ImmersionHeaterAsset Heater { get; } = new();

    public DirectHeatAsset Direct { get; } = new();

    public DistrictHeatAsset District { get; } = new();

    public PassiveCoolingAsset Passive { get; } = new();

    public SplitUnitAsset Split { get; } = new();

    public CollectorAsset Collector { get; } = new();

    public CombinedTankAsset CombinedTank { get; } = new();

    public WaterStoreAsset? Store =>
        Circuit.Store switch
        {
            HeatingBuffer { Combined: null } => buffer,
            HeatingBuffer => CombinedTank,
            ColdStore => coldStore,
            _ => null,
        };

    /// <summary>It has no equations where the circuit is plain.</summary>
    public ISupply Supply => Store ?? (ISupply)manifold;

    public IslandAsset? Island { get; private set; }

    /// <summary>The search for runs sees only a part of the limits here, so a run may stay under the minimum load.</summary>
    public bool RunsGiveWay => !Circuit.IsPlain || Island is not null;

    /// <summary>Null also when its reading is missing; it is then left to its own controller.</summary>
    public TankAsset? Tank => Request is { Site.HotWater: not null, State.TankC: not null } ? tank : null;

    public BatteryAsset? Battery => Request is { Site.Battery: not null, State.Soc: not null } ? battery : null;

    private SourceAsset[] Sources { get; }

    public void Begin(PlanRequest request)
    {
        (Request, Circuit) = (request, request.Circuit);
        Island = request.Site.Grid.IsIsland ? island : null;
        Horizon.Lay(request, slots);
        Building.Begin(this);
        Island?.Begin(this);
        Linearisation.Guess(request, Slots);
        CombinedTank.Begin(this);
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
        HeatPump.Add(this);
        if (!Circuit.IsPlain)
        {
            Supply.Add(this);
        }

        Building.Add(this);
        Tank?.Add(this);
        foreach (var source in Sources)
        {
            source.Add(this);
        }

        Collector.Add(this);
        Battery?.Add(this);
    }

    /// <summary>Adds cost × (variable - origin) to the objective.</summary>
    public void Charge(Variable variable, double cost, double origin)
    {
        Program[variable].Cost += cost;
        Program.Constant -= cost * origin;
    }

    public void LineariseAround(in Solution solution)
    {
        for (var k = 0; k < slots.Count; k++)
        {
            Slots[k].Around = PointOf(solution, k);
        }
    }

    public OperatingPoint PointOf(in Solution solution, int k) =>
        new()
        {
            SlabC = Building.MeanSlabC(this, solution, k),
            StoreC = Store?.StoreC(solution, k) ?? 0,
            TankC = Tank?.TankC(solution, k) ?? 0,
            HeatKw = HeatPump.HeatKw(solution, k),
            HotWaterKw = solution[HeatPump.HotWater(k)],
            MarginalPrice = Slots[k].Outlook.HeatPumpBuy ?? Grid.MarginalPrice(solution, k, Slots[k].Hours),
        };

    /// <summary>Of all that makes heat or cold.</summary>
    public double MostElectricKw(int k) =>
        HeatPump.MostElectricKw(Program, k) + Sources.Sum(source => source.MostElectricKw(Program, k));

    /// <summary>An interior-point method ends near a bound, not on it.</summary>
    public static double Tidy(double kw) => Math.Abs(kw) < 1e-4 ? 0 : kw;
}
