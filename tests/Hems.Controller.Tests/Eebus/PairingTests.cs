using System.Net;
using System.Text;
using Hems.Configuration;
using Hems.Grid.Eebus;
using Hems.Grid.Eebus.Ship;
using Hems.Model;
using Hems.Storage;

namespace Hems.Controller.Tests.Eebus;

public sealed class PairingTests : IAsyncLifetime
{
    private const string Failsafe = "eebus-lpc-failsafe 4.2";
    private const string Other = "0123456789abcdef0123456789abcdef01234567";

    private EebusBench Bench { get; } = new();

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await Bench.DisposeAsync();

    [Fact]
    public async Task A_peer_that_only_claims_the_boxs_SKI_can_do_nothing_until_the_installer_names_its_own()
    {
        using var stranger = new StandInBox(claims: Bench.Box.Ski);
        await Bench.StartAsync();

        Assert.Equal("pending", await stranger.DialAsync(Bench.Port));
        await stranger.TellAsync(0, 0, "call", ShipJson.Relate("Binding", 8, 3));
        await stranger.TellAsync(8, 3, "write", ShipJson.PartialWrite("loadControlLimit", ShipJson.LimitRow(0, 1000)));
        await stranger.SendAsync(
            ShipJson.Control("connectionHello", $"{{'phase': '{new string('x', EebusLoop.MostStrangersBytes)}'}}")
        );
        await stranger.Listening;
        await Bench.PassAsync(5);

        Assert.Equal(Failsafe, Bench.Signals);
        var shown = Cli.Run("eebus", "--state-dir", Bench.State).Out;
        Assert.StartsWith($"Our SKI     {stranger.ShownSki}\n", shown, StringComparison.Ordinal);
        Assert.Contains($"Not paired  {stranger.Ski}  127.0.0.1\n", shown);
        Assert.Contains($"Paired      {Bench.Box.Ski}  control box: it has not been seen", shown);

        var asOnLabel = string.Join(' ', stranger.Ski.ToUpperInvariant().Chunk(4).Select(group => new string(group)));
        await Bench.StartAsync($"eebus.control_box_ski='{asOnLabel}'");
        Assert.Equal("ready", await stranger.DialAsync(Bench.Port));
        await stranger.MeetAsync();
        Assert.Equal(0, await stranger.LimitAsync(1000));
        await Bench.PassAsync(5);
        Assert.Equal("eebus-lpc 1", Bench.Signals);
        var peers = Cli.Run("eebus", "--state-dir", Bench.State, "--json").Json.GetProperty("peers");
        Assert.True(peers[0].GetProperty("connected").GetBoolean());

        // A crash leaves the last note as it was.
        var note = await File.ReadAllTextAsync(Path.Combine(Bench.State, EebusFiles.Peers));
        await Bench.StopAsync();
        Bench.Folder.Write($"state/{EebusFiles.Peers}", note);
        Assert.Contains("control box: the service is not running", Cli.Run("eebus", "--state-dir", Bench.State).Out);
    }

    [Fact]
    public async Task Our_own_SKI_in_the_boxs_place_is_pointed_out_and_unpairing_ends_the_failsafe_at_once()
    {
        Directory.CreateDirectory(Bench.State);
        using var own = Identity.In(Bench.State);
        await Bench.StartAsync($"eebus.control_box_ski='{own.Ski}'");
        Assert.Contains("control box: this is our own SKI", Cli.Run("eebus", "--state-dir", Bench.State).Out);
        await Bench.PassAsync(5);
        Assert.Equal(Failsafe, Bench.Signals);

        await Bench.StartAsync("eebus.control_box_ski=null");

        Assert.Equal(("", null), (Bench.Signals, Bench.Shared.Latest!.Cycle.Command.HeatPump.LimitKw));
    }

