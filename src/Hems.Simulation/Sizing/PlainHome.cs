using Hems.Forecast;
using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Simulation.Loads;
using NodaTime;

namespace Hems.Simulation.Sizing;

/// <summary>One hour of a <see cref="PlainHome"/>, so that a kW is a kWh.</summary>
internal readonly record struct PlainHour(LocalDate Date, double HouseholdKw, double PvKw)
{
    public double HeatKw { get; init; }

    public double CoolingKw { get; init; }

    public double HotWaterKw { get; init; }

    public double CollectorKw { get; init; }

    public double HeatPumpKw { get; init; }

    public double ImportPrice { get; init; }

    public double ExportPrice { get; init; }

    public double LoadKw => HouseholdKw + HeatPumpKw;
}

/// <summary>
/// What a home needs when nothing is shifted: each zone is one node that is held within its band, and hot water is
/// made evenly. It takes milliseconds for a year, and is the ground that both quick estimates stand on.
/// </summary>
internal static class PlainHome
{
    public static PlainHour[] Hours(Scenario scenario)
    {
        var site = scenario.Truth with { Control = scenario.Site.Control with { StepMinutes = 60 } };
        var conditions = new Conditions(site, scenario.Recording, scenario.Period);
        var hours = new PlainHour[(int)Math.Ceiling(scenario.Period.Duration.TotalHours)];
        var carsKw = CarsKw(scenario, hours.Length);
        var roomsC = site.Zones.Select(zone => zone.Comfort.SetpointC).ToArray();
        var (drawKw, sunHeatKwh) = (conditions.DrawKw.Take(hours.Length).Average(), 0.0);
        for (var i = 0; i < hours.Length; i++)
        {
            var outdoorC = conditions.Exposure.OutdoorC[i];
            var date = (conditions.Start + Duration.FromHours(i)).InZone(site.Location.TimeZone).Date;
            var hour = new PlainHour(date, conditions.HouseholdKw[i] + carsKw[i], conditions.Exposure.PvKw[i])
            {
                ImportPrice = conditions.Prices.Import[i],
                ExportPrice = conditions.Prices.Export[i],
            };
            for (var z = 0; z < roomsC.Length; z++)
            {
                hour = WithZone(hour, site, site.Zones[z], ref roomsC[z], outdoorC, conditions.Exposure.GainKwOf(z)[i]);
            }

            if (site.HotWater is { } tank)
            {
                var tankC = (tank.MinC + tank.MaxC) / 2;
                var neededKw = drawKw + (tank.LossWPerK * (tankC - tank.AmbientC) / 1000);
                sunHeatKwh += site.Collector?.GainKw(conditions.Exposure.CollectorWM2[i], tank.MinC, outdoorC) ?? 0;
                var sunKw = Math.Min(sunHeatKwh, neededKw);
                sunHeatKwh = Math.Min(sunHeatKwh - sunKw, tank.CapacityKwhPerK * (tank.MaxC - tank.MinC));
                var cop = site.HeatPump.Cop(outdoorC, tankC + HotWaterTank.ApproachK);
                hour = hour with
                {
                    HotWaterKw = neededKw - sunKw,
                    CollectorKw = sunKw,
                    HeatPumpKw = hour.HeatPumpKw + ((neededKw - sunKw) / cop),
                };
            }

            hours[i] = hour;
        }

        return hours;
    }

    /// <summary>They charge at once, and count as part of the household.</summary>
    private static double[] CarsKw(Scenario scenario, int hours)
    {
        var (cars, hour) = (new SimulatedLoads(scenario), Duration.FromHours(1));
        return
        [
            .. Enumerable
                .Range(0, hours)
                .Select(i => cars.Advance(Command.HandsOff, scenario.Period.Start + (hour * i), hour).Kw),
        ];
    }

    private static PlainHour WithZone(
        PlainHour hour,
        Site site,
        Zone zone,
        ref double roomC,
        double outdoorC,
        double solarKw
    )
    {
        var (capacity, lossKwPerK) = (zone.RoomCapacityKwhPerK + zone.SlabCapacityKwhPerK, zone.LossWPerK / 1000);
        var restingC = outdoorC + ((solarKw + (zone.InternalGainW / 1000)) / lossKwPerK);
        var approach = 1 - Math.Exp(-lossKwPerK / capacity);
        var freeC = double.Lerp(roomC, restingC, approach);
        roomC = Math.Clamp(
            freeC,
            site.Control.Season == Season.Cooling ? double.NegativeInfinity : zone.Comfort.LowC,
            site.Control.Season == Season.Heating
                ? double.PositiveInfinity
                : zone.Comfort.HighC + zone.Comfort.SummerExtraK
        );
        var kw = (roomC - freeC) * lossKwPerK / approach;
        var coldC = site.Cooling.ActsOnAir ? Cooling.CoilC : site.Cooling.SafeFlowC;
        var cop =
            kw >= 0
                ? site.HeatPump.Cop(outdoorC, zone.FlowC(roomC + (kw * 1000 / zone.SlabToRoomWPerK), kw))
                : site.Cooling.Eer(site.HeatPump, outdoorC, coldC);
        return hour with
        {
            HeatKw = hour.HeatKw + Math.Max(0, kw),
            CoolingKw = hour.CoolingKw + Math.Max(0, -kw),
            HeatPumpKw = hour.HeatPumpKw + (Math.Abs(kw) / cop),
        };
    }
}
