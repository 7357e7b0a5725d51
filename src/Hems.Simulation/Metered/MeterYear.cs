using Hems.Forecast;
using Hems.Forecast.Files;
using Hems.Model.Planning;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Model.Tariffs;
using Hems.Simulation.Sizing;
using NodaTime;

namespace Hems.Simulation.Metered;

/// <summary>What a simulation adds to the household's load by itself.</summary>
internal enum Equipment
{
    HeatPump,
    Battery,

    /// <summary>Cars and appliances.</summary>
    Loads,
}

internal enum PvSource
{
    None,
    Measured,
    Modelled,
}

/// <summary>
/// What a meter's period really cost, and the household's load in it: import, less export, plus PV, less the equipment
/// that a simulation adds again.
/// </summary>
internal sealed class MeterYear
{
    private readonly Scenario then;
    private readonly Duration step;
    private readonly int steps;

    /// <param name="then">The home as it was, over the period.</param>
    /// <param name="modelled">What was behind the meter, and has no readings of its own.</param>
    public MeterYear(Scenario then, MeterReadings meter, PvSource pvSource, IReadOnlyList<Equipment> modelled)
    {
        (this.then, PvSource, Modelled) = (then, pvSource, modelled);
        step = then.Site.Control.Step;
        steps = (int)Math.Round(then.Period.Duration / step);
        var conditions = new Conditions(then.Truth, then.Recording, then.Period);
        var importKw = Steps(meter.ImportKw.Select((_, kw) => Math.Max(0, kw)));
        var exportKw = Sum(Steps(meter.ImportKw.Select((_, kw) => Math.Max(0, -kw))), Steps(meter.ExportKw));
        var simulated = pvSource == PvSource.Modelled || modelled.Count > 0 ? Simulate() : [];
        var pvKw = pvSource == PvSource.Modelled ? [.. simulated.Select(each => each.PvKw)] : Steps(meter.PvKw);
        var measuredKw = Sum(Sum(Steps(meter.HeatPumpKw), Steps(meter.BatteryKw)), Steps(meter.LoadsKw));
        var modelledKw = modelled.Count > 0 ? [.. simulated.Select(ModelledKw)] : new double[steps];
        double[] restKw = [.. importKw.Select((kw, i) => kw - exportKw[i] + pvKw[i] - measuredKw[i] - modelledKw[i])];

        // A model does not know in which minute the real equipment ran, so only the week's energy is the meter's.
        var shape =
            modelled.Count > 0 ? conditions.HouseholdKw[..steps] : Array.ConvertAll(restKw, kw => Math.Max(0, kw));
        var loadKw = WithWeeklyEnergy(shape, restKw);
        LoadKw = new TimeSeries(then.Period.Start, step, loadKw);
        (ImportKwh, ExportKwh, PvKwh, HouseholdKwh) = (Kwh(importKw), Kwh(exportKw), Kwh(pvKw), Kwh(loadKw));
        ModelledKwh = Kwh(modelledKw);
        NegativeKwh = modelled.Count > 0 ? HouseholdKwh - Kwh(restKw) : Kwh(shape) - Kwh(restKw);
        Bill = BillOf(importKw, exportKw, conditions.Prices);
        FirstExport = Array.FindIndex(exportKw, kw => kw > 0) is >= 0 and var first
            ? then.Period.Start + (step * first)
            : null;
        ColdToWarm = MeanWhere(loadKw, conditions, c => c < 5) / MeanWhere(loadKw, conditions, c => c > 15);
    }

    public Site Site => then.Truth;

    public Interval Period => then.Period;

    public PvSource PvSource { get; }

    public IReadOnlyList<Equipment> Modelled { get; }

    public TimeSeries LoadKw { get; }

    public double ImportKwh { get; }

    public double ExportKwh { get; }

    public double PvKwh { get; }

    public double HouseholdKwh { get; }

    /// <summary>What <see cref="Modelled"/> took.</summary>
    public double ModelledKwh { get; }

    /// <summary>By how much the load came out below zero, which shows a PV or a model that does not fit.</summary>
    public double NegativeKwh { get; }

    /// <summary>The meter's own flows at the tariff, with its monthly charges.</summary>
    public double Bill { get; }

    public Instant? FirstExport { get; }

    /// <summary>The load below 5 °C over that above 15 °C. NaN unless the period has a week of each.</summary>
    public double ColdToWarm { get; }

    /// <summary>How a home runs that has no Hems.</summary>
    public static ControllerKind Usual(Site site) =>
        site.Control.Season == Season.Cooling ? ControllerKind.Thermostat : ControllerKind.HeatingCurve;

    /// <summary>What a site has on its main meter.</summary>
    public static IEnumerable<Equipment> EquipmentOf(Site site) =>
        Enum.GetValues<Equipment>()
            .Where(each =>
                each switch
                {
                    Equipment.HeatPump => site is { HasHeating: true, Tariff.HeatPump: null },
                    Equipment.Battery => site.Batteries.Any(battery => battery.CapacityKwh > 0),
                    _ => site.Loads.Count > 0,
                }
            );

    private static double[] Sum(double[] first, double[] second) => [.. first.Zip(second, (a, b) => a + b)];

    private double[] Steps(TimeSeries? series) => series?.Resample(then.Period.Start, step, steps) ?? new double[steps];

    private double Kwh(double[] kw) => kw.Sum() * step.TotalHours;

    private double ModelledKw(Step simulated) =>
        Modelled.Sum(each =>
            each switch
            {
                Equipment.HeatPump => simulated.HeatPumpKw,
                Equipment.Battery => simulated.BatteryKw,
                _ => simulated.LoadsKw,
            }
        );

    private List<Step> Simulate()
    {
        var home = Modelled.Contains(Equipment.HeatPump)
            ? then with
            {
                Controller = Usual(then.Site),
            }
            : ReferenceHomes.WithoutHeating(then);
        var simulated = new List<Step>();
        ClosedLoop.Run(home, trace => simulated.Add(trace.Step));
        return simulated;
    }

    /// <summary>The last week takes the days that are left over.</summary>
    private double[] WithWeeklyEnergy(double[] shape, double[] energyKw)
    {
        var (scaled, week) = (new double[steps], (int)(Duration.FromDays(7) / step));
        for (var (from, to) = (0, 0); from < steps; from = to)
        {
            to = from + (2 * week) > steps ? steps : from + week;
            var (has, needs) = (shape[from..to].Sum(), Math.Max(0, energyKw[from..to].Sum()));
            for (var i = from; i < to; i++)
            {
                scaled[i] = has > 0 ? shape[i] * needs / has : needs / (to - from);
            }
        }

        return scaled;
    }

    private double BillOf(double[] importKw, double[] exportKw, StepPrices prices)
    {
        var (charges, bill) = (new MonthlyCharges(Site.Tariff, Site.Location.TimeZone), 0.0);
        for (var i = 0; i < steps; i++)
        {
            var time = then.Period.Start + (step * i);
            charges.Add(time, time + step, importKw[i] - exportKw[i]);
            bill += ((importKw[i] * prices.Import[i]) - (exportKw[i] * prices.Export[i])) * step.TotalHours;
        }

        return bill + charges.Total;
    }

    private double MeanWhere(double[] kw, Conditions conditions, Func<double, bool> outdoors) =>
        kw.Where((_, i) => outdoors(conditions.Exposure.OutdoorC[i])).ToList() is var some
        && step * some.Count >= Duration.FromDays(7)
            ? some.Average()
            : double.NaN;
}
