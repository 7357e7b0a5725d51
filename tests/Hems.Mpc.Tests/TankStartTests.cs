using Hems.Model.Control;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Estimation;
using Hems.Mpc.Estimation.Unit;
using Hems.Mpc.Guards;

namespace Hems.Mpc.Tests;

public sealed class TankStartTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(8)]
    public void No_planned_run_starts_within_the_hysteresis_even_on_free_power(double hysteresisK)
    {
        var request = new Setup { TankC = 59, Import = hour => hour < 12 ? -0.05 : 0.4 }.Request;

        var steps = Setup.Steps(request with { State = request.State with { Thermostat = new(hysteresisK, 59) } });

        var starts = steps.Zip(steps.Skip(1)).Where(pair => pair is { First.HotWaterKw: 0, Second.HotWaterKw: > 0 });
        Assert.Equal(0, steps[0].HotWaterKw);
        Assert.NotEmpty(starts);

        // The draw of the run's own step counts, since the unit starts as soon as that has cooled the tank.
        var tank = request.Site.HotWater!;
        Assert.All(
            starts,
            pair =>
                Assert.InRange(
                    tank.Advance(pair.First.TankC!.Value, -pair.Second.HotWaterDrawKw, pair.Second.Hours),
                    0,
                    60.5 - hysteresisK
                )
        );
    }

    [Theory]
    [InlineData(45, 4, 52)]
    [InlineData(50, 4, 55.5)]
    [InlineData(56, 0, 42)]
    public void A_run_is_asked_for_with_a_setpoint_that_starts_it_or_not_at_all(
        double sensorC,
        double kw,
        double setpointC
    )
    {
        var request = new Setup { TankC = sensorC }.Request;
        var situation = new Situation(
            request.Site,
            request.State with
            {
                Thermostat = new(5, sensorC),
            },
            Wishes.None,
            []
        );
        var wanted = new Decision(situation.Running(3, 4, 0) with { TankC = 52 }, Reason.Plan);

        var command = TankStart.Apply(wanted, situation, 0).Command;

        Assert.Equal((3, kw, setpointC), (command.HeatKw, command.HotWaterKw, command.TankC));
    }

    [Theory]
    [InlineData(55, 0, 5.5)]
    [InlineData(55, 4, 2)]
    [InlineData(40, 0, 2)]
    public void A_refusal_near_the_setpoint_teaches_the_hysteresis(double sensorC, double gotKw, double hysteresisK)
    {
        var watch = new HysteresisWatch();
        var asked = new HeatPumpCommand(SgReady.Normal) { HotWaterKw = 4, TankC = 60 };

        for (var minute = 0; minute < 30; minute++)
        {
            watch.Observe(1.0 / 60, asked, new HeatSplit(0, gotKw, true), sensorC);
        }

        Assert.Equal(hysteresisK, watch.At(sensorC).HysteresisK, 0.01);
    }
}
