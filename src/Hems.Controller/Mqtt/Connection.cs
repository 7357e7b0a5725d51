using Hems.Controller.Sites;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace Hems.Controller.Mqtt;

/// <summary>How the product reaches the site's broker.</summary>
internal static class Connection
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    public static MqttClientOptionsBuilder Options(MqttSettings settings)
    {
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(settings.Host ?? "127.0.0.1", settings.Port)
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(15));
        return settings.Username is null ? options : options.WithCredentials(settings.Username, settings.Password);
    }

    /// <exception cref="IOException">With a reason for the log.</exception>
    public static async Task OpenAsync(
        IMqttClient client,
        MqttClientOptions options,
        IEnumerable<string> topics,
        CancellationToken cancellation
    )
    {
        try
        {
            var result = await WithinPatienceAsync(token => client.ConnectAsync(options, token), cancellation);
            if (result.ResultCode != MqttClientConnectResultCode.Success)
            {
                throw new IOException(
                    $"the broker refused the connection ({result.ResultCode}). Check username and password"
                );
            }

            foreach (var topic in topics)
            {
                await WithinPatienceAsync(
                    token => client.SubscribeAsync(topic, MqttQualityOfServiceLevel.AtLeastOnce, token),
                    cancellation
                );
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException && !cancellation.IsCancellationRequested)
        {
            throw new IOException(error.GetBaseException().Message);
        }
    }

    public static async Task<T> WithinPatienceAsync<T>(
        Func<CancellationToken, Task<T>> work,
        CancellationToken cancellation
    )
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(Patience);
        return await work(deadline.Token);
    }
}
