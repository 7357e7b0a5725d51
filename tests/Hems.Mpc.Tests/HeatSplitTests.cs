using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Mpc.Estimation;

namespace Hems.Mpc.Tests;

public sealed class HeatSplitTests
{
    [Theory]
    [InlineData(24, 30, 46.0, false)]
    [InlineData(24, 52, 46.0, true)]
    [InlineData(24, 52, null, true)]
    [InlineData(47, 51, 46.0, false)]
    [InlineData(47, 59, 54.0, true)]
    public void One_meter_counts_for_the_tank_when_the_flow_leaps(
        double radiatorsC,
        double flowC,
        double? tankC,
        bool toTank
    )
    {
        var house = ExampleSites.FamilyHouse;
        var site = house with
        {
            Zones = [ExampleSites.WithRadiators(house.Zones[0])],
            HeatPump = house.HeatPump with { Control = HeatPumpControl.SgReady },
        };
        var before = new Setup { Site = site, SlabC = radiatorsC }
            .Request
            .State;
        var readings = new Readings(Day.At(0.1))
        {
            ThermalKw = 6,
            FlowC = flowC,
            TankC = tankC,
        };

        var heat = HeatSplit.Of(site, readings, HeatPumpCommand.HandsOff, before, outdoorC: -8);

        Assert.Equal(toTank ? (0, 6) : (6, 0), (heat.HeatKw, heat.HotWaterKw));
    }
}
