using System.Collections.Concurrent;
using Hems.Grid.Eebus.Ship;

namespace Hems.Grid.Eebus.Spine;

/// <summary>A peer's subscriptions to our features, and its bindings, without which it may not write.</summary>
internal sealed class Relations(LocalDevice local)
{
    public const string Subscription = "Subscription";
    public const string Binding = "Binding";

    private const int Most = 64;

    private static readonly string[] Kinds = [Subscription, Binding];

    private readonly ConcurrentDictionary<(string Kind, FeatureAddress Server, FeatureAddress Client), bool> held = [];

    public static IEnumerable<string> Calls =>
        Kinds.SelectMany(kind => (string[])[Names(kind, "Request").Call, Names(kind, "Delete").Call]);

    /// <returns>The name of a call, and that of its one member.</returns>
    public static (string Call, string Member) Names(string kind, string verb) =>
        ($"nodeManagement{kind}{verb}Call", kind.ToLowerInvariant() + verb);

    public bool IsBound(FeatureAddress server, FeatureAddress client) => held.ContainsKey((Binding, server, client));

    public IEnumerable<FeatureAddress> SubscribersOf(FeatureAddress server) =>
        held.Keys.Where(each => each.Kind == Subscription && each.Server == server).Select(each => each.Client);

    /// <returns>Why the call is refused, or null.</returns>
    public string? Take(Element command)
    {
        foreach (var kind in Kinds)
        {
            if (Asked(command, kind, "Request") is var (server, client))
            {
                if (client is null || local.At(server) is not { Role: not "client" } || held.Count >= Most)
                {
                    return "there is no such server, or it has too many clients";
                }

                held[(kind, server!, client)] = true;
                return null;
            }

            if (Asked(command, kind, "Delete") is ({ } leftServer, { } leftClient))
            {
                held.TryRemove((kind, leftServer, leftClient), out _);
                return null;
            }
        }

        return "this call is not supported";
    }

    private static (FeatureAddress? Server, FeatureAddress? Client)? Asked(Element command, string kind, string verb)
    {
        var (call, member) = Names(kind, verb);
        return command[call][member] is { Exists: true } asked
            ? (FeatureAddress.Read(asked["serverAddress"]), FeatureAddress.Read(asked["clientAddress"]))
            : null;
    }
}
