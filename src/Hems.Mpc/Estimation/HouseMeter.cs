using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Mpc.Estimation;

/// <summary>Sums up a step of the building and the heat pump.</summary>
internal sealed class HouseMeter
{
    private (double Hours, double OutdoorC, double SolarKw, double HeatKw) house;
    private (double? Kwh, double KwhTimesC, double? ElectricKwh) pump = (0, 0, 0);

    /// <param name="solarKw">Null without a plan.</param>
    /// <param name="roomKw">What the zone got, from any source or store.</param>
    public void Add(
        Site site,
        HomeState before,
        Readings now,
        HeatSplit heat,
        double outdoorC,
        double? solarKw,
        double roomKw
    )
    {
        if (!heat.Measured || solarKw is not { } sunKw)
        {
            return;
        }

        var (hours, circuit) = ((now.Time - before.Time).TotalHours, Circuit.Of(site, before));
        house = (
            house.Hours + hours,
            house.OutdoorC + (outdoorC * hours),
            house.SolarKw + (sunKw * hours),
            house.HeatKw + (roomKw * hours)
        );
        var weighted =
            (
                heat.HeatKw
                * circuit.SourceFlowC(before.Zones[0].Temperatures.SlabC, before.BufferC, Math.Abs(heat.HeatKw))
            ) + (heat.HotWaterKw * ((before.TankC ?? 50) + HotWaterTank.ApproachK));
        pump = (
            heat.FromElectricity ? null : pump.Kwh + ((heat.HeatKw + heat.HotWaterKw) * hours),
            pump.KwhTimesC + (weighted * hours),
            pump.ElectricKwh + (now.HeatPumpKw * hours)
        );
    }

    /// <summary>Ends the step, and starts the next.</summary>
    public HouseSample? Close(Instant start, Duration step, ZoneReadings zone)
    {
        var hours = house.Hours;
        var sample =
            hours < 0.8 * step.TotalHours
                ? null
                : new HouseSample(start, step, house.OutdoorC / hours, house.SolarKw / hours, house.HeatKw / hours)
                {
                    RoomC = zone.RoomC,
                    SlabC = zone.SlabC,
                    OutputKw = pump.Kwh / hours,
                    OutputC = pump.Kwh > 0 ? pump.KwhTimesC / pump.Kwh : null,
                    ElectricKw = pump.ElectricKwh / hours,
                };
        (house, pump) = (default, (0, 0, 0));
        return sample;
    }
}
