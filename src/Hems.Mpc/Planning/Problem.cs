using System.Runtime.InteropServices;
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

    private readonly List<Slot> slots = [];
    private readonly TankAsset tank = new();
    private readonly BatteryAsset battery = new();

    public PlanRequest Request { get; private set; } = null!;

    public QuadraticProgram Program { get; } = new();

    public Span<Slot> Slots => CollectionsMarshal.AsSpan(slots);

    public GridAsset Grid { get; } = new();

    public HeatPumpAsset HeatPump { get; } = new();

    public ZoneAsset Zone { get; } = new();

    /// <summary>Null also when its reading is missing; it is then left to its own controller.</summary>
    public TankAsset? Tank => Request is { Site.HotWater: not null, State.TankC: not null } ? tank : null;

    public BatteryAsset? Battery => Request is { Site.Battery: not null, State.Soc: not null } ? battery : null;

    public void Begin(PlanRequest request)
    {
        Request = request;
        Horizon.Lay(request, slots);
        Linearisation.Guess(request, Slots);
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
        Zone.Add(this);
        Tank?.Add(this);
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
            Slots[k].Around = new OperatingPoint
            {
                SlabC = Zone.Temperatures(solution, k).SlabC,
                TankC = Tank?.TankC(solution, k) ?? 0,
                HeatKw = HeatPump.HeatKw(solution, k),
                HotWaterKw = solution[HeatPump.HotWater(k)],
                MarginalPrice = Slots[k].Outlook.HeatPumpBuy ?? Grid.MarginalPrice(solution, k, Slots[k].Hours),
            };
        }
    }

    public Step ReadStep(in Solution solution, int k)
    {
        ref readonly var slot = ref Slots[k];
        var temperatures = Zone.Temperatures(solution, k);
        var heatKw = Tidy(HeatPump.HeatKw(solution, k));
        var curtailedKw = Tidy(Math.Max(0, Grid.CurtailedKw(solution, k) - Math.Max(0, Grid.GridKw(solution, k))));
        var flowKw = Tidy(Battery is null ? 0 : Battery.ChargeKw(solution, k) - Battery.DischargeKw(solution, k));
        return new Step
        {
            Time = slot.Start,
            Minutes = slot.Minutes,
            OutdoorC = slot.Outlook.OutdoorC,
            Zones =
            [
                new ZoneStep(temperatures.RoomC, temperatures.SlabC, heatKw, slot.Outlook.SolarGainKw)
                {
                    LowC = slot.Outlook.LowC,
                    HighC = slot.Outlook.HighC,
                },
            ],
            TankC = Tank?.TankC(solution, k),
            Soc = Battery is null
                ? null
                : Math.Max(0, Battery.StoredKwh(solution, k) / Request.Site.Battery!.CapacityKwh),
            HeatKw = heatKw,
            HotWaterKw = Tidy(solution[HeatPump.HotWater(k)]),
            HotWaterDrawKw = Tank is null ? 0 : slot.Outlook.DrawKw,
            HeatPumpKw = Tidy(HeatPump.ElectricKw(solution, k)),
            HouseholdKw = slot.Outlook.HouseholdKw,
            PvKw = slot.Outlook.PvKw - curtailedKw,
            CurtailedKw = curtailedKw,
            BatteryKw = flowKw + ((Request.Site.Battery?.StandbyW ?? 0) / 1000),
            ImportPrice = slot.Outlook.ImportPrice,
            ExportPrice = slot.Outlook.ExportPrice,
            HeatPumpPrice = slot.Outlook.HeatPumpPrice,
            PriceEstimated = slot.Outlook.PriceEstimated,
            Surplus = slot.Outlook.Surplus,
        };
    }

    /// <summary>An interior-point method ends near a bound, not on it.</summary>
    private static double Tidy(double kw) => Math.Abs(kw) < 1e-4 ? 0 : kw;
}
