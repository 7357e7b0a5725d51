using System.Diagnostics.CodeAnalysis;
using System.Net.Security;
using System.Security.Cryptography.X509Certificates;

namespace Hems.Grid.Eebus.Ship;

/// <summary>TLS as SHIP has it: both sides show a certificate, and only its key counts.</summary>
internal sealed class ShipTls(Identity own)
{
    public const string SubProtocol = "ship";

    public static readonly TimeSpan Ping = TimeSpan.FromSeconds(50);
    public static readonly TimeSpan PongTime = TimeSpan.FromSeconds(10);

    private readonly SslStreamCertificateContext certificate = SslStreamCertificateContext.Create(
        own.Certificate,
        additionalCertificates: null,
        offline: true
    );

    /// <summary>SHIP requires the last one, which a system's defaults may leave out.</summary>
    private static CipherSuitesPolicy? Suites =>
        OperatingSystem.IsLinux()
            ? new([
                TlsCipherSuite.TLS_AES_128_GCM_SHA256,
                TlsCipherSuite.TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256,
                TlsCipherSuite.TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256,
            ])
            : null;

    /// <summary>A peer's certificate must not make us fetch from the addresses that it names.</summary>
    private static X509ChainPolicy Offline =>
        new()
        {
            DisableCertificateDownloads = true,
            RevocationMode = X509RevocationMode.NoCheck,
            TrustMode = X509ChainTrustMode.CustomRootTrust,
        };

    [SuppressMessage("Security", "CA5359", Justification = "The SKI is checked once the connection stands.")]
    public SslServerAuthenticationOptions ForServer() =>
        new()
        {
            ServerCertificateContext = certificate,
            ClientCertificateRequired = true,
            RemoteCertificateValidationCallback = (_, shown, _, _) => shown is not null,
            CertificateChainPolicy = Offline,
            CipherSuitesPolicy = Suites,
            AllowRenegotiation = false,
            AllowTlsResume = false,
        };

    public SslClientAuthenticationOptions ForClientOf(string ski) =>
        new()
        {
            ClientCertificateContext = certificate,
            RemoteCertificateValidationCallback = (_, shown, _, _) => shown is not null && Identity.SkiOf(shown) == ski,
            CertificateChainPolicy = Offline,
            CipherSuitesPolicy = Suites,
            AllowRenegotiation = false,
            AllowTlsResume = false,
        };
}
