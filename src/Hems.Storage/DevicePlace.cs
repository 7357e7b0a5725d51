using System.Security.Cryptography;
using System.Text;
using Hems.Drivers;
using Hems.Drivers.Modbus;
using Hems.Drivers.Remote;
using Hems.Model;

namespace Hems.Storage;

/// <summary>What a file of notes is about: a Modbus unit, or a device on another transport.</summary>
internal sealed record DevicePlace(ModbusAddress? Modbus, int Unit, RemoteAddress? Remote)
{
    /// <summary>Escaped, a longer one might not fit a file's name.</summary>
    private const int LongestName = 200;

    public string FileName =>
        Modbus is null
            ? DeviceFile.NameOf($"{Spelling.Word(Remote!.Transport)}-{Shortened(Remote.Place)}".TrimEnd('-'))
            : DeviceFile.NameOf(Modbus, Unit);

    /// <returns>Null for pins.</returns>
    public static DevicePlace? Of(DeviceSettings device) =>
        device switch
        {
            { Remote: { } remote } => new(null, 0, remote),
            { Link: { } link } => new(link.Address, device.Unit ?? device.Profile.Unit, null),
            _ => null,
        };

    private static string Shortened(string place) =>
        Uri.EscapeDataString(place).Length <= LongestName
            ? place.Replace("http://", "", StringComparison.Ordinal).Replace(':', '-')
            : Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(place)));
}
