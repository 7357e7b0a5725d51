using System.IO.Ports;
using System.Web;

namespace Hems.Drivers.Modbus;

/// <summary>A TCP endpoint or a serial port, and how frames look on it.</summary>
/// <param name="Place">A host, or the path of a serial port.</param>
/// <param name="Port">Null for a serial port.</param>
public sealed record ModbusAddress(bool IsRtu, string Place, int? Port)
{
    public const string Examples =
        "tcp://pump.local:502, rtu:///dev/ttyUSB0?baud=9600&parity=none&stop_bits=1 or rtu-over-tcp://gateway:502";

    public int Baud { get; init; }

    public Parity Parity { get; init; }

    public StopBits StopBits { get; init; } = StopBits.One;

    /// <returns>Null if the text is none of the forms in <see cref="Examples"/>.</returns>
    public static ModbusAddress? Parse(string text, int usualPort, int usualBaud) =>
        Parse(text, usualPort, usualBaud, Parity.None);

    internal static ModbusAddress? Parse(string text, int usualPort, int usualBaud, Parity usualParity)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var uri) || uri.UserInfo != "")
        {
            return null;
        }

        if (uri is { Scheme: "tcp" or "rtu-over-tcp", Host: not "", Query: "" })
        {
            return new(uri.Scheme != "tcp", uri.IdnHost, uri.Port > 0 ? uri.Port : usualPort);
        }

        var query = HttpUtility.ParseQueryString(uri.Query);
        var baud =
            query["baud"] is null ? usualBaud
            : int.TryParse(query["baud"], out var number) ? number
            : 0;
        var parity = query["parity"] is { } word ? Array.IndexOf(["none", "odd", "even"], word) : (int)usualParity;
        var stopBits = Array.IndexOf(["1", "2"], query["stop_bits"] ?? "1") + 1;
        var valid =
            uri is { Scheme: "rtu", Host: "" }
            && query.AllKeys.All(key => key is "baud" or "parity" or "stop_bits")
            && baud is >= 300 and <= 921_600
            && parity >= 0
            && stopBits > 0;
        return valid
            ? new(true, uri.LocalPath, null)
            {
                Baud = baud,
                Parity = (Parity)parity,
                StopBits = (StopBits)stopBits,
            }
            : null;
    }

    public override string ToString() =>
        Port is null ? $"rtu://{Place}" : $"{(IsRtu ? "rtu-over-tcp" : "tcp")}://{Place}:{Port}";
}
