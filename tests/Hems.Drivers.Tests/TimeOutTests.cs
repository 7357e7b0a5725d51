using Hems.Drivers.Profiles;
using Hems.Model.Control;
using NodaTime;

namespace Hems.Drivers.Tests;

/// <summary>Devices that need to hear from us, or need not to.</summary>
public sealed class TimeOutTests
{
    private DeviceRecord? saved;
    private int second;

    [Fact]
    public async Task A_Lambda_hears_a_surplus_of_nothing_every_half_minute()
    {
        using var bus = new MemoryBus("h102=0");

        var written = await RunAsync(Open("lambda", bus), bus, Command.HandsOff, seconds: 100);

        Assert.Equal([0, 30, 60, 90], written);
    }

    [Fact]
    public async Task An_observed_Lambda_hears_only_nothing_and_only_while_no_other_controller_feeds_it()
    {
        using var bus = new MemoryBus("h102=0");
        using var device = new Device(ProfileFile.BuiltIn("lambda"), bus, default, []) { OnlyObserved = true };
        var raised = Command.HandsOff with { HeatPump = new(SgReady.Raised) };
        Assert.Equal([0, 30], await RunAsync(device, bus, raised, seconds: 60));
        Assert.Equal(0, bus[102]);

        for (var watts = 100; watts < 110; watts++)
        {
            bus[102] = watts;
            Assert.Empty(await RunAsync(device, bus, raised, seconds: 60));
        }

        Assert.NotEmpty(await RunAsync(device, bus, raised, seconds: 120));
    }

    [Theory]
    [InlineData(BatteryMode.Hold, false)]
    [InlineData(BatteryMode.LimitCharge, false)]
    [InlineData(BatteryMode.Hold, true)]
    public async Task A_Kostal_hears_nothing_for_its_time_out_after_a_forced_power(BatteryMode next, bool restarts)
    {
        using var bus = new MemoryBus("h5=0 h1034=0F h1038=4000F h1040=4000F");
        var device = Open("kostal-plenticore", bus);
        await RunAsync(device, bus, Battery(BatteryMode.Charge), seconds: 20);

        var written = await RunAsync(device, bus, Battery(next), seconds: 10);
        device = restarts ? Open("kostal-plenticore", bus) : device;
        written.AddRange(await RunAsync(device, bus, Battery(next), seconds: 70));

        Assert.Equal([20, 86, 96], written);
        bus.AssertHolds(next == BatteryMode.Hold ? "h1034=0F h1040=0F" : "h1034=0F h1038=1500F");
    }

    [Fact]
    public async Task A_Kostal_takes_another_forced_power_at_once()
    {
        using var bus = new MemoryBus("h5=0 h1034=0F h1038=4000F h1040=4000F");
        var device = Open("kostal-plenticore", bus);
        await RunAsync(device, bus, Battery(BatteryMode.Charge), seconds: 2);
        await RunAsync(device, bus, Command.HandsOff, seconds: 2);

        await RunAsync(device, bus, Battery(BatteryMode.Discharge), seconds: 2);

        bus.AssertHolds("h1034=1500F");
    }

    private static Command Battery(BatteryMode mode) => Command.HandsOff with { Battery = new(mode, 1.5) };

    private Device Open(string profile, MemoryBus bus) =>
        new(ProfileFile.BuiltIn(profile), bus, default, [], new(saved, record => saved = record));

    /// <returns>The seconds at which something was written, in cycles of two.</returns>
    private async Task<List<int>> RunAsync(Device device, MemoryBus bus, Command command, int seconds)
    {
        var written = new List<int>();
        for (var end = second + seconds; second < end; second += 2)
        {
            bus.Writes.Clear();
            await device.ApplyAsync(command, Day.Start + Duration.FromSeconds(second), default);
            written.AddRange(bus.Writes.Select(_ => second));
        }

        return written;
    }
}