    [Fact]
    public async Task Only_a_few_strangers_may_wait_and_they_do_not_keep_the_box_out()
    {
        using StandInBox stranger = new(), late = new();
        await Bench.StartAsync();
        for (var i = 0; i < EebusLoop.MostWaitingStrangers; i++)
        {
            Assert.Equal("pending", await stranger.DialAsync(Bench.Port));
        }

        Assert.NotNull(await Record.ExceptionAsync(() => late.DialAsync(Bench.Port)));
        await Bench.ConnectBoxAsync();
        Assert.Equal(0, await Bench.Box.LimitAsync(5000));
    }

    [Fact]
    public async Task Hems_dials_a_paired_peer_but_talks_to_no_other_key_at_its_address()
    {
        using var listener = ShipPeer.Listen();
        using var impostor = new StandInBox(claims: Bench.Box.Ski);
        await Bench.StartAsync(
            $"eebus.addresses=[{{ski: '{Bench.Box.Ski}', address: '{(IPEndPoint)listener.LocalEndpoint}'}}]"
        );

        Assert.False(await impostor.AcceptAsync(listener));
        var accepting = Bench.Box.AcceptAsync(listener);
        await Contract.ContractSite.UntilAsync(
            async () =>
            {
                await Bench.PassAsync(1);
                return accepting.IsCompleted;
            },
            () => "It does not dial again."
        );

        Assert.True(await accepting);
        await Bench.Box.MeetAsync();
        Assert.Equal(0, await Bench.Box.LimitAsync(5000));
        Assert.Equal("eebus-lpc 5", Bench.Signals);
    }

    [Fact]
    public async Task Of_two_connections_that_cross_the_one_that_the_higher_SKI_has_dialled_stays()
    {
        Directory.CreateDirectory(Bench.State);
        using var own = Identity.In(Bench.State);
        using var listener = ShipPeer.Listen();
        await Bench.StartAsync(
            $"eebus.addresses=[{{ski: '{Bench.Box.Ski}', address: '{(IPEndPoint)listener.LocalEndpoint}'}}]"
        );
        Assert.True(await Bench.Box.AcceptAsync(listener));
        var ours = Bench.Box.Listening;

        var refusal = await Record.ExceptionAsync(() => Bench.Box.DialAsync(Bench.Port));

        Assert.Equal(string.CompareOrdinal(own.Ski, Bench.Box.Ski) > 0, refusal is not null);
        await (refusal is null ? ours : Task.CompletedTask);
        Assert.Equal(refusal is null, ours.IsCompleted);
    }

    [Fact]
    public async Task A_paired_device_cannot_set_a_limit_and_the_box_not_without_a_binding()
    {
        var write = ShipJson.PartialWrite("loadControlLimit", ShipJson.LimitRow(0, 1000));
        await Bench.StartAsync();
        await Bench.ConnectDeviceAsync();
        await Bench.Box.DialAsync(Bench.Port);
        var limits = await Bench.Box.ServerAsync("LoadControl");

        var answers = (System.Text.Json.Nodes.JsonNode[])
            [
                await Bench.Device.AskAsync(0, 0, "call", ShipJson.Relate("Binding", 8, limits)),
                await Bench.Device.AskAsync(8, limits, "write", write),
                await Bench.Box.AskAsync(8, limits, "write", write),
            ];

        Assert.Equal([7, 6, 9], answers.Select(answer => (int)answer["resultData"]!["errorNumber"]!));
        Assert.Equal(Failsafe, Bench.Signals);
    }

