using Hems.Testing;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests.Contract;

/// <summary>One mosquitto for all the cases of a test class. It starts when it is first needed.</summary>
public sealed class ContractBroker : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly Lazy<Mosquitto> broker;

    public ContractBroker() => broker = new(Start);

    public void Dispose()
    {
        if (broker.IsValueCreated)
        {
            broker.Value.Dispose();
        }

        folder.Dispose();
    }

    internal async Task<ContractSite> SiteAsync(DeviceCase known) =>
        new(await StandIns.StandIn.StartAsync(known, known.Bus == "mqtt" ? broker.Value.Port : 0));

    private Mosquitto Start()
    {
        var started = new Mosquitto(Loopback.FreePort());
        var settings =
            $"listener {started.Port} 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\nlog_type error\n";
        started.Serve("-c", folder.Write("mosquitto.conf", settings));
        return started;
    }
}
