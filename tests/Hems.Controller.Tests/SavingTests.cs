using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Runtime.Residents;
using Hems.Storage.History;

namespace Hems.Controller.Tests;

/// <summary>What residents are told, against sums done by hand.</summary>
public sealed class SavingTests
{
    private static readonly Site House = ExampleSites.FamilyHouse with { Battery = null };

    [Fact]
    public void Moving_a_heat_pump_to_the_cheap_half_of_a_day_saves_the_difference_on_half_its_power()
    {
        // A curve would take 6 kWh at 0.20 and 6 kWh at 0.40.
        var hours = Enumerable.Range(0, 24).Select(hour => Hour(hour, heatPumpKwh: hour < 12 ? 1 : 0, steered: 1));

        Assert.Equal(6 * 0.20, CurveSaving.Of(House, hours)!.Value, 1e-9);
    }

    [Fact]
    public void A_day_that_runs_like_a_curve_saves_nothing_and_one_without_control_is_left_out()
    {
        Assert.Equal(
            0,
            CurveSaving.Of(House, Enumerable.Range(0, 24).Select(hour => Hour(hour, 0.5, steered: 1)))!.Value,
            1e-9
        );
        Assert.Null(CurveSaving.Of(House, Enumerable.Range(0, 24).Select(hour => Hour(hour, 0.5, steered: 0))));
    }

    [Fact]
    public void The_sentence_names_the_price_that_is_avoided()
    {
        var steps = Enumerable
            .Range(12, 12)
            .Select(hour => new Step
            {
                Time = Day.At(hour),
                Minutes = 60,
                OutdoorC = 3,
                Zones = [new(21.5, 24, 3, 0) { LowC = 21 }],
                ImportPrice = hour == 18 ? 0.42 : 0.30,
            });
        var cycle = new ControlCycle(
            ControlMode.Mpc,
            Reason.Plan,
            Command.HandsOff with
            {
                HeatPump = new(SgReady.Normal) { HeatKw = 3 },
            }
        );

        Assert.Equal(
            new Words(
                "Warming the floor now: power costs 12 ct less than this evening.",
                "Der Boden wird jetzt erwärmt: Strom kostet 12 ct weniger als heute Abend."
            ),
            new Explanation(House, Objective.Cost, Day.At(12)).Of(
                cycle,
                new Plan { Status = PlanStatus.Optimal, Steps = [.. steps] }
            )
        );
    }

    private static HistoryRow Hour(int hour, double heatPumpKwh, double steered) =>
        new HistoryRow(Day.At(hour)).Add(60, figure => figure switch
            {
                Figure.OutdoorC => 0,
                Figure.SetpointC => 21,
                Figure.Steered => steered,
                Figure.HeatPumpKwh => heatPumpKwh,
                Figure.ImportKwh => 0.3 + heatPumpKwh,
                Figure.ImportPrice => hour < 12 ? 0.20 : 0.40,
                Figure.ExportPrice => 0.08,
                _ => null,
            });
}
