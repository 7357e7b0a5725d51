using Hems.Configuration;
using NodaTime.TimeZones;

namespace Hems.Controller.Commissioning;

/// <summary>Warnings about answers that are each valid, and unlikely together.</summary>
internal static class Doubts
{
    private const double EarthRadiusKm = 6371;

    /// <summary>Hardly any place is further from the town that names its time zone.</summary>
    private const double ZoneReachKm = 2500;

    // Less than a passive house, and more than a bungalow without any insulation.
    private const double LeastLossWM2K = 0.2;
    private const double MostLossWM2K = 6;

    /// <summary>A price in euros that has been left under a currency of smaller units is below this.</summary>
    private const double LeastEurPerKwh = 0.05;

    // Stairs and corridors may be heated without being in a flat, and areas are rounded.
    private const double LeastShareOfFlats = 0.8;
    private const double MostShareOfFlats = 1.02;

    public static IEnumerable<string> Of(SiteFile file, Answers a)
    {
        var site = file.Site;
        var (north, east, zone) = (site.Location.Latitude, site.Location.Longitude, site.Location.TimeZone.Id);
        var town = TzdbDateTimeZoneSource.Default.ZoneLocations?.FirstOrDefault(each => each.ZoneId == zone);
        if (town is not null && Km(town, north, east) is > ZoneReachKm and var km)
        {
            yield return $"Latitude {north} and longitude {east} are {km:0} km from the town of the time zone {zone}. "
                + (Km(town, east, north) <= ZoneReachKm ? "They seem to be swapped." : "Check all three.");
        }

        var price = a["price-per-kwh"];
        if (a.Is("tariff", "fixed") && price > 0 && price < site.Money.FromEuros(LeastEurPerKwh))
        {
            yield return $"A price of {price} {site.Currency} for a kWh is far below the usual. Check it and the currency.";
        }

        var (loss, areaM2) = (site.Zones.Sum(each => each.LossWPerK), a["floor-area-m2"]);
        if (site.HasHeating && loss / areaM2 is < LeastLossWM2K or > MostLossWM2K)
        {
            yield return $"A heat loss of {loss:0} W/K is {loss / areaM2:0.0#} W/K for each of the {areaM2} m². Homes have "
                + $"{LeastLossWM2K} to {MostLossWM2K}. Check the place, the floor area and what is known of the building.";
        }

        var flatsM2 = Flat.Of(a).Sum(flat => flat.AreaM2);
        if (site.HasHeating && flatsM2 > 0 && flatsM2 / areaM2 is < LeastShareOfFlats or > MostShareOfFlats)
        {
            yield return $"The flats have {flatsM2:0.#} m² together, and the building {areaM2} m². Its heat loss is "
                + "shared out by area, and the proposed sizes are for the whole of it. Check both.";
        }

        var people = a["people"];
        if (people > 0 && Flat.Of(a).Count > 2 * people)
        {
            yield return $"{people} residents are few for {site.Zones.Count} flats. Give the whole building's, since "
                + "hot water and the household's electricity follow from them.";
        }

        if (site.HotWater is not null && !file.Live.Supplies("tank_c"))
        {
            yield return "Nothing measures the hot-water tank, so the heat pump keeps it warm by itself, and the site "
                + "never counts as ready to steer. Name a sensor in it, or give the tank 0 litres.";
        }
    }

    private static double Km(TzdbZoneLocation town, double north, double east)
    {
        var (one, other) = (double.DegreesToRadians(town.Latitude), double.DegreesToRadians(north));
        var apart = double.DegreesToRadians(town.Longitude - east);
        var cosine = (Math.Sin(one) * Math.Sin(other)) + (Math.Cos(one) * Math.Cos(other) * Math.Cos(apart));
        return EarthRadiusKm * Math.Acos(Math.Clamp(cosine, -1, 1));
    }
}
