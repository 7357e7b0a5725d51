using Hems.Model;
using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Runtime.Residents;

/// <summary>
/// Why a plan runs or rests now, as far as readings, wishes and published prices show it. Each is null where they do not.
/// </summary>
/// <param name="steps">From the present one on.</param>
internal sealed class Causes(Moment moment, List<Step> steps)
{
    /// <summary>A smaller difference in price is not why a plan does anything.</summary>
    private const double NotableEur = 0.02;
    private const double NotableK = 0.5;

    /// <summary>The page shows less as 0.0 kW.</summary>
    private const double NoPowerKw = 0.05;
    private const double LeastSpareKw = 0.2;

    private readonly Site site = moment.Site;
    private readonly Readings readings = moment.Readings;

    private Objective Objective => moment.Wishes.Objective ?? site.Control.Objective;

    private bool Cools => moment.Asked.Cools;

    public Words? OfRooms()
    {
        var outside = site.Zones.Where(zone => LackK(zone) > NotableK / 2).ToList();
        if (outside.Count == 0)
        {
            return Cools || site.Zones.Count > 1 ? null : OfRise(site.Zones[0]);
        }

        if (Cools)
        {
            return new("it is too warm inside", "Drinnen ist es zu warm");
        }

        if (site.Zones.Count > 1)
        {
            return new(
                $"it is too cool in {outside.Count} of {site.Zones.Count} zones",
                $"In {outside.Count} von {site.Zones.Count} Bereichen ist es zu kühl"
            );
        }

        var low = Degrees(ComfortAt(outside[0], moment.Now).LowC);
        return new($"the room is below {low.English}", $"Der Raum ist kälter als {low.German}");
    }

    /// <param name="forPump">It may have a meter and a tariff of its own, which the sun does not reach.</param>
    public Words? OfPower(bool forPump)
    {
        var isApart = forPump && site.Tariff.HeatPump is not null;
        if (!isApart && (OfSun() ?? (forPump ? OfSunsShare() : null)) is { } sun)
        {
            return sun;
        }

        if (steps[0].Surplus && Objective == Objective.Wind)
        {
            return new("the grid has wind power to spare", "Im Netz ist Windstrom übrig");
        }

        var dearest = steps
            .Where(step => step.Time < moment.Now + Moment.Ahead && !step.PriceEstimated)
            .MaxBy(step => Price(step, isApart));
        if (dearest is null || Cheaper(steps[0], dearest, isApart) is not { } by || IsDear(dearest, isApart))
        {
            return null;
        }

        var then = moment.At(dearest.Time);
        return new(
            $"power costs {by.English} less than at {then.English}",
            $"Strom kostet {by.German} weniger als um {then.German}"
        );
    }

    /// <summary>Nothing is bought, no battery helps, and something is left for the grid or the battery.</summary>
    public Words? OfSun()
    {
        var (gridKw, batteryKw) = (readings.SiteImportKw(site), site.Battery is null ? 0 : readings.BatteryKw);
        return
            readings.PvKw > LeastSpareKw
            && gridKw < NoPowerKw
            && batteryKw > -NoPowerKw
            && batteryKw - gridKw > LeastSpareKw
            ? new("the sun gives more power than the house uses", "Die Sonne liefert mehr Strom, als das Haus braucht")
            : null;
    }

    public Words? OfWaiting(Instant start)
    {
        var isApart = site.Tariff.HeatPump is not null;
        return steps.Find(step => step.End > start) is { } next && Cheaper(next, steps[0], isApart) is { } by
            ? new($"then power costs {by.English} less", $"Dann kostet Strom {by.German} weniger")
            : null;
    }

    public Words? OfRest() =>
        site.Zones.All(zone => LackK(zone) <= NotableK / 2) switch
        {
            true when Cools => new("it is cool enough inside", "Drinnen ist es kühl genug"),
            true => new("it is warm enough inside", "Drinnen ist es warm genug"),
            _ when site.Grid.IsIsland => new("the household comes first", "Der Haushalt geht vor"),
            _ => (Words?)null,
        };

    private static Words Degrees(double celsius) => Words.Figure($"{celsius:0.#} °C");

    private static double Price(Step step, bool isApart) => (isApart ? step.HeatPumpPrice : null) ?? step.ImportPrice;

    private Comfort ComfortAt(Zone zone, Instant time) => moment.Wishes.ComfortAt(zone, time, site.Location.TimeZone);

    /// <returns>How far the room is beyond the edge that the season has to keep. Null without its reading.</returns>
    private double? LackK(Zone zone)
    {
        var (roomC, comfort) = (readings.Zones.GetValueOrDefault(zone.Name).RoomC, ComfortAt(zone, moment.Now));
        return Cools ? roomC - comfort.HighC - comfort.SummerExtraK : comfort.LowC - roomC;
    }

    private Words? OfRise(Zone zone)
    {
        var roomC = readings.Zones.GetValueOrDefault(zone.Name).RoomC;
        var rise = steps.Find(step =>
            step.End < moment.Now + Moment.Ahead && ComfortAt(zone, step.End).LowC > roomC + NotableK
        );
        if (rise is null)
        {
            return null;
        }

        var (aim, at) = (Degrees(ComfortAt(zone, rise.End).LowC), moment.At(rise.End));
        return new($"it is to be {aim.English} by {at.English}", $"Bis {at.German} sollen es {aim.German} sein");
    }

    /// <summary>What the grid and the battery give is less than half of what the heat pump takes.</summary>
    private Words? OfSunsShare()
    {
        var otherKw = readings.GridKw - (site.Battery is null ? 0 : readings.BatteryKw);
        return
            readings.PvKw > LeastSpareKw && readings.PvKw > readings.HeatPumpKw / 2 && otherKw < readings.HeatPumpKw / 2
            ? new("most of its power comes from the sun", "Der Strom dafür kommt überwiegend von der Sonne")
            : null;
    }

    /// <summary>Waiting for a cheaper time before the dearest would save more than running now does.</summary>
    private bool IsDear(Step dearest, bool isApart)
    {
        var least = steps.Where(step => step.Time < dearest.Time).Min(step => Price(step, isApart));
        return Price(steps[0], isApart) > (least + Price(dearest, isApart)) / 2;
    }

    private Words? Cheaper(Step cheap, Step dear, bool isApart)
    {
        var by = Price(dear, isApart) - Price(cheap, isApart);
        var mindsPrices = !site.Grid.IsIsland && Objective is not (Objective.SelfSufficiency or Objective.Co2);
        return by < site.Money.FromEuros(NotableEur) || !mindsPrices || cheap.PriceEstimated || dear.PriceEstimated
            ? null
            : Words.Figure(site.Money.RoughPrice(by));
    }
}
