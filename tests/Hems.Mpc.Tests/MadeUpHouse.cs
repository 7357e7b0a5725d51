using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Mpc.Learning;
using NodaTime;

namespace Hems.Mpc.Tests;

/// <summary>Two nodes stepped by Euler's method each minute, under a thermostat with a night setback and changing weather.</summary>
internal sealed record MadeUpHouse(Zone Zone)
{
    public static Duration Step { get; } = Duration.FromMinutes(15);

    public double MeanOutdoorC { get; init; } = 2;

    /// <summary>The days on which a window is open, or the room's sensor repeats one value.</summary>
    public Range OpenWindow { get; init; } = ..0;

    public Range StuckSensor { get; init; } = ..0;

    /// <summary>A machine that takes this multiple of the electricity that the example's data sheet says.</summary>
    public double Thirst { get; init; } = 1;

    public IEnumerable<HouseSample> Samples(int days)
    {
        var (random, roomC, slabC, shownC, weatherK) = (new Random(1), 21.0, 23.0, 21.0, 0.0);
        for (var step = 0; step < 96 * days; step++)
        {
            var (day, hour) = (step / 96, step / 4 % 24);
            bool During(Range range) => day >= range.Start.Value && day < range.End.Value;
            weatherK = (0.995 * weatherK) + (0.8 * (random.NextDouble() - 0.5));
            var (outdoorC, sunKw) = (MeanOutdoorC + weatherK + (4 * Day.Light(hour)), Day.Light(hour) * (day % 3));
            var heatKw = roomC < (hour is >= 4 and < 16 ? 22 : 20) && slabC < roomC + 12 ? 0.045 * Zone.LossWPerK : 0;
            var flowC = Zone.FlowC(slabC, heatKw);
            for (var minute = 0; minute < 15; minute++)
            {
                var (floorKw, lossKw) = (
                    Zone.SlabToRoomWPerK / 1000 * (slabC - roomC),
                    Zone.LossWPerK / 1000 * (roomC - outdoorC) * (During(OpenWindow) ? 1.8 : 1)
                );
                roomC +=
                    (floorKw + (sunKw * Zone.SolarFactor) + (Zone.InternalGainW / 1000) - lossKw)
                    / 60
                    / Zone.RoomCapacityKwhPerK;
                slabC += (heatKw - floorKw) / 60 / Zone.SlabCapacityKwhPerK;
            }

            shownC = During(StuckSensor) ? shownC : Math.Round(roomC + (0.1 * (random.NextDouble() - 0.5)), 1);
            yield return new HouseSample(Day.Start + (Step * step), Step, outdoorC, sunKw, heatKw)
            {
                RoomC = shownC,
                OutputKw = heatKw,
                OutputC = flowC,
                ElectricKw = Thirst * heatKw / ExampleSites.FamilyHouse.HeatPump.Cop(outdoorC, flowC),
            };
        }
    }

    public ZoneLog Log(int days) =>
        new(
            Day.Start,
            Step,
            [
                .. Samples(days)
                    .Select(sample => new LogStep(
                        sample.RoomC!.Value,
                        double.NaN,
                        sample.OutdoorC,
                        sample.HeatKw,
                        sample.SolarKw
                    )),
            ]
        );
}
