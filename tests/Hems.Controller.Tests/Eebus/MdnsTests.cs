using System.Text.Json;
using Hems.Configuration;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests.Eebus;

/// <summary>The only test that sends multicast. It does so between two network namespaces that it has made.</summary>
public sealed class MdnsTests : IAsyncLifetime
{
    private const string PeersSki = "0123456789abcdef0123456789abcdef01234567";

    private EebusBench Bench { get; } = new();

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await Bench.DisposeAsync();

    [Fact]
    public void A_node_on_loopback_sends_none() => Assert.False(SiteFile.Load(Bench.SitePath).Live.Eebus!.UsesMdns);

    [FactWith(Needs.Mdns)]
    public void Hems_and_zeroconf_find_each_other_and_Hems_says_goodbye()
    {
        var ip = Requirement.Program("ip")!;
        var (home, other) = ($"hems-{Environment.ProcessId}-a", $"hems-{Environment.ProcessId}-b");
        void Ip(params string[] commands) => Array.ForEach(commands, each => ChildProcess.Run(ip, each.Split(' ')));
        Ip($"netns add {home}", $"netns add {other}");
        try
        {
            Ip($"-n {home} link add wire type veth peer name wire netns {other}", $"-n {home} link set lo up");
            Ip($"-n {home} address add 192.0.2.1/24 dev wire", $"-n {other} address add 192.0.2.2/24 dev wire");
            Ip($"-n {home} link set wire up", $"-n {other} link set wire up");
            string[] run =
            [
                "run",
                "--site",
                Bench.SitePath,
                "--state-dir",
                Bench.State,
                "--set",
                "eebus={}",
                "--set",
                "devices=null",
            ];
            using var hems = new ChildProcess(ip, ["netns", "exec", home, LiveHome.Program, .. run]);
            Eventually.True(() => hems.Errors.Contains("EEBUS listens", StringComparison.Ordinal), () => hems.Errors);
            var script = Repository.File("tests/Hems.Testing/Peers/mdns_peer.py");
            using var peer = new ChildProcess(
                ip,
                "netns",
                "exec",
                other,
                Requirement.Python!,
                script,
                "192.0.2.2",
                PeersSki
            );

            Eventually.True(() => peer.Output.Count > 0, () => peer.Errors);
            string Shown() => Cli.Run("eebus", "--state-dir", Bench.State).Out;
            Eventually.True(() => Shown().Contains(PeersSki, StringComparison.Ordinal), Shown);
            Assert.Equal(0, hems.Terminate());
            Eventually.True(() => peer.Output.Count > 1, () => peer.Errors);

            var ours = JsonElement.Parse(peer.Output[0]);
            string[] keys = ["addresses", "port", "txtvers", "path", "register"];
            Assert.Equal(
                ["[\"192.0.2.1\"]", "4712", "1", "/ship/", "false"],
                keys.Select(key => $"{ours.GetProperty(key)}")
            );
            Assert.StartsWith(
                $"Our SKI     {ours.GetProperty("ski")}\nNot paired  {PeersSki}  Acme Box[2J Guard, 192.0.2.2\n",
                Shown(),
                StringComparison.Ordinal
            );
            Assert.Contains("gone", peer.Output[1]);
            Assert.DoesNotContain("PRIVATE", hems.Errors);
        }
        finally
        {
            Ip($"netns delete {home}", $"netns delete {other}");
        }
    }
}
