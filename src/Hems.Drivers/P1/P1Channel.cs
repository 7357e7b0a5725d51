using System.IO.Ports;
using System.Net.Sockets;
using Hems.Drivers.Profiles;
using Hems.Drivers.Remote;

namespace Hems.Drivers.P1;

/// <summary>Listens to a DSMR meter, which sends a telegram every 1 to 10 s by itself.</summary>
/// <param name="timeout">For the next whole telegram.</param>
internal sealed class P1Channel(P1Address address, TimeSpan timeout) : IChannel
{
    private CancellationTokenSource? closing;
    private Task listening = Task.CompletedTask;
    private TaskCompletionSource first = new();
    private volatile Dictionary<string, string> latest = [];
    private Dictionary<string, string>? ofCycle;

    public void Refresh() => ofCycle = null;

    public async Task<string?> ReadAsync(RemotePoint point, CancellationToken cancellation)
    {
        ofCycle ??= await LatestAsync(cancellation);
        return ofCycle.GetValueOrDefault(point.Source!);
    }

    public Task WriteAsync(RemotePoint point, string text, CancellationToken cancellation) =>
        throw new DeviceException("a P1 port takes no writes") { Refused = true };

    public void Dispose()
    {
        closing?.Cancel();
        closing?.Dispose();
        closing = null;
    }

    /// <summary>Any failure ends the listening, so an old telegram is never taken for the present.</summary>
    private async Task<Dictionary<string, string>> LatestAsync(CancellationToken cancellation)
    {
        if (closing is null)
        {
            closing = new CancellationTokenSource();
            first = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            listening = ListenAsync(first, closing.Token);
        }

        await Task.WhenAny(first.Task, listening).WaitAsync(cancellation);
        if (listening.IsCompleted)
        {
            Dispose();
            await listening;
        }

        return latest;
    }

    private async Task ListenAsync(TaskCompletionSource heard, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var hasBytes = false;
        try
        {
            deadline.CancelAfter(timeout);
            using var serial = address.Port is null
                ? new SerialPort(address.Place, address.Baud, address.Parity, address.DataBits)
                : null;
            using var client = serial is null ? new TcpClient() : null;
            serial?.Open();
            await (client?.ConnectAsync(address.Place, address.Port!.Value, deadline.Token) ?? default);
            var stream = serial?.BaseStream ?? client!.GetStream();
            var telegram = new List<byte>();
            var buffer = new byte[1024];
            while (true)
            {
                var count = await stream.ReadAtLeastAsync(buffer, 1, cancellationToken: deadline.Token);
                hasBytes = true;
                if (Take(buffer.AsSpan(0, count), telegram))
                {
                    hasBytes = false;
                    deadline.CancelAfter(timeout);
                    heard.TrySetResult();
                }
            }
        }
        catch (Exception error)
            when (error
                    is SocketException
                        or IOException
                        or OperationCanceledException
                        or UnauthorizedAccessException
                        or ArgumentException
                        or InvalidOperationException
            )
        {
            var trouble = error switch
            {
                _ when hasBytes => "it sends no whole telegram. Check baud and bits",
                OperationCanceledException => "no telegram came in time. Check the cable, and that the port is enabled",
                EndOfStreamException => "it has closed the connection",
                _ => error.Message,
            };
            throw new DeviceException($"{address.Place}: {trouble}", error);
        }
    }

    /// <param name="telegram">What has come of the next one.</param>
    /// <returns>Whether a whole one came.</returns>
    private bool Take(ReadOnlySpan<byte> bytes, List<byte> telegram)
    {
        var isWhole = false;
        foreach (var next in bytes)
        {
            var startsLine = telegram is [] or [.., (byte)'\n'];
            if ((next == '/' && startsLine) || telegram.Count >= P1Telegram.MostBytes)
            {
                telegram.Clear();
            }

            if (telegram.Count > 0 || next == '/')
            {
                telegram.Add(next);
            }

            // The last line is the mark, up to four digits and the line's end.
            if (next == '\n' && telegram.TakeLast(7).Contains((byte)'!'))
            {
                if (P1Telegram.Parse([.. telegram]) is { } values)
                {
                    latest = values;
                    isWhole = true;
                }

                telegram.Clear();
            }
        }

        return isWhole;
    }
}
