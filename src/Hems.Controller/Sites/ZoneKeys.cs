using Hems.Files;
using Hems.Model.Buildings;

namespace Hems.Controller.Sites;

internal static class ZoneKeys
{
    public static Zone Read(Section zone)
    {
        var areaM2 = zone.Number("slab_area_m2", 1, 5000);
        var couplingWPerK = zone.Number("slab_to_room_w_k", 5, 100_000, "Is it in kW/K?")
            ?? (areaM2 ?? zone.Missing("slab_area_m2", 140, "140")) * Zone.HeatingSurfaceWM2K;
        var pipesWPerK = (areaM2 ?? (couplingWPerK / Zone.HeatingSurfaceWM2K)) * Zone.TypicalPipesWM2K;
        var read = new Zone
        {
            Name = zone.Name("name") ?? zone.Missing("name", "", "house"),
            RoomCapacityKwhPerK = zone.Required("room_capacity_kwh_k", 0.05, 500, 9, "Is it in Wh/K?"),
            SlabCapacityKwhPerK = zone.Required("slab_capacity_kwh_k", 0.05, 500, 4.7, "Is it in Wh/K?"),
            SlabToRoomWPerK = couplingWPerK,
            WaterToSlabWPerK = zone.Number("water_to_slab_w_k", 5, 100_000, "Is it in kW/K?") ?? pipesWPerK,
            LossWPerK = zone.Required("loss_w_k", 5, 5000, 150, "Is it in kW/K?"),
            InternalGainW = zone.Number("internal_gain_w", 0, 50_000) ?? 0,
            SolarModel = zone.Word<SolarModel>("solar_model") ?? default,
            SolarApertureM2 = zone.Number("solar_aperture_m2", 0, 500),
            SolarFactor = zone.Number("solar_factor", 0.01, 10) ?? 1,
            Windows = zone.Children("windows", Window),
            Comfort = zone.Child("comfort", ReadComfort) ?? new(),
        };
        read = read with { SlabMaxC = zone.Number("slab_max_c", 15, 70) ?? read.SlabMaxC };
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

    private static Comfort ReadComfort(Section comfort)
    {
        var usual = new Comfort();
        var read = new Comfort
        {
            SetpointC = comfort.Number("setpoint_c", Comfort.LowestSetpointC, Comfort.HighestSetpointC)
                ?? usual.SetpointC,
            BelowK = comfort.Number("below_k", 0, 10) ?? usual.BelowK,
            AboveK = comfort.Number("above_k", 0, 10) ?? usual.AboveK,
            ColdCost = comfort.Number("cold_cost", 0.001, 1000) ?? usual.ColdCost,
            WarmCost = comfort.Number("warm_cost", 0, 1000) ?? usual.WarmCost,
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
