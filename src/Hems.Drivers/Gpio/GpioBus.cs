using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Runtime.InteropServices;

namespace Hems.Drivers.Gpio;

/// <summary>
/// Relays on the Pi's header, as coils whose addresses are BCM pin numbers. Each pin opens switched off.
/// Discrete inputs are contacts between a pin and ground.
/// </summary>
/// <param name="open">Stands in for the header in tests.</param>
public sealed class GpioBus(bool activeLow, Func<GpioController>? open = null) : IBus
{
    private readonly Dictionary<int, ushort> relays = [];
    private GpioController? controller;

    public Task<ushort[]> ReadAsync(Table table, int address, int count, CancellationToken cancellation)
    {
        if (table == Table.Discrete)
        {
            return Task.FromResult<ushort[]>([IsClosed(address) ? (ushort)1 : (ushort)0]);
        }

        Switch(address, relays.GetValueOrDefault(address));
        return Task.FromResult<ushort[]>([relays[address]]);
    }

    public Task WriteAsync(Table table, int address, ushort[] words, CancellationToken cancellation)
    {
        Switch(address, words[0]);
        return Task.CompletedTask;
    }

    public void Dispose() => controller?.Dispose();

    /// <summary>
    /// The header's chip changes its number between kernels, and libgpiod its interface between releases.
    /// </summary>
    private static GpioController OpenHeader()
    {
        static int Header(IEnumerable<GpioChipInfo> chips) =>
            chips.FirstOrDefault(chip => chip.Label.StartsWith("pinctrl-", StringComparison.Ordinal))?.Id
            ?? throw new PlatformNotSupportedException("no GPIO chip has a label that starts with pinctrl-");

        return NativeLibrary.TryLoad("libgpiod.so.2", out _)
            ? new GpioController(new LibGpiodDriver(Header(LibGpiodDriver.GetAvailableChips())))
            : new Gpiod2Controller(new LibGpiodV2Driver(Header(LibGpiodV2Driver.GetAvailableChips())));
    }

    private static void OpenOutput(GpioController header, int pin, PinValue level)
    {
        if (header is Gpiod2Controller gpiod2)
        {
            gpiod2.OpenOutput(pin, level);
        }
        else
        {
            header.OpenPin(pin, PinMode.Output, level);
        }
    }

    private bool IsClosed(int pin) => Use(pin, header =>
        {
            _ = header.IsPinOpen(pin) ? null : header.OpenPin(pin, PinMode.InputPullUp);
            return header.Read(pin) == PinValue.Low;
        });

    private void Switch(int pin, ushort on) => Use(pin, header =>
        {
            if (!relays.ContainsKey(pin))
            {
                OpenOutput(header, pin, activeLow);
                relays[pin] = 0;
            }

            header.Write(pin, on != 0 != activeLow);
            return relays[pin] = on;
        });

    private T Use<T>(int pin, Func<GpioController, T> work)
    {
        try
        {
            return work(controller ??= (open ?? OpenHeader)());
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The drivers throw a dozen kinds of exception, and none of them may stop the other devices.
            throw new DeviceException(
                $"GPIO {pin} cannot be used. Is libgpiod installed, and the user in the group gpio? {error.Message}",
                error
            );
        }
    }
}
