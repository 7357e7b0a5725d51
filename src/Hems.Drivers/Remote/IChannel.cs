using Hems.Drivers.Profiles;

namespace Hems.Drivers.Remote;

/// <summary>The connection to one device whose values are text, for one caller at a time.</summary>
/// <remarks>Every method throws <see cref="DeviceException"/> when the device fails or refuses.</remarks>
internal interface IChannel : IDisposable
{
    /// <summary>The next read must not come from what was fetched before.</summary>
    void Refresh() { }

    /// <returns>Null if the device has no value there now.</returns>
    Task<string?> ReadAsync(RemotePoint point, CancellationToken cancellation);

    /// <param name="text">In the form that <see cref="RemoteText"/> gives.</param>
    Task WriteAsync(RemotePoint point, string text, CancellationToken cancellation);

    /// <summary>What the device itself says of a point's unit and range.</summary>
    Task<Coding> CodingAsync(RemotePoint point, CancellationToken cancellation) => Task.FromResult(new Coding());
}

/// <summary>Our value is the device's times the scale, plus the offset. Range and step are in the device's unit.</summary>
internal sealed record Coding(double Scale = 1, double Offset = 0)
{
    public double Least { get; init; } = double.MinValue;

    public double Most { get; init; } = double.MaxValue;

    public double? Step { get; init; }
}

/// <summary>Which device is meant, outside Modbus. It holds no secret, and is part of a file format.</summary>
/// <param name="Place">A server's origin, the topic that the device's own lie below, or a serial port.</param>
internal sealed record RemoteAddress(Transport Transport, string Place)
{
    /// <summary>A site has one.</summary>
    public static RemoteAddress HomeAssistant { get; } = new(Transport.HomeAssistant, "");

    public override string ToString() =>
        Transport switch
        {
            Transport.HomeAssistant => "Home Assistant",
            Transport.Mqtt when Place == "" => "topics",
            Transport.Mqtt => $"topic {Place}",
            _ => Place,
        };
}
