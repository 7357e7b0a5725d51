using System.Device.Gpio;
using Hems.Drivers.Gpio;
using Hems.Drivers.Outputs;
using Hems.Drivers.Profiles;
using Hems.Model.Control;

namespace Hems.Drivers.Tests;

public sealed class GpioTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Relays_start_off_and_pass_through_normal_between_blocked_and_raised(bool activeLow)
    {
        using var header = new Header(activeLow);
        using var device = new Device(
            ProfileFile.BuiltIn("gpio-relays"),
            new GpioBus(activeLow, () => new GpioController(header)),
            default,
            [26, 20]
        );

        foreach (var state in new[] { SgReady.Normal, SgReady.Blocked, SgReady.Raised, SgReady.Forced, SgReady.Normal })
        {
            await device.ApplyAsync(
                Command.HandsOff with
                {
                    HeatPump = new HeatPumpCommand(state),
                },
                Day.Start,
                default
            );
        }

        Assert.Equal(["00", "10", "00", "01", "11", "01", "00"], header.Contacts);
    }

    [Fact]
    public async Task Outputs_on_pins_start_in_the_safe_state_and_return_to_it()
    {
        var signals = OutputSignals.Of(ExampleSites.FamilyHouse, _ => false).Select(each => each.Signal).ToList();
        BusOutput Relay(string name, int pin) =>
            new(signals.Single(signal => signal.Name == name), new Point(Table.Coil, pin)) { Release = 0 };
        var settings = Assert.Single(BusOutput.AsDevices([Relay("cooling_mode", 26), Relay("cooling", 20)]));
        using var header = new Header(activeLow: true);
        using var device = new Device(settings.Profile, new GpioBus(true, () => new(header)), default, []);

        var cools = new HeatPumpCommand(SgReady.Normal) { Cools = true, HeatKw = 4, FlowC = 18 };
        foreach (var pump in new[] { cools, HeatPumpCommand.HandsOff })
        {
            await device.ApplyAsync(Command.HandsOff with { HeatPump = pump }, Day.Start, default);
        }

        Assert.Equal(["00", "10", "11", "10", "00"], header.Contacts);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Under_libgpiod_2_a_relay_gets_no_pulse_when_its_pin_is_opened(bool activeLow)
    {
        using var header = new Gpiod2Header(activeLow);
        using var bus = new GpioBus(activeLow, () => new Gpiod2Controller(header));

        await bus.ReadAsync(Table.Coil, 26, 1, default);
        Assert.Equal([26], header.Outputs);
        await bus.WriteAsync(Table.Coil, 20, [1], default);
        await bus.WriteAsync(Table.Coil, 20, [0], default);

        Assert.Equal(["00", "01", "00"], header.Contacts);
    }

    [Fact]
    public void The_stand_in_for_libgpiod_2_pulses_a_pin_that_is_opened_in_the_usual_way()
    {
        using var header = new Gpiod2Header(activeLow: true);
        using var controller = new GpioController(header);

        controller.OpenPin(26, PinMode.Output, PinValue.High);

        Assert.Equal(["00", "10", "00"], header.Contacts);
    }

    [Fact]
    public async Task A_missing_header_is_a_device_error_with_a_remedy()
    {
        using var bus = new GpioBus(false, () => throw new PlatformNotSupportedException());

        var error = await Assert.ThrowsAsync<DeviceException>(() => bus.WriteAsync(Table.Coil, 26, [1], default));

        Assert.Contains("libgpiod", error.Message, StringComparison.Ordinal);
    }

    /// <summary>Like the driver for libgpiod 1, which takes a pin's mode and level in one step.</summary>
    private sealed class Header(bool activeLow) : Relays(activeLow)
    {
        protected override void SetPinMode(int pinNumber, PinMode mode, PinValue initialValue) =>
            Write(pinNumber, initialValue);

        protected override PinMode GetPinMode(int pinNumber) => PinMode.Output;
    }

    /// <summary>Like the driver for libgpiod 2: mode and level are two steps, but a write makes an output.</summary>
    private sealed class Gpiod2Header(bool activeLow) : Relays(activeLow)
    {
        public HashSet<int> Outputs { get; } = [];

        protected override void Write(int pinNumber, PinValue value)
        {
            Outputs.Add(pinNumber);
            base.Write(pinNumber, value);
        }

        protected override PinMode GetPinMode(int pinNumber) =>
            Outputs.Contains(pinNumber) ? PinMode.Output : PinMode.Input;
    }

    /// <summary>
    /// Records each state of the two contacts. A pin is low when it becomes an output, unless it is told.
    /// </summary>
    private abstract class Relays(bool activeLow) : GpioDriver
    {
        private readonly HashSet<int> closed = [];

        public List<string> Contacts { get; } = ["00"];

        protected override int PinCount => 28;

        protected override void Write(int pinNumber, PinValue value)
        {
            _ = value == PinValue.High != activeLow ? closed.Add(pinNumber) : closed.Remove(pinNumber);
            var contacts = $"{(closed.Contains(26) ? 1 : 0)}{(closed.Contains(20) ? 1 : 0)}";
            Contacts.AddRange(contacts == Contacts[^1] ? [] : [contacts]);
        }

        protected override void SetPinMode(int pinNumber, PinMode mode) => Write(pinNumber, PinValue.Low);

        protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

        protected override void OpenPin(int pinNumber) => Assert.InRange(pinNumber, 0, 27);

        protected override void ClosePin(int pinNumber) => Assert.InRange(pinNumber, 0, 27);

        protected override PinValue Read(int pinNumber) => throw new NotSupportedException();

        protected override WaitForEventResult WaitForEvent(
            int pinNumber,
            PinEventTypes eventTypes,
            CancellationToken cancellationToken
        ) => throw new NotSupportedException();

        protected override void AddCallbackForPinValueChangedEvent(
            int pinNumber,
            PinEventTypes eventTypes,
            PinChangeEventHandler callback
        ) => throw new NotSupportedException();

        protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
            throw new NotSupportedException();
    }
}
