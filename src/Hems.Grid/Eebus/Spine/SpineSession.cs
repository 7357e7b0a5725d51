using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Hems.Grid.Eebus.Ship;
using Hems.Runtime.State;
using NodaTime;
using static Hems.Grid.Eebus.Ship.Element;

namespace Hems.Grid.Eebus.Spine;

/// <summary>
/// The datagrams of one connection with a paired peer: it answers theirs, and asks on behalf of our role.
/// </summary>
internal sealed class SpineSession
{
    // SPINE's error numbers.
    private const int DestinationUnknown = 4;
    private const int NotSupported = 6;
    private const int Rejected = 7;
    private const int BindingIsNecessary = 9;

    private const int LongestDeviceName = 256;

    private static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(10);

    /// <summary>Half of the minute that our heartbeat promises.</summary>
    private static readonly Duration BeatPeriod = Duration.FromSeconds(30);

    private static readonly RemoteFeature PeersNode = new(FeatureAddress.Node, "NodeManagement", default);

    private readonly Lock gate = new();
    private readonly Action<JsonNode> send;
    private readonly IRole role;
    private readonly ServiceClock clock;
    private readonly LocalDevice local;
    private readonly Relations theirs;
    private readonly HashSet<(string Kind, FeatureAddress Server)> ours = [];
    private readonly ConcurrentDictionary<long, TaskCompletionSource<Element>> open = [];
    private readonly WakeSignal described = new();
    private string? remoteName;
    private long counter;
    private Duration? lastBeat;

    public SpineSession(string ownName, IRole role, Action<JsonNode> send, ServiceClock clock)
    {
        this.role = role;
        this.send = send;
        this.clock = clock;
        local = new LocalDevice(ownName, role, clock);
        theirs = new Relations(local);
    }

    /// <summary>Cancelled when the connection is gone.</summary>
    public CancellationToken Ended { get; init; }

    /// <summary>The peer has had a heartbeat of ours. A limit that comes before that does not end its failsafe.</summary>
    public bool HasBeaten { get; private set; }

    /// <summary>Learns what the peer is, and again whenever that changes. It ends only by throwing.</summary>
    public async Task FollowAsync()
    {
        while (true)
        {
            var discovery = await ReadAsync(PeersNode, LocalDevice.Discovery);
            await RelateAsync(Relations.Subscription, PeersNode);
            var useCases = await ReadAsync(PeersNode, LocalDevice.UseCases);
            await role.MeetAsync(this, new(discovery[LocalDevice.Discovery], useCases[LocalDevice.UseCases]));
            await described.WaitAsync(Ended);
        }
    }

    /// <summary>A datagram without a usable header cannot be answered, and is dropped.</summary>
    public void Receive(Element datagram)
    {
        var header = datagram["header"];
        var source = FeatureAddress.Read(header["addressSource"]);
        var target = FeatureAddress.Read(header["addressDestination"]);
        if (source is null || target is null || header["msgCounter"].Whole is not { } number)
        {
            return;
        }

        remoteName ??= header["addressSource"]["device"].Text is { Length: <= LongestDeviceName } name ? name : null;
        var command = datagram["payload"]["cmd"].Items.FirstOrDefault();
        var classifier = header["cmdClassifier"].Text;
        var (error, description) = classifier switch
        {
            "reply" or "notify" => Hear(source, command, isNotice: classifier == "notify"),
            "result" => (0, null),
            _ => Serve(classifier, source, target, number, command),
        };
        if (classifier is "reply" or "result" && header["msgCounterReference"].Whole is { } asked)
        {
            open.GetValueOrDefault(asked)?.TrySetResult(command);
        }

        if (error != 0 || (header["ackRequest"].Flag == true && classifier is not ("read" or "result")))
        {
            var result = Fields(("errorNumber", error), ("description", description));
            Send(target, source, "result", Fields(("resultData", result)), number);
        }

        // A new subscriber gets its first one at once.
        Beat();
    }

    /// <summary>Sends our heartbeat, if one is due.</summary>
    public void Beat()
    {
        lock (gate)
        {
            if (!(clock.Steady - lastBeat < BeatPeriod) && theirs.SubscribersOf(local.Heart.Address).Any())
            {
                Notify(SpineValues.Heartbeat);
                lastBeat = clock.Steady;
                HasBeaten = true;
            }
        }
    }

    public void Notify(string function)
    {
        foreach (var feature in local.Features)
        {
            var data = Array.Find(feature.Functions, each => each.Name == function);
            foreach (var client in data is null ? [] : theirs.SubscribersOf(feature.Address))
            {
                Send(feature.Address, client, "notify", Fields((function, data!.Read())));
            }
        }
    }

    /// <returns>The answering command. If the peer refuses, that lacks the function.</returns>
    public Task<Element> ReadAsync(RemoteFeature feature, string function) =>
        AskAsync(feature, "read", Fields((function, Fields())));

