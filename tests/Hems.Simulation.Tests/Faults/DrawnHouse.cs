using Hems.Model.Buildings;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Model.Tariffs;
using Hems.Testing;

namespace Hems.Simulation.Tests.Faults;

/// <summary>Homes from passive to leaky and from light to heavy, with heating that is sized for about -12 °C.</summary>
internal static class DrawnHouse
{
    private const double DesignLiftK = 33;

    public static Site Of(Draws draws)
    {
        var family = ExampleSites.FamilyHouse;
        var flats = draws.Chance(0.06) ? 3 : 1;
        var zone = Zone(draws, flats);
        var designKw = flats * zone.LossWPerK * DesignLiftK / 1000;
        var pump = new HeatPump
        {
            Control = draws.OneOf(HeatPumpControl.Power, HeatPumpControl.FlowTemperature, HeatPumpControl.SgReady),
            Source = draws.Chance(0.2) ? HeatSource.Ground : HeatSource.Air,
            MaxHeatKw = Math.Max(4, designKw * draws.Between(1.2, 2)),
            MinLoad = draws.Between(0.2, 0.4),
        };
        var site = family with
        {
            Control = new ControlSettings
            {
                Objective = draws.Chance(0.7) ? Objective.Cost : draws.OneOf(Objective.Comfort, Objective.SelfSufficiency),
                Learning = flats == 1 && draws.Chance(0.6),
            },
            Zones = [.. Enumerable.Range(0, flats).Select(i => zone with { Name = i == 0 ? "house" : $"flat-{i}" })],
            Walls = [.. Enumerable.Range(1, flats - 1).Select(i => new Wall(i - 1, i, 20))],
            HeatPump = pump,
            HotWater = draws.Chance(0.85) ? new HotWaterTank { VolumeL = draws.Between(200, 500) } : null,
            Buffer = draws.Chance(0.1) ? new HeatingBuffer { VolumeL = draws.Between(200, 800) } : null,
            Pv = draws.Chance(0.5) ? family.Pv : [],
            Battery = draws.Chance(0.3) ? family.Battery : null,
            Tariff = draws.Chance(0.75) ? family.Tariff : new Tariff(),
            Grid = new GridConnection { MaxImportKw = Math.Max(17, 1.5 * pump.MaxHeatKw) },
        };
        return pump.Control == HeatPumpControl.SgReady ? site with { HeatPump = KeepingItsCurve(pump, draws) } : site;
    }

    /// <summary>What an installer might have written of this home, with one figure or more wrong by a factor of 3.</summary>
    public static (Site Site, string Name) Misdescribed(Site home, Draws draws)
    {
        double Factor(double chance) => draws.Chance(chance) ? draws.OneOf(3, 1.0 / 3) : 1;
        var (loss, mass, emitter, output) = (Factor(0.6), Factor(0.6), Factor(0.25), Factor(0.15));
        loss = (loss, mass, emitter, output) == (1, 1, 1, 1) ? Factor(1) : loss;
        Zone Wrong(Zone zone) =>
            zone.Radiators is { } radiators
                ? WithRadiators(zone, radiators.RatedKw * emitter)
                : zone with
                {
                    SlabCapacityKwhPerK = zone.SlabCapacityKwhPerK * mass,
                    WaterToSlabWPerK = zone.WaterToSlabWPerK * emitter,
                };
        var site = home with
        {
            Zones =
            [
                .. home.Zones.Select(zone =>
                    Wrong(zone) with
                    {
                        LossWPerK = zone.LossWPerK * loss,
                        RoomCapacityKwhPerK = zone.RoomCapacityKwhPerK * mass,
                    }
                ),
            ],
            HeatPump = home.HeatPump with { MaxHeatKw = home.HeatPump.MaxHeatKw * output },
        };
        return (site, $"site file: loss ×{loss:0.#}, mass ×{mass:0.#}, emitter ×{emitter:0.#}, output ×{output:0.#}");
    }

    /// <summary>One that is only raised, is also blocked, or is shifted either way or only upwards.</summary>
    private static HeatPump KeepingItsCurve(HeatPump pump, Draws draws)
    {
        var shifted = pump with { Control = HeatPumpControl.Offset, OnlyRaises = draws.Chance(0.25) };
        return draws.OneOf(pump, pump with { PlannedBlocks = true }, shifted);
    }

    private static Zone Zone(Draws draws, int flats)
    {
        var areaM2 = draws.Between(100, 220) / (flats == 1 ? 1 : 2);
        var lossWPerK = areaM2 * draws.Decades(0.45, 2.4);
        var massShare = draws.Decades(0.35, 1.6) * areaM2 / 140;
        var windows = draws.Between(0.5, 1.3) * areaM2 / 140;
        var zone = ExampleSites.FamilyHouse.Zones[0] with
        {
            LossWPerK = lossWPerK,
            RoomCapacityKwhPerK = 9 * massShare,
            SlabCapacityKwhPerK = 4.7 * massShare,
            SlabToRoomWPerK = areaM2 * Model.Buildings.Zone.HeatingSurfaceWM2K,
            WaterToSlabWPerK = areaM2 * Model.Buildings.Zone.TypicalPipesWM2K,
            SlabMaxC = lossWPerK / areaM2 > 1.3 ? 35 : 29,
            InternalGainW = areaM2 * draws.Between(2, 4),
            Windows = [.. ExampleSites.FamilyHouse.Zones[0].Windows.Select(w => w with { AreaM2 = w.AreaM2 * windows })],
            Comfort = new Comfort
            {
                SetpointC = draws.OneOf(20, 21, 22),
                BelowK = draws.OneOf(0, 0, 0.5, 1),
                AboveK = draws.OneOf(1, 2, 2, 3),
            },
        };
        var ratedKw = lossWPerK * DesignLiftK / 1000 * draws.Between(2, 3.2);
        return draws.Chance(0.3) ? WithRadiators(zone, ratedKw) : zone;
    }

    private static Zone WithRadiators(Zone zone, double ratedKw)
    {
        var radiators = new Radiators(ratedKw);
        return zone with
        {
            Radiators = radiators,
            SlabCapacityKwhPerK = radiators.CapacityKwhPerK,
            SlabToRoomWPerK = radiators.ToRoomWPerK,
            WaterToSlabWPerK = radiators.FromWaterWPerK,
            SlabMaxC = radiators.MaxC,
        };
    }
}
