using System.Globalization;

namespace Hems.Drivers.Profiles;

/// <summary>The ways to a device on which values travel as text.</summary>
internal enum Transport
{
    Http,
    Mqtt,
    HomeAssistant,

    /// <summary>The serial port of a DSMR meter.</summary>
    P1,

    /// <summary>The device dials the site's OCPP server.</summary>
    Ocpp,

    /// <summary>The device is paired with the service, and its place is its SKI.</summary>
    Eebus,
}

/// <summary>A request or a message to a device. <c>{value}</c> stands for what is written.</summary>
/// <param name="Target">A path with its query, or a topic below the device's own.</param>
/// <param name="Method">For HTTP. Without it, a request with a body is a POST and any other a GET.</param>
internal sealed record Request(string Target, string? Body = null, string? Method = null);

/// <summary>Where a value is read and how it is written, outside Modbus. It is part of a file format.</summary>
/// <param name="Source">A path, a topic, an entity or an OBIS code. Null if it cannot be read.</param>
/// <param name="Field">A path into JSON, or an entity's attribute.</param>
internal sealed record RemotePoint(string? Source, string? Field = null)
{
    public const string Value = "{value}";
    public const string Relay = "{relay}";

    /// <summary>Read where the reply lacks <see cref="Field"/>.</summary>
    public string? OtherField { get; init; }

    /// <summary>Makes the device publish the value.</summary>
    public Request? Ask { get; init; }

    public Request? Write { get; init; }

    /// <summary>Takes the place of <see cref="Write"/> for 0.</summary>
    public Request? WriteOff { get; init; }

    /// <summary>The device's words for 0, 1, 2 and so on. Null leaves a number out.</summary>
    public string?[]? Words { get; init; }

    /// <summary>Only the first character of the text counts.</summary>
    public bool FirstCharacter { get; init; }

    /// <summary>The unit in which Hems gives the value, for a device that tells its own.</summary>
    public string? OurUnit { get; init; }

    public bool Retain { get; init; }

    /// <summary>Tells apart the settings that share one point, whose meaning depends on a state.</summary>
    public string? Variant { get; init; }

    /// <summary>For messages. A query is left out, since it may hold a password.</summary>
    internal string Label => (Source ?? Write?.Target ?? "").Split('?')[0] + (Field is null ? "" : $" {Field}");

    public RemotePoint OfRelay(int relay)
    {
        string? Filled(string? text) =>
            text?.Replace(Relay, relay.ToString(CultureInfo.InvariantCulture), StringComparison.Ordinal);
        Request? FilledIn(Request? request) =>
            request is null ? null : new(Filled(request.Target)!, Filled(request.Body), request.Method);
        return this with
        {
            Source = Filled(Source),
            Field = Filled(Field),
            Ask = FilledIn(Ask),
            Write = FilledIn(Write),
            WriteOff = FilledIn(WriteOff),
        };
    }
}