    /// <summary>Subscribes or binds, once.</summary>
    /// <returns>Whether the peer has agreed.</returns>
    public async Task<bool> RelateAsync(string kind, RemoteFeature server)
    {
        if (ours.Contains((kind, server.Address)))
        {
            return true;
        }

        var (call, member) = Relations.Names(kind, "Request");
        var request = Fields(
            ("clientAddress", local.ClientOf(server.Type).On(local.Address)),
            ("serverAddress", server.Address.On(remoteName)),
            ("serverFeatureType", server.Type)
        );
        var answer = await AskAsync(PeersNode, "call", Fields((call, Fields((member, request)))));
        return IsSuccess(answer) && ours.Add((kind, server.Address));
    }

    /// <summary>
    /// Changes one row of a list. A peer that takes no partial write gets its other rows back as they are.
    /// </summary>
    /// <param name="id">The member that tells the rows apart, and its value in this one.</param>
    /// <param name="deleted">The selectors and elements of a filter that deletes a part of the old row.</param>
    /// <returns>Whether the peer has accepted it.</returns>
    public async Task<bool> WriteAsync(
        RemoteFeature feature,
        string function,
        (string Name, long Value) id,
        JsonArray row,
        params (string, JsonNode?)[] deleted
    )
    {
        static (string, JsonNode?) Control(string word) => ("cmdControl", Fields((word, Fields())));
        if (feature.TakesPartialWrite(function))
        {
            var filters = List(
                deleted.Length > 0 ? Fields([Control("delete"), .. deleted]) : null,
                Fields(Control("partial"))
            );
            var partial = Fields(
                ("function", function),
                ("filter", filters),
                (function, SpineValues.Table(function, row))
            );
            return IsSuccess(await AskAsync(feature, "write", partial));
        }

        var others = (await ReadAsync(feature, function)).Rows(function).Where(each => each[id.Name].Whole != id.Value);
        var whole = SpineValues.Table(function, [row, .. others.Select(each => each.Copy())]);
        return IsSuccess(await AskAsync(feature, "write", Fields((function, whole))));
    }

    private static bool IsSuccess(Element answer) => answer["resultData"]["errorNumber"].Whole == 0;

    private (int Error, string? Description) Hear(FeatureAddress source, Element command, bool isNotice)
    {
        if (isNotice && (command[LocalDevice.Discovery].Exists || command[LocalDevice.UseCases].Exists))
        {
            described.Wake();
        }

        role.Hear(source, command);
        return (0, null);
    }

    private (int Error, string? Description) Serve(
        string? classifier,
        FeatureAddress source,
        FeatureAddress target,
        long number,
        Element command
    )
    {
        if (local.At(target) is not { } feature)
        {
            return (DestinationUnknown, "there is no such feature");
        }

        static (int, string?) Outcome(string? refusal) => (refusal is null ? 0 : Rejected, refusal);
        switch (classifier, Array.Find(feature.Functions, each => command[each.Name].Exists))
        {
            case ("call", _) when target == FeatureAddress.Node:
                return Outcome(theirs.Take(command));
            case ("read", { } function):
                Send(target, source, "reply", Fields((function.Name, function.Read())), number);
                return (0, null);
            case ("write", { Write: { } write }):
                return theirs.IsBound(target, source) ? Outcome(write(command)) : (BindingIsNecessary, "bind first");
            default:
                return (NotSupported, "this command is not supported");
        }
    }

    private async Task<Element> AskAsync(RemoteFeature feature, string classifier, JsonArray command)
    {
        var answer = new TaskCompletionSource<Element>(TaskCreationOptions.RunContinuationsAsynchronously);
        long number;
        lock (gate)
        {
            number = counter + 1;
            open[number] = answer;
            Send(local.ClientOf(feature.Type), feature.Address, classifier, command);
        }

        try
        {
            return await answer.Task.WaitAsync(AnswerTime, Ended);
        }
        catch (TimeoutException)
        {
            throw new PeerException($"it has not answered a {classifier} of {feature.Type} within 10 s");
        }
        finally
        {
            open.TryRemove(number, out _);
        }
    }

    private void Send(
        FeatureAddress from,
        FeatureAddress to,
        string classifier,
        JsonArray command,
        long? answers = null
    )
    {
        lock (gate)
        {
            var header = Fields(
                ("specificationVersion", LocalDevice.Version),
                ("addressSource", from.On(local.Address)),
                ("addressDestination", to.On(remoteName)),
                ("msgCounter", ++counter),
                ("msgCounterReference", answers),
                ("cmdClassifier", classifier),
                ("ackRequest", classifier is "write" or "call" ? true : null)
            );
            send(Fields(("header", header), ("payload", Fields(("cmd", List(command))))));
        }
    }
}
