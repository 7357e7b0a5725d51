using Hems.Drivers;
using Hems.Drivers.Profiles;
using Hems.Drivers.Remote;

namespace Hems.Grid.Eebus;

/// <summary>For whatever tries to reach a device on EEBUS without the service, which alone has the node.</summary>
internal sealed class ServiceOnlyChannel : IChannel
{
    public const string Reason = "only the running service speaks EEBUS. hems eebus shows whether it is connected";

    public Task<string?> ReadAsync(RemotePoint point, CancellationToken cancellation) =>
        throw new DeviceException(Reason);

    public Task WriteAsync(RemotePoint point, string text, CancellationToken cancellation) =>
        throw new DeviceException(Reason);

    public void Dispose() { }
}
