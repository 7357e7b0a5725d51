using Hems.Configuration;
using Hems.Controller.Demo;
using Hems.Controller.Service;
using Hems.Runtime.State;
using Microsoft.Extensions.Logging;

namespace Hems.Controller.Tests.Ocpp;

public sealed class OcppServiceTests(OcppPeer peer) : IClassFixture<OcppPeer>
{
    [FactWith(Needs.OcppRpc)]
    public async Task The_service_charges_across_a_reconnect_a_reboot_and_its_own_restart()
    {
        using var bench = new OcppBench(peer);
        PacedService service = null!;
        async Task StartAsync()
        {
            service = new(ServiceHost.Build(SiteFile.Load(bench.SitePath), bench.State, bench.Clock, LogLevel.None));
            await service.StartAsync();
            await service.SettleAsync();
        }

        // 11 kW stand for 16 A on three phases. Profiles alone would give that too, so ours must be the one in force.
        async Task<ChargerView> ChargesAsync(string when)
        {
            for (var cycle = 0; ; cycle++)
            {
                await bench.TickAsync(seconds: 2);
                await service.SettleAsync();
                var view = await bench.TickAsync();
                var latest = service.Shared.Latest!.Readings;
                var alarms = service.Shared.Alarms.All.Where(alarm => alarm.Kind == AlarmKind.Device).ToList();
                var isRead = latest.AssetsKw["car"] is > 11.03 and < 11.05 && latest.Connected["car"] == true;
                if (view is { Amps: 16, Watts: 11_040, Profiles.Length: 2 } && isRead && alarms.Count == 0)
                {
                    return view;
                }

                Assert.True(cycle < 60, $"{when}: {view.Amps} A, {view.Watts} W. {string.Join("; ", alarms)}");
            }
        }

        await StartAsync();
        try
        {
            await bench.CreateAsync();
            await bench.AskAsync("connect");
            await bench.AskAsync("boot");
            await bench.AskAsync("plug", true);
            var first = await ChargesAsync("at first");

            await bench.AskAsync("drop");
            Assert.Equal(8, (await bench.TickAsync(seconds: 181)).Amps);
            await bench.AskAsync("connect");
            Assert.Equal(first.Transactions, (await ChargesAsync("after a reconnect")).Transactions);

            await bench.AskAsync("reboot");
            var rebooted = await ChargesAsync("after a reboot");
            Assert.Equal(2, rebooted.Transactions.Distinct().Count());

            await service.DisposeAsync();
            Assert.Contains("not asked", Cli.Run("release", "--site", bench.SitePath, "--state-dir", bench.State).Out);
            await bench.AskAsync("drop");
            Assert.Equal(3 * 8 * 230, (await bench.TickAsync()).Watts);
            await StartAsync();
            await bench.AskAsync("connect");
            Assert.Equal(rebooted.Transactions, (await ChargesAsync("after our restart")).Transactions);

            await bench.AskAsync("plug", false);
            await bench.AskAsync("plug", true);
            Assert.Equal(3, (await ChargesAsync("in a new session")).Transactions.Distinct().Count());
        }
        finally
        {
            await service.DisposeAsync();
        }
    }

    [FactWith(Needs.OcppRpc)]
    public async Task Check_reads_a_charger_and_release_ends_a_pause_that_a_dead_service_has_left()
    {
        using var bench = new OcppBench(peer, keys: "may_stay: [car]", start: DateTimeOffset.UtcNow);
        await bench.PlugInAsync("'vendor': 'ABB'");
        Assert.Equal(0, (await bench.SteerAsync(0)).Amps);
        bench.Kill();
        async Task<Outcome> RunAsync(params string[] args)
        {
            await bench.AskAsync("drop");
            var run = Task.Run(() => Cli.Run([.. args, "--site", bench.SitePath]));
            await Contract.ContractSite.UntilAsync(() => Task.FromResult(bench.IsListening), () => "Nothing listens");
            await bench.AskAsync("connect");
            await bench.TryAsync("boot");
            return await run;
        }

        var check = await RunAsync("check", "--devices");
        Assert.Matches(@"car\.connected +1\n.*cannot fall back", check.Out);
        await bench.AskAsync("drop");
        Assert.Equal((0, 0), (check.ExitCode, (await bench.TickAsync()).Amps));

        var release = await RunAsync("release", "--state-dir", bench.State);
        Assert.Equal((0, "wallbox: at the safe current\n"), (release.ExitCode, release.Out));
        await bench.AskAsync("drop");
        Assert.Equal(8, (await bench.TickAsync()).Amps);
    }
}
