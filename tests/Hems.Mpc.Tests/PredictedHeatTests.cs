using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Safety;

namespace Hems.Mpc.Tests;

public sealed class PredictedHeatTests
{
    [Theory]
    [InlineData(HeatPumpControl.Power, 20.9, true)]
    [InlineData(HeatPumpControl.SgReady, 20.9, false)]
    [InlineData(HeatPumpControl.Offset, 20.9, false)]
    [InlineData(HeatPumpControl.SgReady, 20.5, true)]
    public void Heat_that_was_only_predicted_is_missed_once_the_room_is_cold(
        HeatPumpControl control,
        double roomC,
        bool isMissing
    )
    {
        var situation = SituationOf(control, new Setup { RoomC = roomC });

        Assert.Equal(isMissing, IsMissed(situation.Running(3, 0, 3), situation));
    }

    [Theory]
    [InlineData(10, false)]
    [InlineData(0, true)]
    public void A_predicted_run_for_the_tank_is_missed_once_its_top_is_spent(double slackK, bool isMissing)
    {
        var situation = SituationOf(HeatPumpControl.SgReady, new Setup { TankC = 42 }, slackK);

        Assert.Equal(isMissing, IsMissed(situation.Running(0, 5, 3), situation));
    }

    private static Situation SituationOf(HeatPumpControl control, Setup home, double tankSlackK = 0) =>
        new(
            home.Site with { HeatPump = home.Site.HeatPump with { Control = control } },
            home.Request.State with { TankSlackK = tankSlackK },
            Wishes.None,
            []
        );

    private static bool IsMissed(HeatPumpCommand command, Situation situation)
    {
        var watch = new DeliveryWatch(9.3);
        watch.Order(command, situation, roomIsCold: false, mostKw: 9.3);
        for (var hour = 0; hour < 3; hour++)
        {
            watch.Observe(1, new(0, 0, true));
        }

        return watch.IsMissing;
    }
}
