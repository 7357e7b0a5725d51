using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Hems.Configuration;
using Hems.Files;

namespace Hems.Controller.Commissioning;

/// <summary>The secrets that a new site file names, and that are not on the disk yet.</summary>
internal sealed class NewSecrets
{
    private const int CertificateYears = 20;

    private readonly Dictionary<string, string> contents = [];
    private readonly string folder;

    public NewSecrets(YamlNode root, Answers answers, string folder)
    {
        this.folder = folder;
        var own = new ConnectionText(answers).OwnSecrets;
        foreach (var name in Places(root).Select(place => place.Keys[place.Key].Text!).Distinct())
        {
            var content =
                File.Exists(Path.Combine(folder, name)) ? null
                : own.Contains(name) ? $"{RandomNumberGenerator.GetHexString(32, lowercase: true)}\n"
                : name == ConnectionText.CertificateFile ? Certificate()
                : answers.NewSecrets.GetValueOrDefault(name);
            _ = content is not null && contents.TryAdd(name, content);
        }
    }

    /// <summary>Reads a site file as if they were there, and writes nothing beside it.</summary>
    public SiteFile Try(YamlNode root, Func<YamlNode, SiteFile> read)
    {
        var scratch = contents.Count == 0 ? null : Directory.CreateTempSubdirectory("hems-");
        try
        {
            var copy = root.Copy();
            WriteTo(scratch?.FullName ?? folder);
            foreach (
                var (keys, key) in Places(copy)
                    .Where(place => contents.ContainsKey(place.Keys[place.Key].Text!))
                    .ToList()
            )
            {
                keys[key] = new YamlNode(keys[key].Where) { Text = Path.Combine(scratch!.FullName, keys[key].Text!) };
            }

            return read(copy);
        }
        finally
        {
            scratch?.Delete(recursive: true);
        }
    }

    public void Write() => WriteTo(folder);

    private static IEnumerable<(OrderedDictionary<string, YamlNode> Keys, string Key)> Places(YamlNode node) =>
        (node.Keys ?? [])
            .Where(each => each.Key.EndsWith("_file", StringComparison.Ordinal) && each.Value.Text is not null)
            .Select(each => (node.Keys!, each.Key))
            .Concat((node.Keys?.Values ?? node.Items ?? []).SelectMany(Places));

    /// <summary>Signed by itself, with its key, for the names under which this machine knows itself.</summary>
    private static string Certificate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Hems", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        string[] hosts = ["localhost", Environment.MachineName, $"{Environment.MachineName}.local"];
        Array.ForEach(Array.FindAll(hosts, host => Uri.CheckHostName(host) == UriHostNameType.Dns), names.AddDnsName);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new Oid(WebSettings.ServerUsage)], false));
        var now = DateTimeOffset.UtcNow;
        using var certificate = request.CreateSelfSigned(now.AddDays(-1), now.AddYears(CertificateYears));
        return $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n";
    }

    private void WriteTo(string target)
    {
        foreach (var (name, content) in contents)
        {
            PrivateFile.Write(Path.Combine(target, name), content);
        }
    }
}
