using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Hems.Configuration;
using Hems.Drivers.Profiles;
using Hems.Grid.Eebus;
using Hems.Grid.Eebus.Ship;
using Hems.Grid.Eebus.Spine;
using Hems.Runtime.Operators;
using Hems.Runtime.State;
using Hems.Storage;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using NodaTime;

namespace Hems.Controller.Tests.Eebus;

/// <summary>Our side of a bound control box, from its datagrams to signals, without a socket or a control loop.</summary>
internal sealed class BoxRig : IDisposable
{
    public const int Limits = 3;
    public const int Values = 4;

    private readonly Store store;
    private readonly ControlBox box;
    private JsonNode? last;

    public BoxRig(string? stateFolder = null, string ski = "box")
    {
        var site = SiteFile.Load(Cli.FamilyHouse).Site;
        Clock = new(Time, Duration.FromSeconds(2));
        Shared = new(Clock, NullLogger.Instance);
        store = new(null, () => Clock.Now, (_, _) => { });
        var intake = new SignalIntake(site, Shared, store, Clock)
        {
            Abilities = new HashSet<Intent> { Intent.GridLimit, Intent.Block },
        };
        var settings = new EebusSettings(new(IPAddress.Loopback, 1)) { FailsafeImportKw = 4.2 };
        box = new(settings, site, intake, Shared, Clock) { File = new(stateFolder, ski), Alarms = Shared.Alarms };
        Session = new("Hems", new ControllableSystem(box, Clock), datagram => last = datagram, Clock);
        Send(0, "call", ShipJson.Relate("Binding", 8, Limits));
        Send(0, "call", ShipJson.Relate("Binding", 8, Values));
        Pass(0);
    }

    public FakeTimeProvider Time { get; } = new(new DateTimeOffset(2026, 1, 12, 0, 0, 0, TimeSpan.Zero));

    public ServiceClock Clock { get; }

    public SiteState Shared { get; }

    public SpineSession Session { get; }

    public string Signals => EebusBench.Describe(Shared, Clock);

    /// <returns>The command that we have sent last.</returns>
    public JsonNode Send(int to, string classifier, string command)
    {
        var datagram = ShipJson.ToShip(ShipJson.Datagram(8, to, classifier, command, counter: 1))!;
        Session.Receive(Element.Parse(Encoding.UTF8.GetBytes(datagram.ToJsonString()))!.Value);
        return ShipJson.ToPlain(last)!["payload"]!["cmd"]![0]!;
    }

    /// <returns>The error number.</returns>
    public int Write(string rows, int to = Limits) =>
        (int)
            Send(
                to,
                "write",
                ShipJson.PartialWrite(to == Limits ? "loadControlLimit" : "deviceConfigurationKeyValue", rows)
            )["resultData"]!["errorNumber"]!;

    public void Pass(int seconds, bool beats = false)
    {
        Time.Advance(TimeSpan.FromSeconds(seconds));
        if (beats)
        {
            box.Heartbeat();
        }

        box.Tick("");
    }

    public void Dispose() => store.Dispose();
}
