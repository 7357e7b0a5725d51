namespace Hems.Testing.Peers;

/// <summary>mosquitto's own clients at a broker on loopback, and optionally mosquitto as that broker.</summary>
public sealed class Mosquitto(int port) : IDisposable
{
    private ChildProcess? broker;
    private ChildProcess? listener;

    public int Port => port;

    /// <summary>Without a configuration file, mosquitto listens on loopback only.</summary>
    public Mosquitto Start()
    {
        broker = new ChildProcess(Requirement.Program("mosquitto")!, "-p", $"{port}");
        Loopback.AwaitServer(port, broker);
        return Listen();
    }

    public Mosquitto Listen()
    {
        listener = new ChildProcess("mosquitto_sub", "-h", "127.0.0.1", "-p", $"{port}", "-v", "-t", "#");
        Eventually.True(
            () =>
            {
                Publish("ready", "yes");
                return Seen("ready").Count > 0;
            },
            () => listener.Errors
        );
        return this;
    }

    public void Publish(string topic, string payload, bool retained = false) =>
        ChildProcess.Run(
            "mosquitto_pub",
            [
                "-h",
                "127.0.0.1",
                "-p",
                $"{port}",
                "-q",
                "1",
                "-t",
                topic,
                "-m",
                payload,
                .. retained ? ["-r"] : Array.Empty<string>(),
            ]
        );

    /// <summary>Publishes the messages as fast as it can, and ends.</summary>
    public ChildProcess Sender(string topic, IEnumerable<string> payloads)
    {
        var sender = new ChildProcess(
            "mosquitto_pub",
            "-h",
            "127.0.0.1",
            "-p",
            $"{port}",
            "-q",
            "1",
            "-t",
            topic,
            "-l"
        );
        sender.Process.StandardInput.Write(string.Concat(payloads.Select(payload => $"{payload}\n")));
        sender.Process.StandardInput.Close();
        return sender;
    }

    public IReadOnlyList<string> Seen(string topic) =>
        [
            .. listener!
                .Output.Where(line => line.StartsWith($"{topic} ", StringComparison.Ordinal))
                .Select(line => line[(topic.Length + 1)..]),
        ];

    public void Dispose()
    {
        listener?.Dispose();
        broker?.Dispose();
        (listener, broker) = (null, null);
    }
}
