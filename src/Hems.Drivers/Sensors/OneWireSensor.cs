using Iot.Device.OneWire;

namespace Hems.Drivers.Sensors;

/// <summary>A DS18B20, through the kernel's 1-Wire driver.</summary>
/// <param name="Id">Such as <c>28-0000075a1b2c</c>, or the full path of its folder.</param>
public sealed record OneWireSensor(string Reading, string Id) : WiredSensor(Reading)
{
    public override string Source => $"1-Wire {Id}";

    public override IThermometer Open() => new Ds18B20(Path.Combine("/sys/bus/w1/devices", Id.TrimEnd('/')));

    private sealed class Ds18B20(string folder) : IThermometer
    {
        private const double PowerOnC = 85;
        private const double LowestC = -55;
        private const double SupportK = 3;

        private readonly OneWireThermometerDevice device = new(
            Path.GetDirectoryName(folder)!,
            Path.GetFileName(folder)
        );
        private double? lastC;

        public double ReadC()
        {
            double valueC;
            try
            {
                valueC = device.ReadTemperature().DegreesCelsius;
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                throw new DeviceException(
                    error is IOException
                        ? "it is not on the bus. Check its id, and dtoverlay=w1-gpio in config.txt"
                        : "its answer is garbled. Check the wiring and the 4.7 kΩ pull-up",
                    error
                );
            }

            // 85 is what it holds after a loss of power, until its first conversion.
            if (valueC < LowestC || (valueC == PowerOnC && !(Math.Abs(PowerOnC - lastC ?? PowerOnC) < SupportK)))
            {
                throw new DeviceException($"it reports {valueC} °C, which means no measurement. Check its supply");
            }

            return (lastC = valueC).Value;
        }
    }
}
