using Hems.Model.Buildings;
using Hems.Model.Sites;
using Hems.Mpc.Learning;

namespace Hems.Mpc.Tests;

public sealed class LearningTests
{
    private static readonly Site Site = ExampleSites.FamilyHouse;
    private static readonly Zone Truth = Site.Zones[0];
    private static readonly Zone Wrong = Truth with
    {
        LossWPerK = 300,
        RoomCapacityKwhPerK = 4.5,
        SlabCapacityKwhPerK = 9.4,
        SolarFactor = 0.5,
    };

    [Fact]
    public void A_fit_finds_the_figures_through_gaps_and_glitches()
    {
        var log = new MadeUpHouse(Truth).Log(28);
        Array.Fill(log.Steps, LogStep.Unknown, 700, 150);
        for (var i = 3; i < log.Steps.Length; i += 100)
        {
            log.Steps[i] = log.Steps[i] with { RoomC = 0 };
        }

        var study = LogStudy.Of(log, Wrong, endsSteps: false);

        Assert.All(ZoneParameter.All, each =>
            Assert.Equal(1, each.Of(study.Fit.Zone) / each.Of(Truth), each == ZoneParameter.Loss ? 0.03 : 0.15)
        );
        Assert.InRange(study.Errors[^1].ModelK!.Value, 0, 0.1);
        Assert.False(study.HasLightSlab);
    }

    [Fact]
    public void Radiators_show_as_a_light_slab_without_any_prior()
    {
        var radiators = Truth with { SlabCapacityKwhPerK = 0.2, SlabToRoomWPerK = 700, InternalGainW = 0 };

        var study = LogStudy.Of(new MadeUpHouse(radiators).Log(21), null, endsSteps: true);

        Assert.True(study.HasLightSlab);
        Assert.Equal(150, study.Fit.Zone.LossWPerK, 7.0);
    }

    [Fact]
    public void A_summer_tells_nothing()
    {
        var fit = LogStudy.Of(new MadeUpHouse(Truth) { MeanOutdoorC = 21 }.Log(21), Wrong, endsSteps: true).Fit;

        Assert.Equal((ZoneFit.Obstacle.NoHeating, Wrong), (fit.Lacks, fit.Zone));
    }

    [Fact]
    public void One_steady_state_tells_the_loss_and_no_capacity()
    {
        var steady = new ZoneLog(
            Day.Start,
            MadeUpHouse.Step,
            [.. Enumerable.Repeat(new LogStep(21, double.NaN, 1, 2.6, 0), 96 * 21)]
        );

        var fit = LogStudy.Of(steady, Wrong, endsSteps: true).Fit;

        Assert.Equal([ZoneParameter.Loss], fit.Deviations.Keys);
        Assert.Equal((2600 + 400) / 20.0, fit.Zone.LossWPerK, 1.0);
    }

    [Theory]
    [InlineData(14, true)]
    [InlineData(14, false)]
    [InlineData(30, true)]
    public void A_week_of_an_open_window_or_a_stuck_sensor_does_not_spoil_the_model(int from, bool window)
    {
        var house = window
            ? new MadeUpHouse(Truth) { OpenWindow = from..(from + 7) }
            : new MadeUpHouse(Truth) { StuckSensor = from..(from + 7) };

        var models = Learn(Site with { Zones = [Wrong] }, house, from + 21);

        Assert.All(models.Skip(96 * 14).Select(model => model.Site.Zones[0]).Distinct(), zone =>
        {
            Assert.Equal(150, zone.LossWPerK, 10.0);
            Assert.Equal(13.7, zone.RoomCapacityKwhPerK + zone.SlabCapacityKwhPerK, 2.0);
        });
    }

    [Fact]
    public void A_right_model_is_left_alone_and_an_absurd_one_is_not_adopted()
    {
        Assert.Same(Site, Learn(Site, new MadeUpHouse(Truth), 20)[^1].Site);
        Assert.Null(
            Learn(Site, new MadeUpHouse(Truth with { LossWPerK = 900, SlabToRoomWPerK = 5000 }), 20)[^1].ZoneSince
        );
    }

    [Fact]
    public void The_COP_follows_the_meters()
    {
        var pump = Learn(Site, new MadeUpHouse(Truth) { Thirst = 1.25 }, 10)[^1].Site.HeatPump;

        Assert.Equal(Site.HeatPump.Cop(-5, 35) / 1.25, pump.Cop(-5, 35), 0.02);
    }

    private static List<LearntModel> Learn(Site site, MadeUpHouse house, int days)
    {
        var learner = new Learner(LearntModel.Unlearnt(site));
        return
        [
            .. house
                .Samples(days)
                .Select(sample =>
                {
                    learner.Add(sample);
                    _ = learner.IsDue && learner.Refit();
                    return learner.Model;
                }),
        ];
    }
}
