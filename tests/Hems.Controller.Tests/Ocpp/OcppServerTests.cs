using System.Net;
using System.Net.Sockets;
using Hems.Configuration;
using Hems.Controller.Service;
using Hems.Drivers;
using Hems.Runtime.Ocpp;

namespace Hems.Controller.Tests.Ocpp;

public sealed class OcppServerTests(OcppPeer peer) : IClassFixture<OcppPeer>
{
    private const string Start = "'connectorId': 1, 'idTag': 'a', 'meterStart': 0, 'timestamp': '2026-03-02T18:00:0";

    [TheoryWith(Needs.OcppRpc)]
    [InlineData("password", "mistyped", "401", "without the password")]
    [InlineData("password", null, "401", "without the password")]
    [InlineData("identity", "CP2", "401", "dials with the id \"CP2\"")]
    [InlineData("protocol", "ocpp2.0.1", "400", "does not offer OCPP 1.6J")]
    public async Task A_charger_that_is_set_up_wrongly_is_refused_and_the_alarm_says_why(
        string key,
        string? value,
        string status,
        string reason
    )
    {
        using var bench = new OcppBench(peer);
        await bench.StartAsync();
        await bench.CreateAsync();

        var reply = await bench.TryAsync("connect", new Dictionary<string, string?> { [key] = value });
        bench.Time.Advance(TimeSpan.FromMinutes(1));
        await bench.ExchangeAsync(11);

        Assert.Equal(status, $"{reply.GetProperty("error")}");
        Assert.Contains(reason, bench.Trouble);
        Assert.DoesNotContain(OcppBench.Password, bench.Trouble);
    }

    [Fact]
    public void A_key_counts_as_text_or_as_its_bytes_and_an_address_has_ten_failures_a_minute()
    {
        using var bench = new OcppBench(peer);
        var admission = new Admission("00ff7f", bench.Clock);
        static string Basic(byte[] bytes) => $"Basic {Convert.ToBase64String(bytes)}";
        Assert.True(admission.Admits("A", Basic("A:00ff7f"u8.ToArray())));
        Assert.True(admission.Admits("A", Basic([.. "A:"u8, 0x00, 0xFF, 0x7F])));
        Assert.False(admission.Admits("B", Basic("A:00ff7f"u8.ToArray())));
        Assert.False(admission.Admits("A", "Basic ?"));

        for (var i = 0; i < 10; i++)
        {
            Assert.False(admission.IsTooSoon(IPAddress.Loopback));
            admission.CountFailure(IPAddress.Loopback);
        }

        Assert.Equal(
            (true, false),
            (admission.IsTooSoon(IPAddress.Loopback), admission.IsTooSoon(IPAddress.IPv6Loopback))
        );
        bench.Time.Advance(TimeSpan.FromMinutes(1));
        Assert.False(admission.IsTooSoon(IPAddress.Loopback));
    }

    [FactWith(Needs.OcppRpc)]
    public async Task A_message_beyond_the_limits_ends_only_its_connection()
    {
        using var bench = new OcppBench(peer);
        await bench.PlugInAsync();
        foreach (
            var odd in (string[])
                [
                    "{}",
                    "[3,\"late\",{}]",
                    "[2,\"a\",\"Heartbeat\"]",
                    "[2,\"b\",\"MeterValues\",{\"connectorId\":1,\"meterValue\":[7]}]",
                ]
        )
        {
            Assert.Equal("open", $"{await bench.AskAsync("raw", odd)}");
        }

        (string Text, string Reason)[] refused =
        [
            ($"[\"{new string('x', 70_000)}\"]", "over 64 kB"),
            (new string('[', 17) + new string(']', 17), "up to 16 levels"),
            ("[2,\"\\ud800\",\"Heartbeat\",{}]", "not JSON"),
        ];
        foreach (var (text, reason) in refused)
        {
            Assert.Equal("closed", $"{await bench.AskAsync("raw", text)}");
            await bench.ExchangeAsync(11);
            Assert.Contains(reason, bench.Trouble);
            await bench.AskAsync("connect");
        }

        Assert.Equal("NotImplemented", $"{(await bench.TryAsync("call", "ClearCache", new { })).GetProperty("error")}");
    }

    [FactWith(Needs.OcppRpc)]
    public async Task Notices_and_unknown_stops_are_acknowledged_and_ids_never_repeat()
    {
        using var bench = new OcppBench(peer);
        await bench.PlugInAsync();
        await bench.CallAsync("DataTransfer", "'vendorId': 'x'");
        await bench.CallAsync("FirmwareStatusNotification", "'status': 'Idle'");
        await bench.CallAsync("DiagnosticsStatusNotification", "'status': 'Idle'");
        await bench.CallAsync(
            "StopTransaction",
            "'transactionId': 7, 'meterStop': 0, 'timestamp': '2026-03-02T17:00:00Z'"
        );
        async Task<int> StartAsync(int second) =>
            (await bench.CallAsync("StartTransaction", $"{Start}{second}Z'")).GetProperty("transactionId").GetInt32();
        async Task RestartAsync()
        {
            await bench.AskAsync("drop");
            await bench.StartAsync();
            await bench.AskAsync("connect");
        }

        List<int> ids = [await StartAsync(0), await StartAsync(1)];
        Assert.Equal(ids[1], await StartAsync(1));

        // The clock stands still, and later the notes are damaged.
        await RestartAsync();
        ids.Add(await StartAsync(2));
        bench.Time.Advance(TimeSpan.FromMinutes(1));
        File.WriteAllText(Path.Combine(bench.State, OcppNotes.FileName), "{");
        await RestartAsync();
        ids.Add(await StartAsync(3));

        Assert.Equal(ids.Distinct().Order(), ids);
        Assert.Empty((await bench.TickAsync()).Faults);
    }

    [FactWith(Needs.OcppRpc)]
    public async Task A_burst_of_messages_is_slowed_down_and_answered()
    {
        using var bench = new OcppBench(peer);
        await bench.PlugInAsync();
        var started = TimeProvider.System.GetTimestamp();

        for (var i = 0; i < 41; i++)
        {
            await bench.CallAsync("Heartbeat", "");
        }

        // They cannot fit into two seconds' allowance, so a whole second lies between the first and the last.
        Assert.True(TimeProvider.System.GetElapsedTime(started) > TimeSpan.FromSeconds(0.95));
    }

    [Fact]
    public async Task A_port_that_is_taken_is_reported_and_tried_again()
    {
        using var bench = new OcppBench(peer);
        var file = SiteFile.Load(bench.SitePath);
        using var device = file.Live.Open(file.Site, null, saves: false, bench.Clock).Single().Device;
        using var other = new TcpListener(file.Live.Ocpp!.Listen);
        other.Start();

        var error = await Assert.ThrowsAsync<DeviceException>(() => device.ReadAsync(default));
        other.Stop();
        await device.ReadAsync(default);

        Assert.Contains("ocpp.listen", error.Message);
        Assert.True(bench.IsListening);
    }
}
