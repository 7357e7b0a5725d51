using Hems.Model.Assets;
using Hems.Model.Buildings;
using Hems.Model.Costs;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using Hems.Model.Loads;
using Hems.Model.Solar;
using Hems.Model.Tariffs;

namespace Hems.Model.Sites;

/// <summary>A home as the installer describes it: the building, its equipment and its tariff.</summary>
public sealed partial record Site
{
    private readonly AssetList<SecondSource> sources;
    private readonly AssetList<Battery> batteries;
    private readonly AssetList<ILoad> loads;

    public required string Id { get; init; }

    /// <summary>From the site file, if it has one.</summary>
    internal string? GivenLabel { get; init; }

    internal Words Label => Labels.Of(GivenLabel, Id);

    public required Location Location { get; init; }

    /// <summary>Setting it changes only the label. A site file's currency also sizes the defaults.</summary>
    public string Currency
    {
        get => Money.Code;
        init => Money = Money with { Code = value };
    }

    public ControlSettings Control { get; init; } = new();

    public required IReadOnlyList<Zone> Zones { get; init; }

    public required HeatPump HeatPump { get; init; }

    public IReadOnlyList<Wall> Walls { get; init; } = [];

    /// <summary>It counts only in the cooling season.</summary>
    public Cooling Cooling { get; init; } = new();

    public HotWaterTank? HotWater { get; init; }

    public HeatingBuffer? Buffer { get; init; }

    public ColdStore? ColdStore { get; init; }

    public Collector? Collector { get; init; }

    /// <summary>Yearly electricity use without heat pump and battery.</summary>
    public double HouseholdAnnualKwh { get; init; }

    public IReadOnlyList<PvArray> Pv { get; init; } = [];

    public IReadOnlyList<OtherLoad> OtherLoads { get; init; } = [];

    public Tariff Tariff { get; init; } = new();

    public GridConnection Grid { get; init; } = new();

    public Economics Economics { get; init; } = new();

    public IndicatorSettings Indicators { get; init; } = new();

    /// <summary>Null when only an operator's release makes surplus steps.</summary>
    public WindSurplus? Wind { get; init; }

    internal IReadOnlyList<SecondSource> Sources
    {
        get => sources.Items;
        init => sources = new(value);
    }

    internal IReadOnlyList<Battery> Batteries
    {
        get => batteries.Items;
        init => batteries = new(value.Select((battery, i) => battery.At(i, value.Count)));
    }

    /// <summary>The cars, and then the appliances.</summary>
    internal IReadOnlyList<ILoad> Loads
    {
        get => loads.Items;
        init => loads = new(value);
    }

    internal IEnumerable<Car> Cars => Loads.OfType<Car>();

    /// <summary>The assets that have figures of their own. For a site's one <c>battery</c>, the sums say it all.</summary>
    internal IEnumerable<IAsset> NamedAssets =>
        Sources
            .Concat<IAsset>(Batteries.Where(each => each is not { Place: BatteryPlace.Only, Name: Battery.FirstKey }))
            .Concat(Loads);

    /// <summary>Without it, there are no zones, and the heat pump is <see cref="HeatPump.None"/>.</summary>
    internal bool HasHeating => Zones.Count > 0;

    /// <summary>The AC power of the inverter that all PV shares with a battery. Infinite without one.</summary>
    internal double HybridInverterKw
    {
        get
        {
            var kw = double.PositiveInfinity;
            for (var i = 0; i < Batteries.Count; i++)
            {
                kw = Batteries[i].HybridInverterKw ?? kw;
            }

            return kw;
        }
    }

    internal double BatteryStandbyKw => Batteries.Sum(battery => battery.StandbyW) / 1000;

    internal Money Money { get; init; } = Money.Euro;

    /// <summary>In euros, whatever the currency.</summary>
    internal MoneyWeights Weights { get; init; } = MoneyWeights.InEuros;

    /// <summary>Orders for all that the compressor has will show how much that is.</summary>
    internal bool LearnsCapacity =>
        Control.Learning && HeatPump is { Control: HeatPumpControl.Power, HeatsByItself: false };

    /// <summary>
    /// The most that plans ask of the compressor. While that is being learnt, it falls in frost as is usual.
    /// </summary>
    internal double MostHeatKw(double outdoorC) =>
        LearnsCapacity ? HeatPump.CapacityKw(outdoorC) : HeatPump.MostHeatKw(outdoorC);

    internal SecondSource? Source(SecondSource kind) => Sources.FirstOrDefault(source => source.Key == kind.Key);
}
