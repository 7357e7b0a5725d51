using Hems.Drivers.Profiles;

namespace Hems.Drivers.Remote;

/// <summary>For a device behind a broker or a Home Assistant that the site file does not name.</summary>
internal sealed class UnreachableChannel : IChannel
{
    public Task<string?> ReadAsync(RemotePoint point, CancellationToken cancellation) => throw Failure();

    public Task WriteAsync(RemotePoint point, string text, CancellationToken cancellation) => throw Failure();

    public void Dispose() { }

    private static DeviceException Failure() => new("no site file says how to reach its broker or Home Assistant");
}
