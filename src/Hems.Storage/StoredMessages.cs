namespace Hems.Storage;

/// <summary>A file format: what a sensor on MQTT last sent, and when.</summary>
/// <param name="Sent">Null if that was no number.</param>
internal sealed record StoredReading(double? Sent, DateTimeOffset Heard);

/// <summary>A file format: a retained message of the embedded broker. An empty one has been cleared.</summary>
internal sealed record StoredMessage(byte[] Payload);