    [Theory]
    [InlineData("a frame of over 256 kB")]
    [InlineData("over 48 levels deep")]
    [InlineData("over 200 frames in a second")]
    public async Task A_frame_past_a_limit_ends_only_its_connection(string trouble)
    {
        static byte[] Data(string json) => [2, .. Encoding.UTF8.GetBytes(json)];
        var frames = trouble switch
        {
            "a frame of over 256 kB" => [Data($"\"{new string('x', ShipLink.MostPairedBytes)}\"")],
            "over 48 levels deep" => [Data(new string('[', 49) + new string(']', 49))],
            _ => Enumerable.Repeat(Data("{}"), 201),
        };
        await Bench.StartAsync();
        await Bench.ConnectBoxAsync();

        foreach (var frame in frames)
        {
            await Bench.Box.SendAsync(frame);
        }

        await Bench.Box.Listening;
        await Bench.Box.DropAsync();
        await Contract.ContractSite.UntilAsync(
            async () =>
            {
                await Bench.PassAsync(5);
                return Cli.Run("eebus", "--state-dir", Bench.State).Out.Contains(trouble, StringComparison.Ordinal);
            },
            () => Cli.Run("eebus", "--state-dir", Bench.State).Out
        );
        await Bench.ConnectBoxAsync();
        Assert.Equal(0, await Bench.Box.LimitAsync(5000));
    }

    [Fact]
    public async Task A_damaged_key_is_named_and_kept_and_the_failsafe_holds()
    {
        Directory.CreateDirectory(Bench.State);
        var key = Bench.Folder.Write($"state/{EebusFiles.Key}", "-----BEGIN PRIVATE KEY-----\nsecret");
        Bench.Folder.Write($"state/{EebusFiles.Failsafe}", "{\"ski\":");

        await Bench.StartAsync();

        Assert.Equal(Failsafe, Bench.Signals);
        Assert.Equal(
            $"{key}: the key is damaged. Restore a backup, or delete the file and pair every peer again",
            Bench.Alarm("eebus")
        );
        Assert.Contains("cannot be read", Bench.Alarm("control box"));
        Cli.Run("eebus", "--state-dir", Bench.State).AssertRefused("the key is damaged");
        File.Delete(key);
        await Bench.PassAsync(10);
        await Bench.ConnectBoxAsync();
        Assert.Null(Bench.Alarm("eebus"));
    }

    [Theory]
    [InlineData("40 hex digits", "eebus.control_box_ski=12ab")]
    [InlineData("an address and port", "eebus.listen=4712")]
    [InlineData("needs a node to pair with", "eebus=null")]
    [InlineData("has no address. Add ski", "devices={profile: eebus-heat-pump}")]
    [InlineData("is not on EEBUS", $"devices={{profile: luxtronik, modbus: 'tcp://a', ski: {Other}}}")]
    [InlineData("the same SKI", $"devices.0.ski={Other}", $"eebus.control_box_ski={Other}")]
    [InlineData("is not paired", $"eebus.addresses={{ski: {Other}, address: 'box:4712'}}")]
    [InlineData("a host with its port", $"eebus.addresses={{ski: {Other}, address: box}}")]
    public void A_wrong_site_file_says_what_to_mend(string problem, params string[] sets) =>
        Assert.Contains(problem, Assert.Throws<InputException>(() => SiteFile.Load(Bench.SitePath, sets)).Message);

    [Fact]
    public void Commands_leave_a_device_on_EEBUS_to_the_service_and_say_so()
    {
        string[] sets =
        [
            "zones=null",
            "heat_pump=null",
            "sensors=null",
            "cars=[{name: car}]",
            "devices.0.profile=eebus-charger",
        ];
        var check = Cli.Run([
            "check",
            "--site",
            Bench.SitePath,
            "--devices",
            .. sets.SelectMany(set => (string[])["--set", set]),
        ]);
        var release = Cli.Run("release", "--site", Bench.SitePath, "--state-dir", Bench.Folder.Path(""));

        Assert.Contains($"Paired     control box, SKI {Bench.Box.Ski}", check.Out);
        Assert.Contains("pump: not read, since only the running service speaks EEBUS", check.Out);
        Assert.Equal(
            (0, "pump: not asked, since any limit of ours expires within 3 minutes\n"),
            (release.ExitCode, release.Out)
        );
    }
}
