using System.Diagnostics;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Threading.Channels;

namespace Hems.Testing.Peers;

/// <summary>One client of the stand-in: its sign-in, its commands and its subscriptions.</summary>
internal sealed class HomeAssistantSession(HomeAssistantServer server, TcpClient client)
{
    private const string Version = "2026.9.0";

    private readonly Channel<string> outgoing = Channel.CreateUnbounded<string>();

    /// <summary>By the id of the command. An empty list means all entities.</summary>
    private readonly Dictionary<int, List<string>> subscriptions = [];
    private volatile bool isDropped;
    private int lastId;

    public void Drop()
    {
        isDropped = true;
        outgoing.Writer.TryComplete();
        client.Dispose();
    }

    public async Task RunAsync()
    {
        await UntilHangUpAsync(async () =>
        {
            using var socket = await WebSocketUpgrade.AcceptAsync(client.GetStream(), "/api/websocket");
            if (socket is not null)
            {
                var sending = UntilHangUpAsync(() => SendAllAsync(socket));
                await ReceiveAllAsync(socket);
                outgoing.Writer.TryComplete();
                await sending;
            }
        });
    }

    /// <summary>The server's gate is held.</summary>
    public void Tell(string entity, HomeAssistantState? before, HomeAssistantState? after)
    {
        foreach (var (id, _) in subscriptions.Where(each => each.Value.Count == 0 || each.Value.Contains(entity)))
        {
            JsonObject news = (before, after) switch
            {
                (_, null) => new() { ["r"] = new JsonArray(entity) },
                (null, _) => new() { ["a"] = new JsonObject { [entity] = after.InShort() } },
                _ => new() { ["c"] = new JsonObject { [entity] = after.ChangesSince(before) } },
            };
            Send(new { id, type = "event", @event = news });
        }
    }

    private static List<string> Entities(JsonNode? ids)
    {
        List<string> entities = ids switch
        {
            null => [],
            JsonArray list => [.. list.Select(id => $"{id}")],
            _ => [$"{ids}"],
        };
        return entities.TrueForAll(entity => Regex.IsMatch(entity, @"^[a-z0-9_]+\.[a-z0-9_]+\z"))
            ? entities
            : throw new HomeAssistantRefusal("invalid_format", "That is no entity id");
    }

    private async Task UntilHangUpAsync(Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (Exception error)
            when (error
                    is IOException
                        or WebSocketException
                        or InvalidOperationException
                        or OperationCanceledException
                        or JsonException
            )
        {
            // The client has gone, or has sent something that Home Assistant hangs up on.
        }
        finally
        {
            Drop();
        }
    }

    private void Send(object message) => outgoing.Writer.TryWrite(JsonSerializer.Serialize(message));

