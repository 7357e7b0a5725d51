using System.Net;
using Hems.Files;

namespace Hems.Configuration;

/// <summary>The server that chargers dial. A class and not a record, so that nothing ever prints the password.</summary>
internal sealed class OcppSettings
{
    private const int UsualPort = 8887;

    public required IPEndPoint Listen { get; init; }

    /// <summary>Null admits every charger that knows its id.</summary>
    public string? Password { get; init; }

    public static OcppSettings Read(Section ocpp, string folder)
    {
        var text = ocpp.Text("listen") ?? "0.0.0.0";
        var read = new OcppSettings
        {
            Listen = IPEndPoint.TryParse(text.Replace("localhost", "127.0.0.1", StringComparison.Ordinal), out var at)
                ? new IPEndPoint(at.Address, at.Port == 0 ? UsualPort : at.Port)
                : throw ocpp.Wrong("listen", $"an address and port, such as 0.0.0.0:{UsualPort}"),
            Password = WebSettings.Token(ocpp, "password", folder),
        };
        var isAnonymous = ocpp.Flag("anonymous") ?? false;
        ocpp.Check(
            read.Password is not null || isAnonymous || IPAddress.IsLoopback(read.Listen.Address),
            "listen",
            "without a password, anyone on the network could pose as the charger. Add password_file, or "
                + "anonymous: true for a charger that cannot send one."
        );
        ocpp.Check(
            read.Password is null || !isAnonymous,
            "anonymous",
            "anonymous and a password are both set. Keep one."
        );
        return read;
    }
}
