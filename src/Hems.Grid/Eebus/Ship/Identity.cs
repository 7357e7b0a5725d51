using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Hems.Files;
using Hems.Model;
using Hems.Storage;

namespace Hems.Grid.Eebus.Ship;

/// <summary>Our key, with a certificate that it has signed itself. Peers know it by its SKI.</summary>
internal sealed class Identity(X509Certificate2 certificate) : IDisposable
{
    // A Pi may make its key before its clock is set.
    private static readonly DateTimeOffset ValidFrom = new(2024, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public X509Certificate2 Certificate => certificate;

    public string Ski { get; } = SkiOf(certificate);

    /// <summary>Our SHIP id, which is also our name in mDNS.</summary>
    public string Name => $"Hems-{Ski[..12]}";

    /// <summary>From the public key itself, since a certificate can claim any SKI.</summary>
    [SuppressMessage("Security", "CA5350", Justification = "SHIP defines the SKI as this hash.")]
    public static string SkiOf(X509Certificate certificate) =>
        Convert.ToHexStringLower(SHA1.HashData(certificate.GetPublicKey()));

    /// <summary>Makes the key at its first use. A damaged one is never replaced, since a backup may mend it.</summary>
    /// <param name="stateFolder">Null gives a key that lasts for this run.</param>
    /// <exception cref="InputException">The file cannot be read or written.</exception>
    public static Identity In(string? stateFolder)
    {
        if (stateFolder is null)
        {
            return Read(NewPem());
        }

        var path = Path.Combine(stateFolder, EebusFiles.Key);
        try
        {
            if (!Path.Exists(path))
            {
                PrivateFile.Write(path, NewPem());
                FolderOwner.Give(path);
            }

            return Read(File.ReadAllText(path));
        }
        catch (Exception error) when (DurableFile.IsDiskTrouble(error))
        {
            throw new InputException(path, "the key cannot be read. Check its permissions, or use sudo.");
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InputException(
                path,
                "the key is damaged. Restore a backup, or delete the file and pair every peer again."
            );
        }
    }

    public void Dispose() => certificate.Dispose();

    private static Identity Read(string pem) => new(X509Certificate2.CreateFromPem(pem, pem));

    private static string NewPem()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Hems", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, critical: true));
        using var made = request.CreateSelfSigned(ValidFrom, ValidFrom.AddYears(100));
        return $"{made.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n";
    }
}
