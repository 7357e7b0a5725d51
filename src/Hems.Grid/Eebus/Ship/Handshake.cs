using System.Text.Json.Nodes;
using static Hems.Grid.Eebus.Ship.Element;

namespace Hems.Grid.Eebus.Ship;

/// <summary>What SHIP has both sides say before the first datagram.</summary>
/// <param name="hasDialled">Whether we are the client.</param>
internal sealed class Handshake(ShipLink link, bool hasDialled, string ownName)
{
    public const string NotApproved = "it has not approved our SKI. Enter the one that hems eebus shows on it";

    private const string Hello = "connectionHello";
    private const string Protocol = "messageProtocolHandshake";
    private const string Format = "JSON-UTF8";
    private const int WaitingMilliseconds = 60_000;

    /// <summary>Shorter than the minute after which a peer gives up, and takes that for a refusal.</summary>
    private static readonly TimeSpan StrangersTime = TimeSpan.FromSeconds(50);

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(70);

    /// <summary>Called when the peer says that its own user has yet to approve us.</summary>
    public Action? Pending { get; init; }

    /// <summary>Tells a peer that is not paired to wait. Nothing that it says has any effect.</summary>
    public async Task KeepWaitingAsync()
    {
        using var limit = new CancellationTokenSource(StrangersTime);
        using var closing = limit.Token.Register(link.Close);
        await StartAsync();
        SendHello("pending");
        while (true)
        {
            await link.ReceiveAsync();
        }
    }

    public async Task RunAsync()
    {
        using var limit = new CancellationTokenSource(Patience);
        using var closing = limit.Token.Register(link.Close);
        await StartAsync();
        await AgreeAsync(limit);
        await SelectProtocolAsync();
        link.Send(FrameKind.Control, "connectionPinState", Fields(("pinState", "none")));
        if ((await ExpectAsync("connectionPinState"))["pinState"].Text == "required")
        {
            throw new PeerException("it asks for a PIN, which Hems cannot give. Switch that off on it");
        }

        link.Send(FrameKind.Control, "accessMethodsRequest", Fields());
        for (var isAnswered = false; !isAnswered;)
        {
            var (_, content) = await link.ReceiveAsync();
            AnswerAccessRequest(content);
            isAnswered = content["accessMethods"].Exists;
        }
    }

    /// <summary>A peer may ask at any time.</summary>
    public void AnswerAccessRequest(Element content)
    {
        if (content["accessMethodsRequest"].Exists)
        {
            link.Send(FrameKind.Control, "accessMethods", Fields(("id", ownName)));
        }
    }

    private static JsonArray Version(string type) =>
        Fields(
            ("handshakeType", type),
            ("version", Fields(("major", 1), ("minor", 0))),
            ("formats", Fields(("format", List(Format))))
        );

    private async Task StartAsync()
    {
        if (hasDialled)
        {
            link.SendStart();
        }

        if ((await link.ReceiveAsync()).Kind != FrameKind.Start)
        {
            throw new PeerException("it does not begin as SHIP does");
        }

        if (!hasDialled)
        {
            link.SendStart();
        }
    }

    private async Task AgreeAsync(CancellationTokenSource limit)
    {
        SendHello("ready");
        while (await ExpectAsync(Hello) is var hello && hello["phase"].Text != "ready")
        {
            if (hello["phase"].Text != "pending")
            {
                throw new PeerException(NotApproved);
            }

            Pending?.Invoke();
            if (hello["prolongationRequest"].Flag == true)
            {
                limit.CancelAfter(Patience);
                SendHello("ready");
            }
        }
    }

    private async Task SelectProtocolAsync()
    {
        if (hasDialled)
        {
            link.Send(FrameKind.Control, Protocol, Version("announceMax"));
        }

        var theirs = await ExpectAsync(Protocol);
        var fits = theirs["version"]["major"].Whole >= 1 && theirs["formats"]["format"].Items.Any(IsOurs);
        if (!fits || theirs["handshakeType"].Text != (hasDialled ? "select" : "announceMax"))
        {
            throw new PeerException($"it does not offer SHIP 1.0 with {Format}");
        }

        link.Send(FrameKind.Control, Protocol, Version("select"));
        if (!hasDialled)
        {
            await ExpectAsync(Protocol);
        }

        static bool IsOurs(Element format) => format.Text == Format;
    }

    private void SendHello(string phase) =>
        link.Send(FrameKind.Control, Hello, Fields(("phase", phase), ("waiting", WaitingMilliseconds)));

    /// <summary>A hello may cross with the next step, and is then passed over.</summary>
    private async Task<Element> ExpectAsync(string name)
    {
        while (true)
        {
            var (_, content) = await link.ReceiveAsync();
            if (content[name].Exists)
            {
                return content[name];
            }

            if (!content[Hello].Exists)
            {
                throw new PeerException($"it has left out {name} in its handshake");
            }
        }
    }
}
