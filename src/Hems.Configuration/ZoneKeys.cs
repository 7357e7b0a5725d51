using Hems.Files;
using Hems.Model;
using Hems.Model.Assets;
using Hems.Model.Buildings;
using Hems.Model.Costs;
using Hems.Model.Sites;

namespace Hems.Configuration;

internal static class ZoneKeys
{
    private const int MostZones = 256;

    /// <summary>A plan holds a neighbour's temperature for up to an hour, which needs a room that is slower than that.</summary>
    private const double MostWallWPerKwh = 500;

    /// <summary>Also sets the limits of the sizes that are read after the zones.</summary>
    public static (IReadOnlyList<Zone> Zones, IReadOnlyList<Wall> Walls) Read(Section file, Money money)
    {
        var count = file.CountOf("zones");
        if (count > MostZones)
        {
            throw new InputException(
                file.WhereIs("zones"),
                $"there are {count} zones, and a site may have {MostZones}. Join some, or split the site."
            );
        }

        file.SizeFactor = SiteSize.Factor(count);
        var read = file.Children("zones", zone => (Zone: One(zone, money), Walls: zone.Children("walls", Neighbour)));
        var zones = read.Select(each => each.Zone).ToList();
        var names = zones.ConvertAll(zone => zone.Name);
        var twice = names.CountBy(name => name).FirstOrDefault(count => count.Value > 1).Key;
        file.Check(twice is null, "zones", $"two zones are named {twice}. Rename one.");
        if (twice is not null)
        {
            return (zones, []);
        }

        var walls = new List<Wall>();
        foreach (
            var (first, (name, wPerK, where)) in read.SelectMany((each, i) => each.Walls.Select(wall => (i, wall)))
        )
        {
            var second = names.IndexOf(name);
            var problem =
                second < 0 ? $"there is no zone {name}. {Typed.Hint(name, names, "Name one of zones.")}"
                : second == first ? $"{name} cannot be its own neighbour. Name another zone."
                : walls.Exists(wall => (wall.First, wall.Second) == (Math.Min(first, second), Math.Max(first, second)))
                    ? $"the wall between {names[first]} and {name} is given twice. Keep it under one of them."
                : null;
            walls.Add(
                problem is null
                    ? new Wall(Math.Min(first, second), Math.Max(first, second), wPerK)
                    : throw new InputException(where, problem)
            );
        }

        foreach (var (i, zone) in zones.Index())
        {
            file.Check(
                walls.Where(wall => wall.First == i || wall.Second == i).Sum(wall => wall.WPerK)
                    <= MostWallWPerKwh * zone.RoomCapacityKwhPerK,
                "zones",
                $"{zone.Name} is so open to its neighbours that it has no temperature of its own. Join it with one."
            );
        }

        return (zones, walls);
    }

    private static (string Name, double WPerK, string Where) Neighbour(Section wall) =>
        (wall.Name("to") ?? wall.Missing("to", "", "flat-2"), wall.Required("w_k", 0.1, 5000, 30), wall.WhereIs("to"));

    private static Radiators Radiators(Section radiators)
    {
        var read = new Radiators(radiators.Required("rated_kw", 0.5, 500, 12, "Is it in W?"));
        return read with
        {
            Exponent = radiators.Number("exponent", 1, 1.6) ?? read.Exponent,
            MaxC = radiators.Number("max_c", 31, 70) ?? read.MaxC,
        };
    }

