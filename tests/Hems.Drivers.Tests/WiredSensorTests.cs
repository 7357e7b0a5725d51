using System.Device.I2c;
using Hems.Drivers.Sensors;

namespace Hems.Drivers.Tests;

public sealed class WiredSensorTests : IDisposable
{
    private const string Id = "28-0000075a1b2c";

    private readonly TempFolder bus = new();

    public void Dispose() => bus.Dispose();

    [Theory]
    [InlineData(new[] { 85000, 21500, -10125 }, "- 21.5 -10.125")]
    [InlineData(new[] { 45000, 85000, 85000, 45100 }, "45 - - 45.1")]
    [InlineData(new[] { 84500, 85000, 85500 }, "84.5 85 85.5")]
    [InlineData(new[] { 21000, -127000 }, "21 -")]
    public void A_ds18b20_is_believed_at_85_only_when_it_was_near_there(int[] thousandths, string expected)
    {
        var thermometer = new OneWireSensor("tank_c", bus.Path(Id)).Open();
        var read = thousandths.Select(value =>
        {
            Answer("YES", value);
            return Shown(thermometer);
        });

        Assert.Equal(expected, string.Join(' ', read));
    }

    [Fact]
    public void A_ds18b20_that_is_absent_or_garbled_says_what_to_check()
    {
        var thermometer = new OneWireSensor("tank_c", bus.Path(Id)).Open();
        Assert.Contains(
            "w1-gpio",
            Assert.Throws<DeviceException>(() => thermometer.ReadC()).Message,
            StringComparison.Ordinal
        );
        Answer("NO", 21000);
        Assert.Contains(
            "pull-up",
            Assert.Throws<DeviceException>(() => thermometer.ReadC()).Message,
            StringComparison.Ordinal
        );
    }

    /// <summary>Sensirion's sheets give 0x92 as the checksum of 0xBEEF, and -45 + 175 × raw / 65535 as the temperature.</summary>
    [Theory]
    [InlineData(I2cChip.Sht3x)]
    [InlineData(I2cChip.Sht4x)]
    public void A_sensirion_chip_follows_its_data_sheet_and_a_wrong_checksum_is_no_reading(I2cChip chip)
    {
        I2cSensor With(byte checksum) =>
            new("room_c", chip) { Connect = bus => new Chip(bus, 0x44, _ => [0xBE, 0xEF, checksum, 0xBE, 0xEF, 0x92]) };

        Assert.Equal(-45 + (175.0 * 0xBEEF / 65535), With(0x92).ReadC(), 0.06);
        Assert.Equal("-", Shown(With(0x93)));
    }

    /// <summary>Bosch's worked example: trims of 27504, 26435 and -1000 turn a raw 519888 into 25.08 °C.</summary>
    [Fact]
    public void A_bme280_follows_its_data_sheet()
    {
        var registers = new byte[300];
        byte[] trims = [0x70, 0x6B, 0x43, 0x67, 0x18, 0xFC, 0x7D, 0x8E];
        trims.CopyTo(registers, 0x88);
        (registers[0xD0], registers[0xFA], registers[0xFB]) = (0x60, 0x7E, 0xED);
        var sensor = new I2cSensor("room_c", I2cChip.Bme280)
        {
            Connect = bus => new Chip(bus, 0x77, first => registers[first..]),
        };

        Assert.Equal(25.08, sensor.ReadC(), 0.01);
        Assert.Equal("-", Shown(sensor with { Address = 0x76 }));
    }

    private static string Shown(IThermometer thermometer)
    {
        try
        {
            return $"{thermometer.ReadC()}";
        }
        catch (DeviceException)
        {
            return "-";
        }
    }

    private void Answer(string crc, int thousandths)
    {
        Directory.CreateDirectory(bus.Path(Id));
        bus.Write(
            $"{Id}/w1_slave",
            $"50 05 4b 46 7f ff 0c 10 1c : crc=1c {crc}\n50 05 4b 46 7f ff 0c 10 1c t={thousandths}\n"
        );
    }

    /// <param name="reply">To a read, by the first byte of the last write.</param>
    private sealed class Chip(I2cConnectionSettings settings, int address, Func<byte, byte[]> reply) : I2cDevice
    {
        private byte last;

        public override I2cConnectionSettings ConnectionSettings => settings;

        public override void Read(Span<byte> buffer) => reply(last).AsSpan(0, buffer.Length).CopyTo(buffer);

        public override void Write(ReadOnlySpan<byte> buffer) =>
            last = settings.DeviceAddress == address ? buffer[0] : throw new IOException("Remote I/O error");

        public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
        {
            Write(writeBuffer);
            Read(readBuffer);
        }
    }
}
