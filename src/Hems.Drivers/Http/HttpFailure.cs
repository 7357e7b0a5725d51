using System.Net.Sockets;

namespace Hems.Drivers.Http;

/// <summary>
/// Says why a request failed. Neither the server's words nor the library's are passed on, since either may repeat a
/// secret from the request.
/// </summary>
internal static class HttpFailure
{
    public static DeviceException OfStatus(string origin, int status, HttpAccess access) =>
        status switch
        {
            401 or 403 => new($"{origin} refused the sign-in (HTTP {status}). {KeysToCheck(access)}"),
            429 or >= 500 => new($"{origin} is busy or has failed (HTTP {status})") { Refused = true, MayPass = true },
            404 => new($"{origin} has no such path (HTTP 404)") { Refused = true },
            >= 400 => new($"{origin} declined the request (HTTP {status})") { Refused = true },
            _ => new($"{origin} points to another address (HTTP {status}), which is not followed. Give that as http"),
        };

    public static DeviceException OfError(string origin, Exception error, HttpAccess access) =>
        new($"{origin} {Reason(error, access)}");

    private static string KeysToCheck(HttpAccess access) =>
        (access.Password, access.Token) switch
        {
            (null, null) => "Give username and password, or token",
            (_, null) => "Check username and password",
            (null, _) => "Check token and token_header",
            _ => "Check username, password and token",
        };

    private static string Reason(Exception error, HttpAccess access) =>
        (error as HttpRequestException)?.HttpRequestError switch
        {
            HttpRequestError.NameResolutionError => "does not answer: its name is not known. Check the address",
            HttpRequestError.ConnectionError when error.InnerException is SocketException socket =>
                $"does not answer: {new SocketException((int)socket.SocketErrorCode).Message}. Check the address",
            HttpRequestError.SecureConnectionError when access.Fingerprint is null =>
                "gave no TLS connection that can be trusted. If it has its own certificate, give that one's fingerprint",
            HttpRequestError.SecureConnectionError =>
                "gave no TLS connection with the expected certificate. Check fingerprint",
            HttpRequestError.ConfigurationLimitExceeded =>
                $"sent a reply that is too long; the limit is {HttpLink.MostKilobytes} kB",
            _ => "sent a reply that is broken or cut short",
        };
}
