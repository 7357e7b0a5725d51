using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Mpc.Planning.Assets.Sources;
using Hems.Mpc.Planning.Assets.Stores;
using Hems.Mpc.Planning.Orders;
using Hems.Mpc.Planning.Runs;
using Hems.Solver;

namespace Hems.Mpc.Planning.Assets;

/// <summary>The heat pump, the zones, their stores and the second sources, which meet in the thermal balance.</summary>
internal sealed class HeatingAsset : IAssetPlan
{
    /// <summary>
    /// The next plan linearises this far from this plan's point towards its solution. A whole step would swing.
    /// </summary>
    private const double Damping = 0.15;

    private readonly TankAsset tank = new();
    private readonly ManifoldAsset manifold = new();
    private readonly BufferAsset buffer = new();
    private readonly ColdStoreAsset coldStore = new();
    private readonly CollectorAsset collector = new();
    private readonly RunScheduler runs = new();
    private readonly OrderScheduler orders = new();
    private readonly List<SourceAsset> sources = [];

    public Circuit Circuit { get; private set; } = null!;

    public HeatPumpAsset HeatPump { get; } = new();

    public BuildingAsset Building { get; } = new();

    public CombinedTankAsset CombinedTank { get; } = new();

    /// <summary>Null also when its reading is missing; it is then left to its own controller.</summary>
    public TankAsset? Tank { get; private set; }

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

    /// <summary>Where the next plan linearises. They are set with the first choices.</summary>
    public OperatingPoint[] NextPoints { get; private set; } = [];

    public void Begin(Problem problem)
    {
        var request = problem.Request;
        Circuit = request.Circuit;
        Tank = request is { Site.HotWater: not null, State.TankC: not null } ? tank : null;
        var usable = request.Site.Sources.Where(source => source.HeatsTank ? Tank is not null : !Circuit.Cools);
        sources.Clear();
        sources.AddRange(usable.Select(source => new SourceAsset(source)));
        if (!Circuit.UsesCompressor)
        {
            sources.Add(new SourceAsset(null));
        }

        HeatingOutlook.Add(request, Circuit, problem.Slots);
        Building.Begin(problem);
        Linearisation.Guess(request, problem.Slots);
        CombinedTank.Begin(problem);
    }

    public AssetDraw Draw(Problem problem)
    {
        var site = problem.Request.Site;
        var mostKw =
            (site.HeatPump.MaxHeatKw * (site.HeatPump.Capacity is null ? 1 : CapacityLine.MostShare))
            + site.HeatPump.BackupHeaterKw
            + site.Sources.Where(each => each.IsElectric && (each.HeatsTank || !Circuit.Cools))
                .Sum(each => each.PowerKw)
            + (Circuit.Cools ? Circuit.MostKw : 0);
        return new(problem.Slots[0].Outlook.HeatPumpBuy is null ? HeatPumpAsset.StandbyKw(problem) : 0, mostKw);
    }

    public void Add(Problem problem)
    {
        HeatPump.Add(problem);
        if (!Circuit.IsPlain)
        {
            Supply.Add(problem);
        }

        Building.Add(problem);
        Tank?.Add(problem);
        sources.ForEach(source => source.Add(problem));
        collector.Add(problem);
    }

    public void Choose(Problem problem, in Solution solution)
    {
        NextPoints = new OperatingPoint[problem.Slots.Length];
        for (var k = 0; k < NextPoints.Length; k++)
        {
            NextPoints[k] = problem.Slots[k].Around.Towards(PointOf(problem, solution, k), Damping);
        }

        var pump = problem.Request.Site.HeatPump;
        if (OrderScheduler.Applies(problem.Request))
        {
            orders.Fix(problem, solution, runs.Describe(problem, solution));
        }
        else if (pump.MinLoad > 0 || pump.RunningKw > pump.StandbyKw)
        {
            // The runs are searched in this programme, so it stays as it is for them.
            runs.Fix(problem, solution);
        }
        else
        {
            LineariseAround(problem, solution);
        }
    }

    public Step Read(Problem problem, in Solution solution, int k, Step step)
    {
        var (sourcesKw, coldKw, coolerKw) = (step.AssetsKw, 0.0, 0.0);
        foreach (var each in sources)
        {
            if (each.Source is { } source)
            {
                sourcesKw = sourcesKw.Plus(source.Key, each.OutputKw(solution, k));
            }
            else
            {
                (coldKw, coolerKw) = (each.OutputKw(solution, k), each.ElectricKw(solution, k));
            }
        }

        var (storeC, collected) = (Store?.StoreC(solution, k), collector.Read(solution, k));
        return step with
        {
            Zones = Building.Read(problem, solution, k),
            DewPointC = problem.Slots[k].Outlook.DewPointC,
            TankC = Tank?.TankC(solution, k),
            BufferC = Circuit.Cools ? null : storeC,
            ColdStoreC = Circuit.Cools ? storeC : null,
            HeatKw = Problem.Tidy(Circuit.Sign * (HeatPump.HeatKw(solution, k) + coldKw)),
            HotWaterKw = Problem.Tidy(solution[HeatPump.HotWater(k)]),
            HotWaterDrawKw = Tank is null ? 0 : problem.Slots[k].Outlook.DrawKw,
            AssetsKw = sourcesKw,
            CollectorToTankKw = collected.ToTankKw,
            CollectorToBufferKw = collected.ToBufferKw,
            UpwardKw = CombinedTank.UpwardKw(k),
            HeatPumpKw = Problem.Tidy(HeatPump.ElectricKw(solution, k)) + sourcesKw.Electric() + coolerKw,
            CoolerKw = coolerKw,
            Order = problem.Slots[k].Choices.Order,
            SgReady = problem.Slots[k].Outlook.Available == 0 ? SgReady.Blocked : problem.Slots[k].Choices.Order?.State,
        };
    }

    public string? Verify(PlanRequest request, IReadOnlyList<Step> steps) => Verification.OfHeating(request, steps);

    /// <summary>Of all that makes heat or cold.</summary>
    public double MostElectricKw(QuadraticProgram program, int k) =>
        HeatPump.MostElectricKw(program, k) + sources.Sum(source => source.MostElectricKw(program, k));

    public void LineariseAround(Problem problem, in Solution solution)
    {
        for (var k = 0; k < problem.Slots.Length; k++)
        {
            problem.Slots[k].Around = PointOf(problem, solution, k);
        }
    }

    public OperatingPoint PointOf(Problem problem, in Solution solution, int k) =>
        new()
        {
            SlabC = Building.MeanSlabC(problem, solution, k),
            StoreC = Store?.StoreC(solution, k) ?? 0,
            TankC = Tank?.TankC(solution, k) ?? 0,
            HeatKw = HeatPump.HeatKw(solution, k),
            HotWaterKw = solution[HeatPump.HotWater(k)],
            MarginalPrice =
                problem.Slots[k].Outlook.HeatPumpBuy ?? problem.Grid.MarginalPrice(solution, k, problem.Slots[k].Hours),
        };
}