    private async Task SendAllAsync(WebSocket socket)
    {
        await foreach (var message in outgoing.Reader.ReadAllAsync())
        {
            for (var waited = Stopwatch.StartNew(); !isDropped && HoldsBack(waited.Elapsed);)
            {
                await Task.Delay(10);
            }

            var text = server.Fault switch
            {
                HomeAssistantFault.Garbled => message[..(message.Length / 2)],
                HomeAssistantFault.Oversized => message.PadRight(20 << 20),
                _ => message,
            };
            await socket.SendAsync(Encoding.UTF8.GetBytes(text), WebSocketMessageType.Text, true, default);
        }

        await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, default);
    }

    private bool HoldsBack(TimeSpan waited) =>
        server.Fault == HomeAssistantFault.Silent
        || (server.Fault == HomeAssistantFault.Slow && waited < server.SlowBy);

    /// <returns>Null when the client closes.</returns>
    private async Task<JsonObject?> ReceiveAsync(WebSocket socket)
    {
        var buffer = new byte[4096];
        using var bytes = new MemoryStream();
        while (await socket.ReceiveAsync(buffer, default) is { MessageType: WebSocketMessageType.Text } part)
        {
            bytes.Write(buffer, 0, part.Count);
            if (part.EndOfMessage && server.Fault != HomeAssistantFault.Silent)
            {
                return JsonNode.Parse(bytes.ToArray())?.AsObject();
            }

            bytes.SetLength(part.EndOfMessage ? 0 : bytes.Length);
        }

        return null;
    }

    private async Task ReceiveAllAsync(WebSocket socket)
    {
        Send(new { type = "auth_required", ha_version = Version });
        if (await ReceiveAsync(socket) is not { } auth)
        {
            return;
        }

        if ((string?)auth["type"] != "auth" || !server.Admits((string?)auth["access_token"]))
        {
            Send(new { type = "auth_invalid", message = "The token is not valid" });
            return;
        }

        Send(new { type = "auth_ok", ha_version = Version });
        while (await ReceiveAsync(socket) is { } command)
        {
            var id = (int?)command["id"] ?? 0;
            try
            {
                lastId = id > lastId ? id : throw new HomeAssistantRefusal("id_reuse", "Ids must rise");
                Answer(id, command);
            }
            catch (HomeAssistantRefusal refusal)
            {
                var error = new { code = refusal.Code, message = refusal.Message };
                Send(new { id, type = "result", success = false, error });
            }
        }
    }

    private void Answer(int id, JsonObject command)
    {
        void Succeed(object? result) => Send(new { id, type = "result", success = true, result });

        var type = (string?)command["type"];
        if (type == "ping")
        {
            Send(new { id, type = "pong" });
            return;
        }

        server.Note(command);
        if (type == "call_service")
        {
            Succeed(CallService(command));
            return;
        }

        lock (server.Gate)
        {
            Succeed(Result(type, id, command));
            if (subscriptions.TryGetValue(id, out var entities))
            {
                var states = server.States.Where(each => entities.Count == 0 || entities.Contains(each.Key));
                var a = states.ToDictionary(each => each.Key, each => each.Value.InShort());
                Send(new { id, type = "event", @event = new { a } });
            }
        }
    }

    private object? Result(string? type, int id, JsonObject command)
    {
        switch (type)
        {
            case "supported_features":
                return null;
            case "get_config":
                var units = new { length = "km", temperature = server.TemperatureUnit };
                return new { unit_system = units, version = Version, state = server.IsStarting ? "STARTING" : "RUNNING" };
            case "get_states":
                return server.States.Select(each => each.Value.InFull(each.Key)).ToList();
            case "subscribe_entities":
                subscriptions[id] = Entities(command["entity_ids"]);
                return null;
            case "unsubscribe_events":
                return subscriptions.Remove((int?)command["subscription"] ?? 0)
                    ? null
                    : throw new HomeAssistantRefusal("not_found", "There is no such subscription");
            case "history/history_during_period":
                return server.Recorder.History(command, server.Now());
            case "recorder/statistics_during_period":
                return server.Recorder.Statistics(command, server.Now());
            default:
                throw new HomeAssistantRefusal("unknown_command", "There is no such command");
        }
    }

    private object CallService(JsonObject command)
    {
        var (domain, service) = ($"{command["domain"]}", $"{command["service"]}");
        var data = command["service_data"]?.AsObject() ?? [];
        var context = new { id = $"{Guid.NewGuid():N}" };
        if (server.Actions.TryGetValue($"{domain}.{service}", out var action))
        {
            return (bool?)command["return_response"] == true
                ? new { context, response = action(data) }
                : throw new HomeAssistantRefusal("service_validation_error", "This action needs return_response");
        }

        if (!HomeAssistantServices.Has(domain, service))
        {
            throw new HomeAssistantRefusal("not_found", $"There is no service {domain}.{service}");
        }

        foreach (var entity in Entities(command["target"]?["entity_id"] ?? data["entity_id"]))
        {
            server.Call(domain, service, entity, data);
        }

        return new { context };
    }
}
