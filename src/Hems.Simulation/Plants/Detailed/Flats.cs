using Hems.Forecast;
using Hems.Model.Buildings;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Simulation.Plants.Detailed;

/// <summary>The zones as they truly are, with their people, the walls between them, and the moisture in their air.</summary>
internal sealed class Flats
{
    private const double Deviation = 0.2;
    private const double UsualWindMS = 3.5;
    private const double MoistureLagHours = 2;

    private readonly Site site;
    private readonly double hours;
    private readonly Occupants[] occupants;
    private readonly Presence[] presence;
    private readonly SummerHabits[] habits;

    public Flats(Site site, int seed, double hours)
    {
        (this.site, this.hours) = (site, hours);
        var truth = new Noise(seed, Noise.Use.House);
        double Off(double stated) => stated * truth.Between(1 - Deviation, 1 + Deviation);
        Houses =
        [
            .. site.Zones.Select(zone =>
                zone with
                {
                    LossWPerK = Off(zone.LossWPerK),
                    RoomCapacityKwhPerK = Off(zone.RoomCapacityKwhPerK),
                    SlabCapacityKwhPerK = Off(zone.SlabCapacityKwhPerK),
                }
            ),
        ];
        Buildings = [.. Houses.Select(house => new Building(house, hours))];
        int SeedOf(int zone) => unchecked(seed + (7919 * zone));
        occupants = [.. site.Zones.Select((zone, i) => new Occupants(site, zone, SeedOf(i)))];
        presence = [.. site.Zones.Select((_, i) => new Presence(site.Location.TimeZone, SeedOf(i)))];
        habits = [.. site.Zones.Select(zone => new SummerHabits(zone, hours))];
        RoomsC = [.. Buildings.Select(building => building.RoomC)];
        PipesC = [.. Buildings.Select(building => building.PipeLayerC)];
    }

    public Zone[] Houses { get; }

    public Building[] Buildings { get; }

    public double[] RoomsC { get; }

    public double[] PipesC { get; }

    /// <summary>It follows the air outdoors. Null where the weather does not tell that.</summary>
    public double? DewPointC { get; private set; }

    /// <summary>All heat from sun and occupants so far.</summary>
    public double GainedKwh { get; private set; }

    /// <param name="heatKw">For all open zones together. Cooling is negative.</param>
    public ZoneCycle[] Advance(
        Instant now,
        Exposure exposure,
        int step,
        in Settings settings,
        Manifold manifold,
        double heatKw
    )
    {
        var (cycles, circuit) = (new ZoneCycle[Buildings.Length], settings.Circuit);
        var windMS = exposure.WindMS.Length > 0 ? exposure.WindMS[step] : UsualWindMS;
        Span<double> wallsKw = stackalloc double[cycles.Length];
        Wall.AddGainsKw(site.Walls, RoomsC, wallsKw);
        for (var i = 0; i < cycles.Length; i++)
        {
            var building = Buildings[i];
            var (gainKw, windowOpen) = occupants[i].At(now);
            var kw = manifold.HeatKwOf(settings, i, PipesC[i], heatKw);
            var climate = new RoomClimate(RoomsC[i], exposure.OutdoorC[step], exposure.GainKwOf(i)[step], kw);
            habits[i].Advance(presence[i].At(now), climate);
            var solarKw = climate.SolarKw * habits[i].SunShare;
            building.IsCooled = circuit.CoolsSlab;
            building.CoolAir(circuit.ActsOnAir ? -kw : 0);
            building.Advance(
                circuit.ActsOnAir ? 0 : kw,
                solarKw,
                gainKw + wallsKw[i],
                exposure.OutdoorC[step],
                windMS,
                windowOpen ? 1 : habits[i].WindowOpening
            );
            GainedKwh += (solarKw + gainKw) * hours;
            (RoomsC[i], PipesC[i]) = (building.RoomC, building.PipeLayerC);
            cycles[i] = new ZoneCycle(RoomsC[i], building.SlabC, kw);
        }

        if (exposure.DewPointC.Length > 0 && site.Control.Season != Season.Heating)
        {
            var settledC = exposure.DewPointC[step] + DewPoint.IndoorExcessK;
            DewPointC = double.Lerp(DewPointC ?? settledC, settledC, hours / MoistureLagHours);
        }

        return cycles;
    }
}
