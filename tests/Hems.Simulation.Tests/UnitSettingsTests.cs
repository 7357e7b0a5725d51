using Hems.Forecast;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Simulation.Plants;
using Hems.Simulation.Results;
using NodaTime;

namespace Hems.Simulation.Tests;

/// <summary>The simulated unit behind a device, and the state that a trace shows of it.</summary>
public sealed class UnitSettingsTests
{
    private static readonly Site House = ExampleSites.FamilyHouse;
    private static readonly HeatPumpCommand Rest = new(SgReady.Normal) { HeatKw = 0, ElectricKw = 0 };
    private static readonly HeatPumpCommand Heat = new(SgReady.Normal) { FlowC = 32, ElectricKw = 1 };

    [Fact]
    public void A_stop_waits_for_the_least_run_and_a_start_for_the_least_rest()
    {
        var unit = new UnitController(House, Day.Start) { TakesSettings = true };
        var (run, rest) = ((int)House.HeatPump.MinimumRun.TotalMinutes, (int)House.HeatPump.MinimumRest.TotalMinutes);

        var off = Enumerable
            .Range(0, 60)
            .Where(minute => Decide(unit, minute == 0 || minute > run ? Heat : Rest, minute) == Duty.Off);

        Assert.Equal(Enumerable.Range(run, rest), off);
    }

    [Fact]
    public void A_block_stops_it_at_once()
    {
        var unit = new UnitController(House, Day.Start) { TakesSettings = true };

        Assert.Equal((Duty.Space, Duty.Off), (Decide(unit, Heat, 0), Decide(unit, new(SgReady.Blocked), 1)));
    }

    [Theory]
    [InlineData(HeatPumpControl.Power, 55, 52.5, true)]
    [InlineData(HeatPumpControl.Power, 55, 53.5, false)]
    [InlineData(HeatPumpControl.Power, 70, 59, false)]
    [InlineData(HeatPumpControl.Offset, 55, 49, true)]
    [InlineData(HeatPumpControl.Offset, 45, 42, false)]
    public void A_tank_setpoint_counts_by_itself_with_a_hysteresis_and_up_to_the_highest(
        HeatPumpControl control,
        double setpointC,
        double tankC,
        bool heats
    )
    {
        var site = House with { HeatPump = House.HeatPump with { Control = control } };
        var unit = new UnitController(site, Day.Start) { TakesSettings = true };

        var duty = Decide(unit, new HeatPumpCommand(SgReady.Normal) { TankC = setpointC }, 0, tankC);

        Assert.Equal(heats, duty == Duty.HotWater);
    }

    [Fact]
    public void A_step_has_the_state_of_most_of_its_minutes()
    {
        var scenario = Scenarios.March(1);
        var conditions = new Conditions(House, scenario.Recording, scenario.Period);
        var plant = ClosedLoop.PlantOf(scenario, conditions);
        var ledger = new Ledger(House, conditions, plant.Cycle);

        var steps = Enumerable
            .Range(0, 30)
            .Select(minute =>
                Command.HandsOff with
                {
                    HeatPump = new(minute is >= 5 and < 20 ? SgReady.Raised : SgReady.Normal),
                }
            )
            .Select(command => ledger.Add(plant.Advance(command), command))
            .OfType<TraceStep>();

        Assert.Equal([SgReady.Raised, SgReady.Normal], steps.Select(step => step.Step.SgReady));
    }

    private static Duty Decide(UnitController unit, HeatPumpCommand command, int minute, double tankC = 55)
    {
        var own = new Settings(Circuit.Of(House, cools: false), [true], OwnFlowC: null);
        var sensors = new UnitSensors(Day.Start + Duration.FromMinutes(minute), 24, 1, tankC, 0);
        return unit.Decide(command, own, sensors, 1.0 / 60).Duty;
    }
}
