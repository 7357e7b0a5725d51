using System.Device.I2c;
using Iot.Device.Bmxx80;
using Iot.Device.Sht3x;
using Iot.Device.Sht4x;

namespace Hems.Drivers.Sensors;

public enum I2cChip
{
    Sht3x,
    Sht4x,
    Bme280,
}

/// <summary>A thermometer on I²C. It is opened anew for each reading, so one that was unplugged comes back.</summary>
public sealed record I2cSensor(string Reading, I2cChip Chip) : WiredSensor(Reading), IThermometer
{
    public int Bus { get; init; } = 1;

    public int Address { get; init; } = Chip == I2cChip.Bme280 ? 0x77 : 0x44;

    public override string Source => $"{Chip.ToString().ToUpperInvariant()} at 0x{Address:x} on I²C bus {Bus}";

    /// <summary>Stands in for the bus in tests.</summary>
    internal Func<I2cConnectionSettings, I2cDevice> Connect { get; init; } = I2cDevice.Create;

    public override IThermometer Open() => this;

    public double ReadC()
    {
        double? valueC;
        try
        {
            using var device = Connect(new I2cConnectionSettings(Bus, Address));
            valueC = Chip switch
            {
                I2cChip.Sht3x => ReadSht3x(device),
                I2cChip.Sht4x => new Sht4x(device).ReadHumidityAndTemperature().Temperature?.DegreesCelsius,
                _ => new Bme280(device).Read().Temperature?.DegreesCelsius,
            };
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new DeviceException(
                $"it does not answer. Is I²C switched on, and the user in the group i2c? {error.Message}",
                error
            );
        }

        return valueC ?? throw new DeviceException("its answer is garbled. Check the wiring");
    }

    /// <summary>After a wrong checksum the binding gives its initial 0 °C, which no raw value converts to exactly.</summary>
    private static double? ReadSht3x(I2cDevice device) =>
        new Sht3x(device).Temperature.DegreesCelsius is not 0 and var valueC ? valueC : null;
}
