using System.Collections.Concurrent;
using System.Net.WebSockets;
using System.Text.Json;
using System.Text.Json.Nodes;
using Hems.Model;
using Hems.Runtime.State;
using NodaTime;

namespace Hems.Runtime.Ocpp;

/// <summary>One stay of a charger at the server: a connection, from its start or from a boot.</summary>
/// <param name="Quirks">Null while the charger has not said what it is.</param>
/// <param name="Boots">How often it has said so.</param>
internal sealed record Visit(OcppLink Link, Duration Since, Quirks? Quirks, int Boots);

/// <summary>One charger across its connections. It answers the charger's calls, and keeps what they tell.</summary>
internal sealed class Station(IEnumerable<int> numbers, OcppNotes notes, ServiceClock clock)
{
    /// <summary>The answer sets the charger's clock, by which our profiles expire.</summary>
    private const int HeartbeatSeconds = 60;

    private readonly Lock gate = new();
    private readonly ConcurrentDictionary<int, ConnectorState> connectors = new(
        numbers.Select(number => KeyValuePair.Create(number, new ConnectorState()))
    );

    private volatile Visit? latest;

    /// <summary>Null while it is not connected.</summary>
    public Visit? Visit => latest is { Link.IsClosed: false } open ? open : null;

    public bool HasDialled => latest is not null;

    /// <summary>Why its last attempt or connection has failed, if that is known.</summary>
    public string? Trouble { get; set; }

    public ConnectorState this[int number] => connectors[number];

    /// <summary>A new connection replaces the old one, whose end the charger may have seen long before us.</summary>
    public async Task ServeAsync(WebSocket socket, CancellationToken cancellation)
    {
        using var link = new OcppLink(socket, Answer);
        lock (gate)
        {
            latest?.Link.Dispose();
            foreach (var number in connectors.Keys)
            {
                Change(number, state => state.Reconnected());
            }

            Trouble = null;
            latest = new Visit(link, clock.Steady, latest?.Quirks, latest?.Boots ?? 0);
        }

        Trouble = await link.RunAsync(cancellation) ?? Trouble;
    }

    public void Close() => latest?.Link.Dispose();

    private static JsonObject Accepted() => new() { ["status"] = "Accepted" };

    private JsonObject? Answer(string action, JsonElement message)
    {
        lock (gate)
        {
            var (number, now) = (message.Whole("connectorId"), clock.Now);
            return action switch
            {
                "BootNotification" => Boot(message, now),
                "Heartbeat" => new() { ["currentTime"] = Spelling.Time(now) },
                "StatusNotification" => Change(number, state => state.WithStatus(message, now)),
                "MeterValues" => Change(number, state => state.WithMeterValues(message, now)),
                "Authorize" => new() { ["idTagInfo"] = Accepted() },
                "StartTransaction" => Start(number, message, now),
                "StopTransaction" => Stop(message.Whole("transactionId")),
                "DataTransfer" => new() { ["status"] = "UnknownVendorId" },
                "DiagnosticsStatusNotification" or "FirmwareStatusNotification" or "LogStatusNotification" => [],
                "SecurityEventNotification" or "SignedFirmwareStatusNotification" => [],
                _ => null,
            };
        }
    }

    /// <summary>Connector 0 is the charger as a whole, and others may not be in the site file.</summary>
    /// <returns>The empty answer.</returns>
    private JsonObject Change(int? number, Func<ConnectorState, ConnectorState> change)
    {
        if (number is { } known && connectors.TryGetValue(known, out var state))
        {
            connectors[known] = change(state);
        }

        return [];
    }

    private JsonObject Boot(JsonElement message, Instant now)
    {
        var quirks = Quirks.Of(
            message.Text("chargePointVendor") ?? "",
            message.Text("chargePointModel") ?? "",
            message.Text("firmwareVersion") ?? ""
        );
        latest = latest! with { Quirks = quirks, Boots = latest.Boots + 1 };
        var answer = Accepted();
        answer["currentTime"] = Spelling.Time(now);
        answer["interval"] = HeartbeatSeconds;
        return answer;
    }

    private JsonObject Start(int? number, JsonElement message, Instant now)
    {
        var start = $"{message.Text("timestamp")} {message.Whole("meterStart")}";
        var id = connectors.GetValueOrDefault(number ?? 0)?.Start is { } earlier && earlier.Message == start
            ? earlier.Id
            : notes.NextTransaction(now);
        Change(number, state => state with { Transaction = id, Start = (start, id) });
        return new() { ["transactionId"] = id, ["idTagInfo"] = Accepted() };
    }

    /// <summary>An unknown transaction is accepted too, or the charger would send it for ever.</summary>
    private JsonObject Stop(int? id)
    {
        foreach (var number in connectors.Keys)
        {
            Change(number, state => state.Transaction == id ? state with { Transaction = null } : state);
        }

        return new() { ["idTagInfo"] = Accepted() };
    }
}
