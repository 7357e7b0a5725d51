using System.Text.Json;
using Hems.Drivers.Http;
using Hems.Drivers.Profiles;

namespace Hems.Drivers.Remote;

/// <summary>A device's web server. Points on one path share a request in each cycle.</summary>
internal sealed class HttpChannel(Uri origin, HttpAccess access, TimeSpan timeout) : IChannel
{
    private readonly HttpLink link = new(origin, access);
    private readonly Dictionary<string, Task<string>> replies = [];

    public void Refresh() => replies.Clear();

    public async Task<string?> ReadAsync(RemotePoint point, CancellationToken cancellation)
    {
        if (!replies.TryGetValue(point.Source!, out var reply))
        {
            reply = link.SendAsync(HttpMethod.Get, point.Source!, null, timeout, cancellation);
            replies[point.Source!] = reply;
        }

        try
        {
            return RemoteText.Field(await reply, point);
        }
        catch (JsonException error)
        {
            throw new DeviceException(
                $"{origin.GetLeftPart(UriPartial.Authority)}: its reply is not JSON. Check the address and the profile",
                error
            );
        }
    }

    public Task WriteAsync(RemotePoint point, string text, CancellationToken cancellation)
    {
        var (target, body, method) = RemoteText.Filled(point, text);
        var usual = body is null ? HttpMethod.Get : HttpMethod.Post;
        return link.SendAsync(method is null ? usual : HttpMethod.Parse(method), target, body, timeout, cancellation);
    }

    public void Dispose() => link.Dispose();
}
