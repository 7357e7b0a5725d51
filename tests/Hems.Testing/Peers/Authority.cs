using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Hems.Testing.Peers;

/// <summary>A certificate authority that has certified 127.0.0.1, and socat as TLS in front of plain servers.</summary>
public sealed class Authority : IDisposable
{
    private const string SystemBundle = "/etc/ssl/certs/ca-certificates.crt";

    private readonly TempFolder folder = new();
    private readonly List<ChildProcess> fronts = [];
    private readonly X509Certificate2 root;

    public Authority()
    {
        var (from, to) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(30));
        using ECDsa rootKey = ECDsa.Create(ECCurve.NamedCurves.nistP256),
            key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Test authority", rootKey, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        root = request.CreateSelfSigned(from, to);

        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request = new CertificateRequest("CN=127.0.0.1", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(names.Build());
        using var own = request.Create(root, from, to, [1]);
        ServerFile = folder.Write("server.pem", $"{own.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n");

        var others = File.Exists(SystemBundle) ? File.ReadAllText(SystemBundle) : "";
        Variable = $"SSL_CERT_FILE={folder.Write("trusted.pem", $"{others}\n{root.ExportCertificatePem()}\n")}";
    }

    /// <summary>The certificate of 127.0.0.1 and its key.</summary>
    public string ServerFile { get; }

    /// <summary>Has a process trust this authority. The system's stay, since loading them costs time and memory.</summary>
    public string Variable { get; }

    /// <returns>The address at which that server answers over TLS.</returns>
    public Uri Secure(Uri plain)
    {
        var port = Loopback.FreePort();
        fronts.Add(
            new ChildProcess(
                "socat",
                $"OPENSSL-LISTEN:{port},bind=127.0.0.1,fork,reuseaddr,nodelay,verify=0,cert={ServerFile}",
                $"TCP:{plain.Authority},nodelay"
            )
        );
        Loopback.AwaitServer(port, fronts[^1]);
        return new Uri($"https://127.0.0.1:{port}/");
    }

    /// <summary>A client that trusts no other authority.</summary>
    public HttpClient Client(string address)
    {
        var handler = new SocketsHttpHandler { UseProxy = false };
        handler.SslOptions.CertificateChainPolicy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            CustomTrustStore = { root },
            RevocationMode = X509RevocationMode.NoCheck,
        };
        return new HttpClient(handler) { BaseAddress = new Uri(address) };
    }

    public void Dispose()
    {
        fronts.ForEach(front => front.Dispose());
        root.Dispose();
        folder.Dispose();
    }
}
