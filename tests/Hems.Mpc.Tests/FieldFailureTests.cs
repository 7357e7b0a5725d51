using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Mpc.Planning;

namespace Hems.Mpc.Tests;

/// <summary>Situations in which other controllers have planned wrongly.</summary>
public sealed class FieldFailureTests
{
    private static readonly Site House = ExampleSites.FamilyHouse;
    private static readonly Setup Summer = new()
    {
        OutdoorC = 20,
        RoomC = 22,
        SlabC = 22,
        PvKw = hour => 6 * Day.Light(hour),
    };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void When_export_costs_money_it_stores_and_uses_and_then_curtails_if_it_can(bool canCurtail)
    {
        var setup = Summer with
        {
            Site = House with { Grid = House.Grid with { CanCurtail = canCurtail } },
            Export = _ => -0.06,
        };
        var steps = setup.Steps().During(0, 24).ToList();

        Assert.Contains(steps, step => step.Soc > 0.6);
        Assert.Equal(canCurtail, steps.Kwh(step => step.CurtailedKw) > 5);
        Assert.Equal(canCurtail, steps.Kwh(step => Math.Max(0, -step.GridKw)) < 0.01);
        Assert.Equal(canCurtail ? 0 : null, new Planner().Plan(setup.Request).Command.ExportLimitKw);
    }

    [Fact]
    public void It_keeps_room_in_the_battery_for_negative_prices_at_noon()
    {
        var setup = Summer with
        {
            PvKw = hour => hour is >= 6 and < 11 ? 4 : 0.4,
            Import = hour => hour is 12 or 13 ? -0.10 : 0.30,
        };
        var steps = setup.Steps();

        Assert.InRange(steps.During(11, 12).Single().Soc!.Value, 0, 0.1);
        Assert.InRange(steps.During(13, 14).Single().Soc!.Value, 0.95, 1.001);
        Assert.Equal(
            BatteryMode.LimitCharge,
            new Planner().Plan((setup with { Now = Day.At(9) }).Request).Command.Battery.Mode
        );
    }

    [Fact]
    public void A_full_battery_does_not_burn_power_by_charging_and_discharging_at_once()
    {
        var battery = House.Battery! with { WearPerKwh = 0 };
        var soc = 1.0;
        foreach (
            var step in new Setup
            {
                Site = House with { Battery = battery },
                Soc = 1,
                Import = _ => -0.20,
            }.Steps()
        )
        {
            var kw = step.BatteryKw - 0.01;
            Assert.Equal(soc + ((kw > 0 ? kw * 0.95 : kw / 0.95) * step.Hours / 8), soc = step.Soc!.Value, 1e-3);
        }
    }

    [Fact]
    public void Export_that_pays_more_than_import_costs_earns_nothing_without_PV()
    {
        var setup = new Setup { Site = House with { Battery = null }, Import = _ => 0.10 };
        var (usual, inverted) = (
            new Planner().Plan(setup.Request),
            new Planner().Plan((setup with { Export = _ => 0.40 }).Request)
        );

        Assert.Equal(usual.Objective!.Value, inverted.Objective!.Value, 1e-4);
    }

    [Fact]
    public void A_cheap_hour_of_import_does_not_make_it_export_what_the_night_will_need()
    {
        var steps = (
            Summer with
            {
                PvKw = hour => 2 * Day.Light(hour),
                Now = Day.At(16),
                Import = hour => hour == 13 ? 0.07 : 0.30,
            }
        ).Steps();

        // The horizon ends at 16:00. Until the sun is back, the home will use 0.4 kW for 12 hours.
        Assert.InRange(steps[^1].Soc!.Value * 8, 4.8 / 0.95, 8.01);
    }

    [Fact]
    public void From_outside_every_limit_it_steers_back()
    {
        var site = House with { Battery = House.Battery! with { MinSoc = 0.15 } };
        var steps = new Setup
        {
            Site = site,
            RoomC = 18,
            SlabC = 18,
            TankC = 70,
            Soc = 0.14,
        }.Steps();

        Assert.Equal(9.3, steps[0].HeatKw, 0.01);
        Assert.Equal(0, steps.During(0, 7).Kwh(step => step.HotWaterKw));
        Assert.All(
            steps.During(20, 48),
            step => Assert.True(step is { Zones: [{ RoomC: > 20.8 }], TankC: <= 60.01, Soc: > 0.149 })
        );
    }

    [Fact]
    public void A_used_planner_gives_the_plan_of_a_new_one()
    {
        var (planner, request) = (new Planner(), Summer.Request);
        planner.Plan(new Setup { Soc = 1, RoomC = 17 }.Request);

        Assert.Equal(new Planner().Plan(request).Objective, planner.Plan(request).Objective);
    }

    [Fact]
    public void Verification_refuses_a_charge_that_the_power_cannot_explain()
    {
        var steps = Summer.Steps().ToList();
        steps[5] = steps[5] with { Soc = steps[5].Soc + 0.1 };

        Assert.Contains(
            "charge does not follow",
            Verification.OfBattery(Summer.Site.Battery!, Summer.Request, steps),
            StringComparison.Ordinal
        );
    }
}
