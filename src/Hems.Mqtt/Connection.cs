using System.Net;
using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using Hems.Configuration;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace Hems.Mqtt;

/// <summary>How the product reaches the site's broker.</summary>
internal static class Connection
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    public static MqttClientOptionsBuilder Options(MqttSettings settings)
    {
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(
                settings.Host
                    ?? (
                        settings.Listen.Equals(IPAddress.Any) || settings.Listen.Equals(IPAddress.IPv6Any)
                            ? IPAddress.Loopback
                            : settings.Listen
                    ).ToString(),
                settings.Port
            )
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(15));
        options = settings.Tls ? options.WithTlsOptions(tls => Secure(tls, settings)) : options;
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

    private static void Secure(MqttClientTlsOptionsBuilder tls, MqttSettings settings)
    {
        // A home's own authority publishes no revocation list.
        tls.UseTls().WithRevocationMode(X509RevocationMode.NoCheck);
        if (settings.Host is null)
        {
            tls.WithCertificateValidationHandler(offered =>
                offered.Certificate.GetRawCertData().AsSpan().SequenceEqual(settings.Certificate!.RawData)
            );
            return;
        }

        tls.WithCertificateValidationHandler(offered =>
            offered.SslPolicyErrors == SslPolicyErrors.None
                ? true
                : throw new IOException(
                    $"the broker's certificate is not trusted ({offered.SslPolicyErrors}). Check host and ca_file"
                )
        );
        _ = settings.Authorities is null ? tls : tls.WithTrustChain(settings.Authorities);
        _ = settings.Certificate is null ? tls : tls.WithClientCertificates([settings.Certificate]);
    }
}
