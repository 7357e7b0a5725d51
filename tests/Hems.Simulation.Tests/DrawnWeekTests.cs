using Hems.Simulation.Tests.Faults;

namespace Hems.Simulation.Tests;

/// <summary>The first weeks of <c>scripts/fault-search</c>.</summary>
public sealed class DrawnWeekTests
{
    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(1, 36)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_drawn_week_keeps_the_promise_within_its_stated_limits(int seed)
    {
        var week = FaultWeek.Draw(seed);

        var result = Comparison.Of(week);

        Assert.False(result.IsSilent, $"No alarm: {week}");
        Assert.True(
            result.ColderK <= Comparison.PromiseK || (!week.IsPlain && result.Alarms.Count > 0),
            $"{result.ColderK:0.00} K colder at {result.ColdestAt}: {week}"
        );
    }
}
