using Hems.Model.Control;
using Hems.Mpc.Control;
using NodaTime;

namespace Hems.Mpc.Tests;

public sealed class BatteryPacingTests
{
    private static readonly Duration Step = Duration.FromMinutes(15);

    private readonly BatteryPacing pacing = new(ExampleSites.FamilyHouse.Battery!);

    [Fact]
    public void Any_day_of_plans_stays_within_the_devices_writes_and_never_trades_unasked()
    {
        var (random, last, changes) = (new Random(3), BatteryCommand.Auto, new List<int>());
        for (var step = 0; step < 2000; step++)
        {
            var mode = (BatteryMode)random.Next(5);
            var next = pacing.Next(new(mode, mode > BatteryMode.Hold ? 4 * random.NextDouble() : 0), Step);
            Assert.True(next.Mode == mode || next.Mode is BatteryMode.Auto or BatteryMode.Hold);
            changes.AddRange(next == last ? [] : [step]);
            last = next;
        }

        var most = changes.Max(start => changes.Count(step => step >= start && step < start + 96));
        Assert.InRange(most, 10, BatteryPacing.ChangesPerDay);
    }

    [Fact]
    public void A_day_of_short_holds_leaves_writes_for_charging()
    {
        for (var step = 0; step < 80; step++)
        {
            pacing.Next(new(step % 4 == 0 ? BatteryMode.Hold : BatteryMode.Auto), Step);
        }

        Assert.Equal(BatteryCommand.Auto, pacing.Next(new(BatteryMode.Hold), Step));
        Assert.Equal(new(BatteryMode.Charge, 3), pacing.Next(new(BatteryMode.Charge, 3), Step));
    }
}
