using Hems.Configuration;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Runtime.Residents;
using NodaTime;

namespace Hems.Controller.Tests.Residents;

public sealed class WishEffectTests
{
    private static readonly Site House = SiteFile.Load(Cli.FamilyHouse).Site;
    private static readonly Instant Now = Instant.FromUtc(2025, 1, 6, 12, 0);
    private static readonly Wishes Boost = new() { BoostUntil = Now + Duration.FromHours(2) };

    [Fact]
    public void A_boost_is_overruled_by_a_hot_tank_a_block_and_a_mode_without_plans()
    {
        HomeState Tank(double tankC) => new() { Time = Now, Zones = [default], TankC = tankC };
        ControlCycle Cycle(ControlMode mode, Reason reason) => new(mode, reason, Command.HandsOff);
        GridSignal block = new("a", SignalKind.Block, Now, Now + Duration.FromHours(1));
        WishEffects[] cases =
        [
            new(House, Boost, Now) { State = Tank(45) },
            new(House, Boost, Now) { State = Tank(House.HotWater!.MaxC) },
            new(House, Boost, Now) { Signals = [block] },
            new(House, Boost, Now) { Cycle = Cycle(ControlMode.Observe, Reason.Plan) },
            new(House, Boost, Now) { Cycle = Cycle(ControlMode.Fallback, Reason.NoPlan) },

            // The last cycle is from before the pause was ended.
            new(House, Boost, Now) { Cycle = Cycle(ControlMode.Fallback, Reason.Paused) },
        ];
        var topic = WishTopic.Of(House).Single(topic => topic.Path == "hot-water/boost");

        Assert.Equal(
            [null, "tank-hot", "operator-block", "observe", "fallback", null],
            cases.Select(effects => effects.Of(topic).OverruledBy?.Code)
        );
    }

    [Theory]
    [InlineData("family-house", "Family house", "Einfamilienhaus")]
    [InlineData("flat-12", "Flat 12", "Wohnung 12")]
    [InlineData("upper_floor", "Upper floor", "Upper floor")]
    [InlineData("--", "--", "--")]
    public void Without_a_label_an_id_is_written_as_words(string id, string english, string german) =>
        Assert.Equal(new Words(english, german), Labels.Of(null, id));

    [Fact]
    public void A_label_is_one_line_of_limited_length()
    {
        var site = SiteFile.Load(Cli.FamilyHouse, ["zones.0.label=\"  Gute \\n Stube \"", "site.label=\"\""]).Site;

        Assert.Equal(("Gute Stube", "Family house"), (site.Zones[0].Label.German, site.Label.English));
        Cli.Run("check", "--site", Cli.FamilyHouse, "--set", $"site.label={new string('a', 61)}")
            .AssertRefused("up to 60 characters");
    }
}
