using Hems.Model.Assets;
using Hems.Model.Costs;
using Hems.Model.Sites;

namespace Hems.Simulation.Results;

/// <summary>What a site's equipment costs and saves in a year, going by the outcome of a period.</summary>
public sealed record Appraisal(Site Site, Indicators Indicators)
{
    private const double HoursPerYear = 8766;
    private const double SlackHours = 48;

    /// <summary>A leap year, or one that lacks a few hours, is a year.</summary>
    public bool IsOfAYear => Math.Abs(Indicators.Hours - HoursPerYear) <= SlackHours;

    public double Investment => InvestmentIn(_ => true);

    /// <summary>Repayment, interest and upkeep.</summary>
    public double Annuity => AnnuityOf(_ => true);

    /// <summary>No PV, battery or tank changes the summer of a home that cannot cool.</summary>
    public bool CountsOverheating => Site.Economics.CountOverheating ?? Site.Control.Season != Season.Heating;

    public double AnnualBill => Indicators.Bill / Years;

    public double AnnualDiscomfort =>
        (
            Indicators.ColdCost
            + (CountsOverheating ? Indicators.WarmCost : 0)
            + ((Indicators.HotWaterShortfallKwh + Indicators.CarShortfallKwh) * Site.Economics.ShortfallPerKwh)
            + (Indicators.UnservedKwh * Site.Economics.UnservedPerKwh)
        ) / Years;

    public double AnnualCost => AnnualBill + Annuity + AnnualDiscomfort;

    /// <summary>Of PV and battery, against buying the same load, without interest. Null where they never pay.</summary>
    public double? PaybackYears =>
        Electrics.Sum(part => part.Cost.Price(part.Size)) is > 0 and var price
        && (Indicators.PvAndBatterySaving / Years) - (Site.Economics.Upkeep * price) is > 0 and var saving
            ? price / saving
            : null;

    /// <summary>For making all parts once.</summary>
    public double EmbodiedCo2Kg => Parts.Sum(part => part.Size * part.Cost.Co2KgPerUnit);

    /// <summary>A year's bought energy, and a year's share of each part. Export earns no credit.</summary>
    public double LifeCycleCo2KgPerYear =>
        (Indicators.Co2Kg / Years) + Parts.Sum(part => part.Size * part.Cost.Co2KgPerUnit / part.Cost.LifetimeYears);

    /// <summary>Those that the site has, each by the name of its prices in the site file.</summary>
    public IEnumerable<(string Name, PartCost Cost, double Size)> Parts =>
        Electrics
            .Concat<(string Name, PartCost Cost, double Size)>([
                ("heat_pump", Site.Economics.HeatPump, Site.HeatPump.MaxHeatKw),
                ("tank", Site.Economics.Tank, Site.HotWater?.VolumeL ?? 0),
                ("tank", Site.Economics.Tank, Site.Buffer?.VolumeL ?? 0),
                ("cold_store", Site.Economics.ColdStore, Site.ColdStore?.VolumeL ?? 0),
                ("collector", Site.Economics.Collector, Site.Collector?.AreaM2 ?? 0),
            ])
            .Where(part => part.Size > 0);

    /// <summary>Only such a period has each season as often as a year has.</summary>
    internal bool IsOfWholeYears =>
        Math.Abs(Indicators.Hours - (Math.Max(1, Math.Round(Years)) * HoursPerYear)) <= SlackHours;

    internal double Years => IsOfAYear ? 1 : Indicators.Hours / HoursPerYear;

    private (string Name, PartCost Cost, double Size)[] Electrics =>
        [
            ("pv", Site.Economics.Pv, Site.Pv.Sum(array => array.PeakKw)),
            .. Site.Batteries.Select(battery => ("battery", Site.Economics.Battery, battery.CapacityKwh)),
        ];

    /// <param name="counts">Picks parts by their names.</param>
    internal double InvestmentIn(Func<string, bool> counts) =>
        Parts.Where(part => counts(part.Name)).Sum(part => part.Cost.Price(part.Size));

    /// <param name="counts">Picks parts by their names.</param>
    internal double AnnuityOf(Func<string, bool> counts) =>
        Parts
            .Where(part => counts(part.Name))
            .Sum(part => Site.Economics.Annuity(part.Cost.Price(part.Size), part.Cost.LifetimeYears));
}
