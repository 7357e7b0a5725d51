using Hems.Model.Control;
using Hems.Mpc.Guards;
using NodaTime;

namespace Hems.Mpc.Tests;

public sealed class SignalRulesTests
{
    private IReadOnlyList<GridSignal> signals = [];

    [Theory]
    [InlineData(1, 3, null)]
    [InlineData(1, 3.1, "2 hours at most")]
    [InlineData(3, 1, "not after its start")]
    [InlineData(-3, -2, "in the past")]
    [InlineData(9000, 9001, "31 days")]
    public void Judges_a_single_block(double from, double to, string? refusal) =>
        Assert.Matches(refusal ?? "^$", Block("a", from, to) ?? "");

    [Fact]
    public void Refuses_a_fourth_block_in_a_day_but_takes_a_repeat_of_the_third()
    {
        Assert.All(
            [Block("a", 1, 2), Block("b", 4, 5), Block("c", 7, 8), Block("c", 7, 8), Block("e", 25, 26)],
            Assert.Null
        );
        Assert.Contains("3 blocks", Block("d", 10, 11), StringComparison.Ordinal);
    }

    [Fact]
    public void A_block_cannot_be_stretched_by_chaining_or_by_reusing_its_id()
    {
        Block("a", 0, 2);

        Assert.NotNull(Block("b", 2, 3));
        Assert.NotNull(Block("a", 1.5, 3.5, now: 1.5));
        Assert.Equal(Day.At(2), signals.Single().End);
    }

    [Fact]
    public void Blocks_count_over_any_24_hours_and_not_by_the_calendar()
    {
        Assert.All([Block("a", 15, 17), Block("b", 18, 20), Block("c", 21, 23)], Assert.Null);

        Assert.Contains("within 24 hours", Block("d", 24, 26), StringComparison.Ordinal);
        Assert.Contains("within 24 hours", Block("e", 1, 2), StringComparison.Ordinal);
        Assert.Null(Block("f", 39, 41));
    }

    [Theory]
    [InlineData(2, 10, false)]
    [InlineData(2, 59, false)]
    [InlineData(2, 60, true)]
    [InlineData(0.5, 29, false)]
    [InlineData(0.5, 30, true)]
    public void A_break_is_an_hour_or_as_long_as_the_block_before_it(double hours, int breakMinutes, bool accepted)
    {
        Block("a", 1, 1 + hours);
        var start = 1 + hours + (breakMinutes / 60.0);

        Assert.Equal(accepted, Block("b", start, start + 2) is null);
    }

    [Fact]
    public void A_cancelled_block_ends_now()
    {
        Block("a", 0, 2);

        Assert.Equal(Day.At(1), SignalRules.Cancel(signals, "a", Day.At(1)).Single().End);
    }

    private string? Block(string id, double from, double to, double now = 0)
    {
        (signals, var refusal) = SignalRules.Add(
            signals,
            new(id, SignalKind.Block, Day.At(from), Day.At(to)),
            Day.At(now),
            DateTimeZone.Utc
        );
        return refusal;
    }
}
