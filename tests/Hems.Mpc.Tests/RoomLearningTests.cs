using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Mpc.Learning;

namespace Hems.Mpc.Tests;

public sealed class RoomLearningTests
{
    private static readonly Site House = ExampleSites.FamilyHouse;

    [Fact]
    public void Light_air_and_the_evening_s_gains_are_found()
    {
        var zone = Learn(House, AirAndMass(days: 21)).Zones[0];

        double PatternW(double hour) => zone.Detail!.GainPatternW.At(DailyPattern.WavesAt(Day.At(hour)));
        Assert.Equal(150, zone.LossWPerK, 10.0);
        Assert.Equal(1, zone.AirCapacityKwhPerK, 0.4);
        Assert.Equal(9, zone.RoomCapacityKwhPerK, 2.0);
        Assert.Equal(600, PatternW(19) - PatternW(7), 200.0);
    }

    [Fact]
    public void Each_zone_of_a_block_is_learnt_beside_its_warmer_neighbour()
    {
        // Both are said to lose 150 W/K. The wall passes 60 W/K, and is known.
        var site = House with
        {
            Zones = [House.Zones[0], House.Zones[0] with { Name = "next" }],
            Walls = [new Wall(0, 1, 60)],
        };

        var zones = Learn(site, TwoFlats(days: 21)).Zones;

        Assert.Equal(100, zones[0].LossWPerK, 10.0);
        Assert.Equal(220, zones[1].LossWPerK, 15.0);
    }

    [Fact]
    public void Five_lively_days_tell_the_share_of_the_sun()
    {
        var truth = House.Zones[0];

        var fit = LogStudy.Of(new MadeUpHouse(truth).Log(5), truth with { SolarFactor = 0.5 }, endsSteps: true).Fit;

        Assert.Contains(ZoneParameter.Solar, fit.Deviations.Keys);
        Assert.Equal(1, fit.Zone.SolarFactor, 0.2);
    }

    private static Site Learn(Site site, IEnumerable<HouseSample> samples)
    {
        var learner = new Learner(LearntModel.Unlearnt(site));
        foreach (var sample in samples)
        {
            learner.Add(sample);
            _ = learner.IsDue && learner.Refit();
        }

        return learner.Model.Site;
    }

    private static double OutdoorC(int step) => 2 + (5 * Math.Sin(step / 130.0)) + (3 * Day.Light(step / 4 % 24));

    /// <summary>
    /// Air of 1 kWh/K on a mass of 8, by Euler's method, under a thermostat whose setpoint changes at odd times.
    /// </summary>
    private static IEnumerable<HouseSample> AirAndMass(int days)
    {
        var (airC, massC, slabC) = (21.0, 21.0, 23.0);
        for (var step = 0; step < 96 * days; step++)
        {
            var sunKw = 2 * Day.Light(step / 4 % 24) * (step / 96 % 3) / 2;
            var peopleKw = 0.4 + (0.3 * Math.Cos(Math.Tau * ((step / 4.0) - 19) / 24));
            var heatKw = airC < 20.5 + (step / 37 % 2 * 1.5) ? 6 : 0;
            for (var minute = 0; minute < 15; minute++)
            {
                var (floorKw, massKw) = (0.91 * (slabC - airC), 0.8 * (massC - airC));
                airC += (floorKw + massKw + sunKw + peopleKw - (0.15 * (airC - OutdoorC(step)))) / 60;
                massC -= massKw / 60 / 8;
                slabC += (heatKw - floorKw) / 60 / 4.7;
            }

            yield return new(Day.At(step / 4.0), MadeUpHouse.Step, OutdoorC(step), sunKw, heatKw)
            {
                RoomC = Math.Round(airC, 1),
            };
        }
    }

    private static IEnumerable<HouseSample> TwoFlats(int days)
    {
        double[] lossKwPerK = [0.1, 0.22];
        double[] roomsC = [19, 24];
        double[] slabsC = [20, 29];
        for (var step = 0; step < 96 * days; step++)
        {
            double[] heatKw = [roomsC[0] < 18.5 + (step / 41 % 2) ? 4 : 0, roomsC[1] < 23.5 + (step / 29 % 2) ? 9 : 0];
            for (var minute = 0; minute < 15; minute++)
            {
                double[] wallKw = [0.06 * (roomsC[1] - roomsC[0]), 0.06 * (roomsC[0] - roomsC[1])];
                for (var i = 0; i < 2; i++)
                {
                    var floorKw = 0.91 * (slabsC[i] - roomsC[i]);
                    roomsC[i] += (floorKw + wallKw[i] + 0.4 - (lossKwPerK[i] * (roomsC[i] - OutdoorC(step)))) / 60 / 9;
                    slabsC[i] += (heatKw[i] - floorKw) / 60 / 4.7;
                }
            }

            yield return new(Day.At(step / 4.0), MadeUpHouse.Step, OutdoorC(step), 0, heatKw[0])
            {
                RoomC = Math.Round(roomsC[0], 1),
                OtherZones = [new ZoneSample(0, heatKw[1], Math.Round(roomsC[1], 1), null)],
            };
        }
    }
}
