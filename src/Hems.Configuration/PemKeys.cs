using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Hems.Files;
using Hems.Model;

namespace Hems.Configuration;

/// <summary>Keys that name files of certificates.</summary>
internal static class PemKeys
{
    public static X509Certificate2Collection? Certificates(Section section, string key, string folder) =>
        Pem(section, key, folder, text =>
        {
            var all = new X509Certificate2Collection();
            all.ImportFromPem(text);
            return all.Count > 0 ? all : throw new CryptographicException();
        });

    /// <summary>From <c>cert_file</c>, with its key in <c>key_file</c> or in the same file.</summary>
    public static X509Certificate2? Own(Section section, string folder)
    {
        var key = Pem(section, "key_file", folder, text => text);
        return Pem(section, "cert_file", folder, text => X509Certificate2.CreateFromPem(text, key ?? text));
    }

    private static T? Pem<T>(Section section, string key, string folder, Func<string, T> read)
        where T : class
    {
        try
        {
            return section.Text(key) is { } path
                ? read(TextFile.Read(Path.Combine(folder, path), limitMegabytes: 1))
                : null;
        }
        catch (InputException error)
        {
            throw new InputException(section.WhereIs(key), error.Message);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw section.Wrong(
                key,
                key == "ca_file"
                    ? "a file of PEM certificates"
                    : "a PEM certificate whose key, without a passphrase, is in key_file"
            );
        }
    }
}
