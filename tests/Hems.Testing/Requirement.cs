using System.Diagnostics;

namespace Hems.Testing;

/// <summary>What a test needs beyond the .NET SDK.</summary>
[Flags]
public enum Needs
{
    RealData = 1,
    Mosquitto = 2,
    Pymodbus = 4,
    Mbpoll = 8,
    Chromium = 16,
    Socat = 32,
    Openssl = 64,
    Zbarimg = 128,
    Jinja = 256,
    Systemd = 512,
    AptRepository = 16384,

    /// <summary>The program of util-linux that gives a command a pseudo-terminal.</summary>
    Script = 1024,

    /// <summary>Node, and Home Assistant's own JavaScript client.</summary>
    HomeAssistantClient = 2048,
    Curl = 4096,

    /// <summary>Python's zeroconf, and root, to make network namespaces with ip.</summary>
    Mdns = 1 << 29,

    /// <summary>Node, and npm's ocpp-rpc.</summary>
    OcppRpc = 8192,

    /// <summary>npm's axe-core.</summary>
    Axe = 1 << 20,
    Ntfy = 1 << 24,
}

public static class Requirement
{
    private const string InstalledClients = "tests/Hems.Testing/Peers/js/node_modules/installed";

    private static readonly Lazy<string?> PythonWithPymodbus = new(() =>
        new[] { "/usr/bin/python3", Program("python3") }.FirstOrDefault(python => Has(python, "pymodbus.server"))
    );

    /// <summary>An interpreter that can import pymodbus.</summary>
    public static string? Python => PythonWithPymodbus.Value;

    public static string Axe => Repository.File($"{Path.GetDirectoryName(InstalledClients)}/axe-core/axe.min.js");

    /// <summary>
    /// The full path of a program on the search path, in /usr/sbin, or among the peers from conda-forge.
    /// </summary>
    public static string? Program(string name) =>
        $"{Environment.GetEnvironmentVariable("PATH")}{Path.PathSeparator}/usr/sbin"
            .Split(Path.PathSeparator)
            .Append(Repository.File("artifacts/peers/bin"))
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);

    /// <summary>Why a test cannot run here. Always null in CI, where a missing peer is a failure.</summary>
    internal static string? SkipReason(Needs needs) =>
        Environment.GetEnvironmentVariable("CI") == "true"
            ? null
            : Enum.GetValues<Needs>().Where(need => needs.HasFlag(need)).Select(Lack).FirstOrDefault(x => x != null);

    private static string? Lack(Needs need) =>
        need switch
        {
            Needs.RealData => Directory.Exists(Repository.DataFolder) ? null : $"no data in {Repository.DataFolder}",
            Needs.Pymodbus => Python is null ? "pymodbus is not installed" : null,
            Needs.Jinja => Has(Python, "jinja2") ? null : "jinja2 is not installed",
            Needs.HomeAssistantClient => File.Exists(Repository.File(InstalledClients))
                ? Lack("node")
                : "home-assistant-js-websocket is not installed",
            Needs.OcppRpc => Directory.Exists(Repository.File($"{Path.GetDirectoryName(InstalledClients)}/ocpp-rpc"))
                ? Lack("node")
                : "ocpp-rpc is not installed",
            Needs.Axe => File.Exists(Axe) ? null : "axe-core is not installed",
            Needs.Mdns => Has(Python, "zeroconf") && Environment.IsPrivilegedProcess
                ? Lack("ip")
                : "zeroconf is not installed, or this is not root",
            Needs.Systemd => Lack("systemd-analyze"),
            Needs.AptRepository => Lack("apt-ftparchive") ?? Lack("gpg") ?? Lack("gpg-agent"),
            Needs.Mosquitto => Lack("mosquitto") ?? Lack("mosquitto_pub"),
            _ => Lack(need.ToString().ToLowerInvariant()),
        };

    private static string? Lack(string program) => Program(program) is null ? $"{program} is not installed" : null;

    private static bool Has(string? python, string module)
    {
        if (!File.Exists(python))
        {
            return false;
        }

        var start = new ProcessStartInfo(python, ["-c", $"import {module}"]) { RedirectStandardError = true };
        using var process = Process.Start(start)!;
        process.StandardError.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0;
    }
}
