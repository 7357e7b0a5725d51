namespace Hems.Testing.Peers;

/// <summary>mosquitto's own clients at a broker on loopback, and optionally mosquitto as that broker.</summary>
/// <param name="options">For each client, such as an account.</param>
public sealed class Mosquitto(int port, params string[] options) : IDisposable
{
    private ChildProcess? broker;
    private ChildProcess? listener;

    public int Port => port;

    public IReadOnlyList<string> Topics => [.. listener!.Output.Select(line => line.Split(' ')[0]).Distinct()];

    private string[] Address => ["-h", "127.0.0.1", "-p", $"{port}", "-q", "1", .. options];

    /// <summary>Without a configuration file, mosquitto listens on loopback only.</summary>
    public Mosquitto Start()
    {
        Serve("-p", $"{port}");
        return Listen();
    }

    public void Serve(params string[] arguments)
    {
        broker = new ChildProcess(Requirement.Program("mosquitto")!, arguments);
        Loopback.AwaitServer(port, broker);
    }

    public Mosquitto Listen()
    {
        Subscribe("#");
        Eventually.True(
            () =>
            {
                Publish("ready", "yes");
                return Seen("ready").Count > 0;
            },
            () => listener!.Errors
        );
        return this;
    }

    /// <summary>Returns before the broker has confirmed it.</summary>
    public void Subscribe(params string[] filters) =>
        listener = new ChildProcess(
            "mosquitto_sub",
            [.. Address, "-v", .. filters.SelectMany(filter => new[] { "-t", filter })]
        );

    public void Publish(string topic, string payload, bool retained = false) =>
        ChildProcess.Run(
            "mosquitto_pub",
            [.. Address, "-t", topic, "-m", payload, .. retained ? ["-r"] : Array.Empty<string>()]
        );

    /// <summary>Publishes the messages as fast as it can, and ends.</summary>
    public ChildProcess Sender(string topic, IEnumerable<string> payloads)
    {
        var sender = new ChildProcess("mosquitto_pub", [.. Address, "-t", topic, "-l"]);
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
