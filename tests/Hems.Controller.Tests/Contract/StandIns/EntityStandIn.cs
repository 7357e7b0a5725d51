using Hems.Testing.Peers;

namespace Hems.Controller.Tests.Contract.StandIns;

/// <summary>A case's points as entities of a stand-in Home Assistant.</summary>
internal sealed class EntityStandIn : StandIn
{
    private readonly HomeAssistantServer server = new() { SlowBy = StandIn.SlowBy };

    public EntityStandIn(DeviceCase known)
        : base(known)
    {
        server.Applied += call => Take(new() { [call.Entity] = server.StateOf(call.Entity)! });
        Show(known.Owners);
    }

    public string Token => server.Token;

    public override string Address => "";

    public override string SiteLines => $"home_assistant: {{url: \"{server.Url}\", token: {server.Token}}}";

    public override Fault[] Faults => [Fault.Silent, Fault.Slow, Fault.Garbled, Fault.Oversized, Fault.SignedOut];

    public override Task HoldAsync(Points points)
    {
        Show(points);
        return base.HoldAsync(points);
    }

    /// <summary>A reading moves too, or Home Assistant would have nothing to say.</summary>
    public override Task FailAsync(Fault next)
    {
        server.Fault = Enum.Parse<HomeAssistantFault>($"{next}");
        server.Set("sensor.outdoor", "0");
        server.Set("sensor.outdoor", ValueOf("sensor.outdoor")!);
        return base.FailAsync(next);
    }

    public override void Dispose() => server.Dispose();

    private void Show(Points points)
    {
        foreach (var (entity, state) in points)
        {
            server.Set(entity, state, entity == "sensor.pump_power" ? new { unit_of_measurement = "W" } : null);
        }
    }
}
