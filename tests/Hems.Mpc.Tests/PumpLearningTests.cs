using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Mpc.Learning;

namespace Hems.Mpc.Tests;

public sealed class PumpLearningTests
{
    private static readonly HeatPump Configured = ExampleSites.FamilyHouse.HeatPump;

    [Fact]
    public void The_fixed_draw_the_standby_and_frost_are_found()
    {
        var pump = PumpLearning.Improve(Configured, Configured, Samples(leastKw: 2.5));

        Assert.Equal(0.5, pump.RunningKw, 0.05);
        Assert.Equal(0.03, pump.StandbyKw, 1e-9);

        // Frost and lift rise together, so the prior of no frost keeps a say.
        Assert.Equal(0.15, pump.FrostShare, 0.05);
        Assert.Equal(ElectricKw(4, -3, 33), pump.ElectricKw(4, -3, 33), 0.03);
    }

    [Fact]
    public void A_fixed_draw_outlasts_weeks_at_full_load()
    {
        var learnt = PumpLearning.Improve(Configured, Configured, Samples(leastKw: 2.5));

        var later = PumpLearning.Improve(learnt, Configured, Samples(leastKw: 8.5, thirst: 1.15));

        Assert.NotEqual(learnt.Rated.Cop, later.Rated.Cop);
        Assert.Equal(learnt.RunningKw, later.RunningKw);
    }

    [Fact]
    public void A_fixed_draw_that_is_given_stays()
    {
        var given = Configured with { RunningKw = 0.1, RunningIsGiven = true };

        Assert.Equal(0.1, PumpLearning.Improve(given, given, Samples(leastKw: 2.5)).RunningKw);
    }

    [Fact]
    public void Orders_that_are_not_met_tell_the_capacity_by_the_weather()
    {
        static double CapacityKw(double outdoorC) => 11 + (0.35 * outdoorC);
        var samples = Samples(leastKw: 3)
            .Select(sample =>
                sample is { OutputKw: > 7, OutputC: { } flowC }
                    ? sample with
                    {
                        FullOrderKw = 20,
                        OutputKw = CapacityKw(sample.OutdoorC),
                        ElectricKw = ElectricKw(CapacityKw(sample.OutdoorC), sample.OutdoorC, flowC),
                    }
                    : sample
            );

        var pump = PumpLearning.Improve(Configured, Configured, [.. samples]);

        Assert.All([-6.0, 8], outdoorC => Assert.Equal(CapacityKw(outdoorC), pump.MostHeatKw(outdoorC), 0.2));
    }

    [Fact]
    public void Runs_at_part_load_tell_no_capacity() =>
        Assert.Null(
            PumpLearning
                .Improve(Configured, Configured, [.. Samples(leastKw: 2.5).Where(sample => sample.OutputKw < 6)])
                .Capacity
        );

    [Fact]
    public void A_leap_of_the_flow_marks_the_heat_for_the_tank()
    {
        var (heatKw, flowC) = (Enumerable.Repeat(3.0, 24).ToArray(), Enumerable.Repeat(32.0, 24).ToArray());

        // One whole hour for the tank, and half an hour at 7 kW.
        (heatKw[5], flowC[5]) = (7, 50);
        (heatKw[15], flowC[15]) = (5, 40);

        var tankKw = HotWaterShare.Of(heatKw, flowC, hours: 1).Zip(heatKw, (share, kw) => share * kw).ToList();

        Assert.Equal(7, tankKw[5], 1e-9);
        Assert.Equal(3.5, tankKw[15], 0.3);
        Assert.Equal(2, tankKw.Count(kw => kw > 0));
    }

    /// <summary>Half of Carnot's COP, 15 % more from 1 °C downwards, and 0.5 kW for fan and pump.</summary>
    private static double ElectricKw(double heatKw, double outdoorC, double flowC) =>
        0.5
        + (heatKw * 2 * (flowC - outdoorC) / (flowC + 273.15) * (1 + (0.15 * Math.Clamp((5 - outdoorC) / 4, 0, 1))));

    /// <summary>Ten days of quarter hours, with a rest in the last four hours of each.</summary>
    private static List<HouseSample> Samples(double leastKw, double thirst = 1)
    {
        var random = new Random(1);
        return
        [
            .. Enumerable
                .Range(0, 960)
                .Select(step =>
                {
                    var (runs, outdoorC) = (step % 96 < 80, 2 + (9 * Math.Sin(step / 50.0)));
                    var heatKw = runs ? double.Lerp(leastKw, 9, random.NextDouble()) : 0;
                    var flowC = 27 + heatKw + (4 * random.NextDouble());
                    var noise = 1 + (0.06 * (random.NextDouble() - 0.5));
                    return new HouseSample(Day.At(step / 4.0), MadeUpHouse.Step, outdoorC, 0, heatKw)
                    {
                        OutputKw = heatKw,
                        OutputC = runs ? flowC : null,
                        ElectricKw = runs ? thirst * noise * ElectricKw(heatKw, outdoorC, flowC) : 0.03,
                        RunningShare = runs ? 1 : 0,
                    };
                }),
        ];
    }
}
