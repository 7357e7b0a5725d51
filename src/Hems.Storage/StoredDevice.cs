using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Hems.Drivers;
using Hems.Drivers.Modbus;
using Hems.Drivers.Profiles;

namespace Hems.Storage;

/// <summary>
/// What is noted of one Modbus unit: enough to undo each change without the site file or the profile. These records
/// are a file format.
/// </summary>
internal sealed record StoredDevice(ModbusAddress Modbus, int Unit, StoredSetting[] Settings)
{
    /// <returns>Null if the content is damaged.</returns>
    public static StoredDevice? Parse(byte[] content)
    {
        try
        {
            var file = JsonSerializer.Deserialize(content, DeviceJson.Default.CheckedFile);
            return file is not null && file.Sha256 == Sum(file.Device)
                ? file.Device.Deserialize(DeviceJson.Default.StoredDevice)
                : null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    public byte[] ToBytes()
    {
        var device = JsonSerializer.SerializeToElement(this, DeviceJson.Default.StoredDevice);
        return JsonSerializer.SerializeToUtf8Bytes(new CheckedFile(Sum(device), device), DeviceJson.Default.CheckedFile);
    }

    /// <summary>A flipped digit would still be JSON, and would be written to the device as the owner's.</summary>
    private static string Sum(JsonElement device) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(device.GetRawText())));

    internal sealed record CheckedFile(string Sha256, JsonElement Device);
}

/// <summary>The entry of <c>devices</c> or <c>outputs</c> that wrote a setting, and how it talks to the unit.</summary>
internal sealed record StoredWriter(string Name, string Profile, Pacing Pacing, bool LowWordFirst, bool WritesMultiple)
{
    public static StoredWriter Of(DeviceSettings device) =>
        new(
            device.Name,
            device.Profile.Name,
            device.Profile.Pacing,
            device.Profile.LowWordFirst,
            device.Profile.AlwaysWritesMultiple
        );
}

internal sealed record StoredRegister(Table Table, int? Model, int Address, PointType Type)
{
    public static StoredRegister Of(Setting setting) =>
        new(setting.Point.Table, setting.Point.Model, setting.Point.Address, setting.Point.Type);
}

/// <param name="Order">Of release.</param>
/// <param name="Writes">The times, in Unix seconds, of the latest counted writes.</param>
internal sealed record StoredSetting(
    string Name,
    StoredRegister Register,
    double Scale,
    bool Wears,
    bool Reverts,
    StoredWriter Writer,
    int Order,
    Change? Change,
    long[] Writes
);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    UseStringEnumConverter = true
)]
[JsonSerializable(typeof(StoredDevice))]
[JsonSerializable(typeof(StoredDevice.CheckedFile))]
[JsonSerializable(typeof(TopicNotes.StoredTopic[]))]
internal sealed partial class DeviceJson : JsonSerializerContext;
