using Hems.Drivers;
using Hems.Drivers.Profiles;
using Hems.Model.Heating;
using NodaTime;

namespace Hems.Controller.Tests.Contract;

public sealed class WearPacingTests
{
    [Theory]
    [InlineData("sungrow-sh", Intent.BatteryCharge, 3, 2.9, 1, 2.5)]
    [InlineData("sungrow-sh", Intent.BatteryCharge, 3, 2.97, 1, 3)]
    [InlineData("sungrow-sh", Intent.BatteryCharge, 3, 0.2, 1, 0.2)]
    [InlineData("sungrow-sh", Intent.BatteryCharge, 3, 4.2, 79, 3)]
    [InlineData("sungrow-sh", Intent.BatteryCharge, 3, 4.2, 80, 4)]
    [InlineData("sungrow-sh", Intent.BatteryCharge, 3, 5.1, 1, 5)]
    [InlineData("kostal-plenticore", Intent.BatteryCharge, 3, 3.01, 1, 3.01)]
    [InlineData("stiebel-isg", Intent.SpaceHeat, 35, 36, 1, 35)]
    [InlineData("stiebel-isg", Intent.SpaceHeat, 35, 36.6, 1, 37)]
    [InlineData("stiebel-isg", Intent.SpaceHeat, 35, 32, 1, 35)]
    [InlineData("stiebel-isg", Intent.SpaceHeat, 35, 32, 80, 32)]
    [InlineData("stiebel-isg", Intent.SpaceCool, 18, 18.1, 1, 19)]
    [InlineData("stiebel-isg", Intent.SpaceCool, 17.2, 16, 1, 18)]
    public void A_wearing_value_follows_at_once_only_to_the_safe_side(
        string profile,
        Intent intent,
        double first,
        double wanted,
        int minutesLater,
        double sent
    )
    {
        var pacing = new WearPacing(ProfileFile.BuiltIn(profile), HeatPumpControl.FlowTemperature);
        var start = Instant.FromUtc(2026, 3, 1, 11, 0);
        pacing.Apply([(intent, first)], start);

        var next = pacing.Apply([(intent, wanted)], start + Duration.FromMinutes(minutesLater));

        Assert.Equal(sent, Assert.Single(next).Value, 6);
    }
}
