using System.Device.Gpio;
using System.Runtime.CompilerServices;

namespace Hems.Drivers.Gpio;

/// <summary>
/// The pins under libgpiod 2. Asked for an output with an initial level, that driver first drives the pin low, which
/// would pulse an active-low relay.
/// </summary>
internal sealed class Gpiod2Controller : GpioController
{
    private readonly GpioDriver driver;

    public Gpiod2Controller(GpioDriver driver)
        : base(driver) => this.driver = driver;

    /// <summary>Opening leaves the line as it is. The driver's first write sets direction and level at once.</summary>
    public void OpenOutput(int pin, PinValue level)
    {
        OpenPin(pin);
        Write(driver, pin, level);
    }

    /// <summary>The controller passes writes on only to outputs, and the driver's method is protected.</summary>
    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "Write")]
    private static extern void Write(GpioDriver driver, int pin, PinValue level);
}
