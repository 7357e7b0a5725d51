using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Hems.Drivers;
using Hems.Drivers.Modbus;
using Hems.Drivers.Profiles;
using Hems.Drivers.Remote;

namespace Hems.Storage;

/// <summary>
/// What is noted of one device: enough to undo each change without the site file or the profile. These records
/// are a file format.
/// </summary>
internal sealed record StoredDevice(
    ModbusAddress? Modbus,
    int Unit,
    StoredSetting[] Settings,
    RemoteAddress? Remote = null
)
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
        return JsonSerializer.SerializeToUtf8Bytes(
            new CheckedFile(Sum(device), device),
            DeviceJson.Default.CheckedFile
        );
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

/// <summary>Which point of a device is meant.</summary>
internal sealed record StoredRegister(Table Table, int? Model, int Address, PointType Type)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int? Bits { get; init; }

    /// <summary>Where it is not the device's own.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int? Unit { get; init; }

    /// <summary>Outside Modbus, where it is read or else written.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? Place { get; init; }

    public static StoredRegister Of(Setting setting)
    {
        var point = setting.Point;
        return point.Remote is { } remote
            ? new(point.Table, null, 0, point.Type)
            {
                Place =
                    $"{remote.Source ?? $"{remote.Write?.Target} {remote.Write?.Body}"}#{remote.Field}#{remote.Variant}",
            }
            : new(point.Table, point.Model, point.Address, point.Type) { Bits = point.Bits, Unit = point.Unit };
    }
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
)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public RemotePoint? Remote { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsWriteOnly { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsContact { get; init; }

    /// <summary>How many further registers are written with it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Block { get; init; }
}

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
