using System.Buffers;
using System.Diagnostics;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Hems.Drivers;
using Hems.Drivers.HomeAssistant;
using Hems.Runtime.State;

namespace Hems.Runtime.Ocpp;

/// <summary>One connection to a charger, with calls in both directions. Each side has one call open at a time.</summary>
/// <param name="answer">Gives the result of a charger's call, or null for an unknown action. It must not wait.</param>
internal sealed class OcppLink(WebSocket socket, Func<string, JsonElement, JsonObject?> answer) : IDisposable
{
    public const int MostBytes = RateLimit.MostDataBytes;
    public const int MostDepth = 16;

    private const int Call = 2;
    private const int Result = 3;
    private const int Error = 4;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly SemaphoreSlim sending = new(1);
    private readonly SemaphoreSlim calling = new(1);
    private readonly TaskCompletionSource<JsonElement?> closed = new(
        TaskCreationOptions.RunContinuationsAsynchronously
    );
    private volatile OpenCall? open;
    private long secondBegan;
    private int messagesInSecond;

    public bool IsClosed => closed.Task.IsCompleted;

    /// <summary>Answers the charger until the connection ends.</summary>
    /// <returns>Why we have ended it, or null.</returns>
    public async Task<string?> RunAsync(CancellationToken cancellation)
    {
        try
        {
            while (await ReceiveAsync(cancellation) is { } frame)
            {
                if (!TryComplete(frame))
                {
                    await ThrottleAsync(cancellation);
                    await AnswerAsync(frame, cancellation);
                }
            }

            await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, cancellation);
            return null;
        }
        catch (InvalidDataException error)
        {
            return error.Message;
        }
        catch (Exception error) when (IsEnd(error))
        {
            return null;
        }
        finally
        {
            closed.TrySetResult(null);
        }
    }

    /// <returns>Null if the charger answers with an error.</returns>
    /// <exception cref="DeviceException">It does not answer.</exception>
    public async Task<JsonElement?> CallAsync(string action, JsonObject payload, CancellationToken cancellation)
    {
        await calling.WaitAsync(cancellation);
        try
        {
            var call = new OpenCall($"{Guid.NewGuid():N}", new(TaskCreationOptions.RunContinuationsAsynchronously));
            open = call;
            await SendAsync(() => new JsonArray(Call, call.Id, action, payload)).WaitAsync(Patience, cancellation);
            await Task.WhenAny(call.Reply.Task, closed.Task).WaitAsync(Patience, cancellation);
            return call.Reply.Task.IsCompleted ? await call.Reply.Task : throw new IOException();
        }
        catch (Exception error)
            when (error is TimeoutException || (IsEnd(error) && !cancellation.IsCancellationRequested))
        {
            // The charger dials again, and is then told everything anew.
            Dispose();
            throw new DeviceException(
                error is TimeoutException ? $"no answer to {action} in time" : "it has closed the connection",
                error
            );
        }
        finally
        {
            open = null;
            calling.Release();
        }
    }

    public void Dispose()
    {
        closed.TrySetResult(null);
        socket.Abort();
    }

    private static bool IsEnd(Exception error) =>
        error is WebSocketException or IOException or OperationCanceledException or ObjectDisposedException;

    private static int? KindOf(JsonElement frame) =>
        frame is { ValueKind: JsonValueKind.Array }
        && frame.GetArrayLength() >= 3
        && frame[0].ValueKind == JsonValueKind.Number
        && frame[1].ValueKind == JsonValueKind.String
        && frame[0].TryGetInt32(out var kind)
            ? kind
            : null;

    private static JsonElement Parse(ReadOnlySpan<byte> json)
    {
        JsonSocket.CheckTexts(json);
        return JsonElement.Parse(json, new JsonDocumentOptions { MaxDepth = MostDepth });
    }

    private static JsonArray Refusal(string id, string code) => new(Error, id, code, "", new JsonObject());

    private bool TryComplete(JsonElement frame) =>
        KindOf(frame) is (Result or Error) and var kind
        && open is { } call
        && frame[1].ValueEquals(call.Id)
        && call.Reply.TrySetResult(kind == Result ? frame[2] : null);

    /// <summary>What is no call has nobody to be answered to.</summary>
    private Task AnswerAsync(JsonElement frame, CancellationToken cancellation)
    {
        JsonArray Reply()
        {
            var id = frame[1].GetString()!;
            if (frame.GetArrayLength() != 4 || frame[3].ValueKind is not (JsonValueKind.Object or JsonValueKind.Null))
            {
                return Refusal(id, "FormationViolation");
            }

            return answer(frame[2].ToString(), frame[3]) is { } result
                ? new JsonArray(Result, id, result)
                : Refusal(id, "NotImplemented");
        }

        return KindOf(frame) == Call ? SendAsync(Reply).WaitAsync(cancellation) : Task.CompletedTask;
    }

    /// <summary>A charger that replays its queue after an outage is slowed down, and loses nothing.</summary>
    private async Task ThrottleAsync(CancellationToken cancellation)
    {
        var left = TimeSpan.FromSeconds(1) - Stopwatch.GetElapsedTime(secondBegan);
        if (left > TimeSpan.Zero && ++messagesInSecond <= RateLimit.MostPerSecond)
        {
            return;
        }

        await Task.Delay(left > TimeSpan.Zero ? left : TimeSpan.Zero, cancellation);
        secondBegan = Stopwatch.GetTimestamp();
        messagesInSecond = 1;
    }

    /// <summary>
    /// A reply is made while it has its turn, so no call that it leads to can overtake it. A send is never cancelled,
    /// since that would end the connection before the release.
    /// </summary>
    private async Task SendAsync(Func<JsonArray> frame)
    {
        await sending.WaitAsync();
        try
        {
            var bytes = Encoding.UTF8.GetBytes(frame().ToJsonString());
            await socket.SendAsync(bytes, WebSocketMessageType.Text, endOfMessage: true, CancellationToken.None);
        }
        finally
        {
            sending.Release();
        }
    }

    /// <returns>Null when the charger closes.</returns>
    private async Task<JsonElement?> ReceiveAsync(CancellationToken cancellation)
    {
        var bytes = new ArrayBufferWriter<byte>();
        ValueWebSocketReceiveResult part;
        do
        {
            part = await socket.ReceiveAsync(bytes.GetMemory(1024), cancellation);
            bytes.Advance(part.Count);
            if (bytes.WrittenCount > MostBytes)
            {
                throw new InvalidDataException($"it sent a message of over {MostBytes / 1024} kB");
            }
        } while (!part.EndOfMessage);

        try
        {
            return part.MessageType == WebSocketMessageType.Close ? null : Parse(bytes.WrittenSpan);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InvalidDataException($"it sent a message that is not JSON of up to {MostDepth} levels");
        }
    }

    private sealed record OpenCall(string Id, TaskCompletionSource<JsonElement?> Reply);
}
