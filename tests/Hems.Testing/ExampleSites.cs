using Hems.Model.Buildings;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Model.Tariffs;
using NodaTime;

namespace Hems.Testing;

/// <summary>The site of <c>config/family-house.yaml</c>, for tests of projects that cannot read site files.</summary>
public static class ExampleSites
{
    public static Site FamilyHouse { get; } =
        new()
        {
            Id = "family-house",
            Location = new Location(51.296, 6.769, DateTimeZoneProviders.Tzdb["Europe/Berlin"]),
            Control = new ControlSettings { Learning = true },
            Zones =
            [
                new Zone
                {
                    Name = "house",
                    RoomCapacityKwhPerK = 9,
                    SlabCapacityKwhPerK = 4.7,
                    SlabToRoomWPerK = 140 * Zone.HeatingSurfaceWM2K,
                    WaterToSlabWPerK = 1200,
                    LossWPerK = 150,
                    InternalGainW = 400,
                    Windows = [Window(12, 180), Window(4, 90), Window(4, 270), Window(3, 0)],
                },
            ],
            HeatPump = new HeatPump { MaxHeatKw = 9.3 },
            HotWater = new HotWaterTank { VolumeL = 400 },
            HouseholdAnnualKwh = 3312,
            Pv = [new PvArray { PeakKw = 7, TiltDeg = 45 }],
            Battery = new Battery
            {
                CapacityKwh = 8,
                MaxChargeKw = 4,
                MaxDischargeKw = 4,
                GridCharging = true,
            },
            Tariff = new Tariff
            {
                Import = new Rate
                {
                    Spot = true,
                    SurchargePerKwh = 0.15,
                    Vat = 0.19,
                },
                Export = new Rate { PricePerKwh = 0.08 },
            },
            Grid = new GridConnection { MaxImportKw = 17 },
        };

    /// <summary>As the site file's <c>radiators: {rated_kw: 16}</c> has it.</summary>
    public static Zone WithRadiators(Zone zone)
    {
        var radiators = new Radiators(16);
        return zone with
        {
            Radiators = radiators,
            SlabCapacityKwhPerK = radiators.CapacityKwhPerK,
            SlabToRoomWPerK = radiators.ToRoomWPerK,
            WaterToSlabWPerK = radiators.FromWaterWPerK,
            SlabMaxC = radiators.MaxC,
        };
    }

    public static Site AsIsland(Site site) =>
        site with
        {
            Grid = new GridConnection { MaxImportKw = 0, MaxExportKw = 0 },
            Battery = site.Battery! with { GridCharging = false },
        };

    private static Window Window(double areaM2, double azimuthDeg) =>
        new()
        {
            AreaM2 = areaM2,
            AzimuthDeg = azimuthDeg,
            Unshaded = 0.75,
        };
}
