namespace Hems.Configuration;

/// <summary>How cold the winters of a place are, for first guesses and warnings. Height is not taken into account.</summary>
/// <param name="DesignOutdoorC">A cold spell that heating is sized for.</param>
/// <param name="DegreeDays">The year's sum of how far each day's mean stays below 15 °C.</param>
internal sealed record WinterClimate(double DesignOutdoorC, double DegreeDays)
{
    private const double KmPerDegree = 111.2;

    /// <summary>Further from every town than this, only the latitude counts.</summary>
    private const double ReachKm = 500;

    private const int TownsBlended = 3;

    /// <summary>Round estimates, and no standard's table.</summary>
    private static readonly (string Name, double Latitude, double Longitude, double DesignC, double DegreeDays)[] Towns =
    [
        ("Düsseldorf", 51.2, 6.8, -10, 1900),
        ("Hamburg", 53.6, 10.0, -10, 2250),
        ("Hanover", 52.4, 9.7, -11, 2200),
        ("Berlin", 52.5, 13.4, -12, 2300),
        ("Dresden", 51.1, 13.7, -13, 2400),
        ("Erfurt", 51.0, 11.0, -13, 2550),
        ("Frankfurt", 50.1, 8.7, -10, 2050),
        ("Stuttgart", 48.8, 9.2, -11, 2150),
        ("Nuremberg", 49.5, 11.1, -13, 2450),
        ("Munich", 48.1, 11.6, -14, 2500),
        ("Vienna", 48.2, 16.4, -12, 2150),
        ("Graz", 47.1, 15.4, -13, 2350),
        ("Innsbruck", 47.3, 11.4, -13, 2450),
        ("Zurich", 47.4, 8.5, -8, 2300),
        ("Amsterdam", 52.4, 4.9, -8, 1950),
        ("Brussels", 50.8, 4.4, -7, 1900),
        ("Paris", 48.9, 2.4, -6, 1650),
        ("Lyon", 45.8, 4.8, -8, 1650),
        ("Bordeaux", 44.8, -0.6, -4, 1150),
        ("Marseille", 43.3, 5.4, -3, 950),
        ("London", 51.5, -0.1, -3, 1650),
        ("Edinburgh", 56.0, -3.2, -5, 2250),
        ("Dublin", 53.3, -6.3, -3, 2000),
        ("Madrid", 40.4, -3.7, -3, 1200),
        ("Barcelona", 41.4, 2.2, 1, 650),
        ("Seville", 37.4, -6.0, 2, 350),
        ("Lisbon", 38.7, -9.1, 4, 350),
        ("Milan", 45.5, 9.2, -5, 1600),
        ("Rome", 41.9, 12.5, 0, 800),
        ("Palermo", 38.1, 13.4, 5, 300),
        ("Athens", 38.0, 23.7, 1, 550),
        ("Zagreb", 45.8, 16.0, -11, 1950),
        ("Budapest", 47.5, 19.0, -12, 2150),
        ("Sofia", 42.7, 23.3, -14, 2300),
        ("Bucharest", 44.4, 26.1, -15, 2250),
        ("Prague", 50.1, 14.4, -13, 2500),
        ("Warsaw", 52.2, 21.0, -18, 2700),
        ("Vilnius", 54.7, 25.3, -22, 3250),
        ("Riga", 56.9, 24.1, -20, 3100),
        ("Copenhagen", 55.7, 12.6, -10, 2450),
        ("Gothenburg", 57.7, 12.0, -13, 2700),
        ("Stockholm", 59.3, 18.1, -16, 3000),
        ("Oslo", 59.9, 10.8, -19, 3250),
        ("Bergen", 60.4, 5.3, -9, 2650),
        ("Trondheim", 63.4, 10.4, -19, 3450),
        ("Tromsø", 69.6, 19.0, -14, 4250),
        ("Helsinki", 60.2, 24.9, -24, 3450),
        ("Oulu", 65.0, 25.5, -31, 4500),
        ("Kiruna", 67.9, 20.2, -33, 5900),
    ];

    public static WinterClimate At(double latitude, double longitude)
    {
        double Km(double north, double east) =>
            KmPerDegree * double.Hypot(north - latitude, (east - longitude) * Math.Cos(double.DegreesToRadians(north)));
        var near = Towns
            .Select(town => (Town: town, Km: Km(town.Latitude, town.Longitude)))
            .Where(each => each.Km <= ReachKm)
            .OrderBy(each => each.Km)
            .Take(TownsBlended)
            .Select(each => (each.Town, Weight: 1 / (1 + (each.Km * each.Km))))
            .ToList();
        if (near.Count == 0)
        {
            // Straight lines through the towns above, from the Mediterranean to Lapland.
            var beyond = Math.Abs(latitude) - 38;
            return new(Math.Round(Math.Clamp(-0.9 * beyond, -35, 15)), Math.Max(200, 700 + (125 * beyond)));
        }

        var weight = near.Sum(each => each.Weight);
        return new(
            Math.Round(near.Sum(each => each.Weight * each.Town.DesignC) / weight) + 0.0,
            near.Sum(each => each.Weight * each.Town.DegreeDays) / weight
        );
    }
}
