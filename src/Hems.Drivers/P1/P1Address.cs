using System.IO.Ports;
using System.Web;

namespace Hems.Drivers.P1;

/// <summary>A DSMR meter's port, on a serial cable or behind a gateway that passes its bytes through.</summary>
/// <param name="Place">A host, or the path of a serial port.</param>
/// <param name="Port">Null for a serial port.</param>
internal sealed record P1Address(string Place, int? Port, int Baud = 0, int DataBits = 8, Parity Parity = Parity.None)
{
    public const string Examples = "serial:///dev/ttyUSB0, serial:///dev/ttyUSB0?baud=9600&bits=7E1 or tcp://gateway:23";

    /// <returns>Null if the text is none of the forms in <see cref="Examples"/>.</returns>
    public static P1Address? Parse(string text)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var uri) || uri.UserInfo != "")
        {
            return null;
        }

        if (uri is { Scheme: "tcp", Host: not "", Query: "", Port: > 0 })
        {
            return new(uri.IdnHost, uri.Port);
        }

        var query = HttpUtility.ParseQueryString(uri.Query);
        if (
            uri is not { Scheme: "serial", Host: "" }
            || !query.AllKeys.All(key => key is "baud" or "bits")
            || !int.TryParse(query["baud"] ?? "115200", out var baud)
            || baud is < 300 or > 921_600
        )
        {
            return null;
        }

        return query["bits"]?.ToUpperInvariant() switch
        {
            null or "8N1" => new(uri.LocalPath, null, baud),
            "7E1" => new(uri.LocalPath, null, baud, 7, Parity.Even),
            _ => null,
        };
    }
}