    private static Zone One(Section zone, Money money)
    {
        var radiators = zone.Child("radiators", Radiators);
        var slabKey = radiators is null ? null : zone.Keys.FirstOrDefault(key => key.Contains("slab") && zone.Has(key));
        zone.Check(slabKey is null, slabKey ?? "", $"radiators take the place of the slab. Remove {slabKey}.");
        var areaM2 = zone.Number("slab_area_m2", 1, 5000);
        var couplingWPerK = zone.Number("slab_to_room_w_k", 5, 100_000, "Is it in kW/K?")
            ?? radiators?.ToRoomWPerK
            ?? (areaM2 ?? zone.Missing("slab_area_m2", 140, "140")) * Zone.HeatingSurfaceWM2K;
        var pipesWPerK = radiators?.FromWaterWPerK
            ?? (areaM2 ?? (couplingWPerK / Zone.HeatingSurfaceWM2K)) * Zone.TypicalPipesWM2K;
        var read = new Zone
        {
            Name = zone.Name("name") ?? zone.Missing("name", "", "house"),
            GivenLabel = zone.Label(),
            RoomCapacityKwhPerK = zone.Required("room_capacity_kwh_k", 0.05, 500, 9, "Is it in Wh/K?"),
            SlabCapacityKwhPerK = zone.Number("slab_capacity_kwh_k", 0.05, 500, "Is it in Wh/K?")
                ?? radiators?.CapacityKwhPerK
                ?? zone.Missing("slab_capacity_kwh_k", 4.7, "4.7"),
            Radiators = radiators,
            SlabToRoomWPerK = couplingWPerK,
            WaterToSlabWPerK = zone.Number("water_to_slab_w_k", 5, 100_000, "Is it in kW/K?") ?? pipesWPerK,
            LossWPerK = zone.Required("loss_w_k", 5, 5000, 150, "Is it in kW/K?"),
            InternalGainW = zone.Number("internal_gain_w", 0, 50_000) ?? 0,
            SolarModel = zone.Word<SolarModel>("solar_model") ?? default,
            SolarApertureM2 = zone.Number("solar_aperture_m2", 0, 500),
            SolarFactor = zone.Number("solar_factor", 0.01, 10) ?? 1,
            Windows = zone.Children("windows", Window),
            Comfort = zone.Child("comfort", keys => ReadComfort(keys, money)) ?? new Comfort().In(money),
        };
        read = read with
        {
            SlabMaxC = zone.Number("slab_max_c", 15, 70) ?? radiators?.MaxC ?? read.SlabMaxC,
            CoolingFactor =
                zone.Number("slab_cooling_w_k", 5, 100_000, "Is it in kW/K?") / couplingWPerK ?? read.CoolingFactor,
        };
        zone.Check(
            read.SlabMaxC > read.Comfort.SetpointC,
            "slab_max_c",
            "slab_max_c is not above the setpoint, so the slab could not heat. Raise it."
        );
        return read;
    }

    private static Window Window(Section window)
    {
        var read = new Window
        {
            AreaM2 = window.Required("area_m2", 0, 1000, 12),
            AzimuthDeg = window.Required("azimuth_deg", 0, 360, 180, "It runs clockwise from north, so south is 180."),
        };
        return read with
        {
            TiltDeg = window.Number("tilt_deg", 0, 90) ?? read.TiltDeg,
            GDirect = window.Share("g_direct") ?? read.GDirect,
            GDiffuse = window.Share("g_diffuse") ?? read.GDiffuse,
            Unshaded = window.Share("unshaded") ?? read.Unshaded,
        };
    }

    private static Comfort ReadComfort(Section comfort, Money money)
    {
        var usual = new Comfort().In(money);
        var read = usual with
        {
            SetpointC = comfort.Number("setpoint_c", Comfort.LowestSetpointC, Comfort.HighestSetpointC)
                ?? usual.SetpointC,
            BelowK = comfort.Number("below_k", 0, 10) ?? usual.BelowK,
            AboveK = comfort.Number("above_k", 0, 10) ?? usual.AboveK,
            SummerExtraK = comfort.Number("summer_extra_k", 0, 10) ?? 0,
            ColdCost = comfort.Amount(money, "cold_cost", 0.001, 1000) ?? usual.ColdCost,
            WarmCost = comfort.Amount(money, "warm_cost", 0, 1000) ?? usual.WarmCost,
            MinSetpointC = comfort.Number("min_setpoint_c", Comfort.LowestSetpointC, Comfort.HighestSetpointC)
                ?? usual.MinSetpointC,
            MaxSetpointC = comfort.Number("max_setpoint_c", Comfort.LowestSetpointC, Comfort.HighestSetpointC)
                ?? usual.MaxSetpointC,
            AwayC = comfort.Number("away_c", 8, Comfort.HighestSetpointC) ?? usual.AwayC,
        };
        comfort.Check(
            read.SetpointC >= read.MinSetpointC && read.SetpointC <= read.MaxSetpointC,
            "setpoint_c",
            "setpoint_c is not between min_setpoint_c and max_setpoint_c. Change one of them."
        );
        return read;
    }
}
