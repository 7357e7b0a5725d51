using Hems.Controller.Prompts;
using Hems.Controller.Service;
using Hems.Model.Control;
using Hems.Mpc.Planning;
using Hems.Runtime.State;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace Hems.Controller.Demo;

/// <summary>The real service against the simulated home, minute by minute.</summary>
internal sealed class DemoRun(Terminal terminal, bool serve)
{
    private const int StoryDays = 2;
    private const int LongestServingDays = 365;

    private static readonly Instant Start = Instant.FromUtc(2025, 2, 24, 23, 0);

    /// <summary>While serving, a minute takes this long.</summary>
    private static readonly TimeSpan ServingPace = TimeSpan.FromMilliseconds(250);

    public async Task RunAsync()
    {
        var site = DemoSite.Load([DemoSite.Car]).Site;
        await using var home = new SimulatedHome(site, Start, serve ? LongestServingDays : StoryDays);
        var devices = home.Devices;
        var wiring = DemoSite.Wiring(
            await home.ServeForecastsAsync(),
            devices.Pump.Port,
            devices.Inverter.Port,
            devices.Relays.Port
        );
        wiring = [DemoSite.Car, .. wiring, DemoSite.Charger(home.Charger!.Server.Port)];
        var file = DemoSite.Load(serve ? [.. wiring, DemoSite.Page()] : wiring);
        var narrator = new Narrator(terminal, site);
        narrator.Introduce(file.Live);

        var (plans, last) = (0, default(PlanRequest));
        await using (
            var service = new PacedService(
                ServiceHost.Build(file, stateFolder: null, new ServiceClock(home.Time, home.Cycle), LogLevel.Error)
            )
        )
        {
            using var client = new DemoClient(site.Id);
            await service.StartAsync();
            await client.ConnectAsync(file.Live.Mqtt.Port);
            await client.ReportRoomAsync(home.RoomC);
            await service.UntilAsync(() => service.Shared.Latest?.Cycle.Mode == ControlMode.Mpc);
            while (!home.IsOver && !service.Stopping.IsCancellationRequested)
            {
                await service.SettleAsync();
                var planned = service.Shared.Plan?.Request;
                (plans, last) = (plans + (ReferenceEquals(last, planned) ? 0 : 1), planned);
                narrator.Tell(home.Live(home.Command).Ended);
                narrator.Tell(home.Readings);
                await client.ReportRoomAsync(home.RoomC);
                await service.RereadAsync();
                home.Time.Advance(home.Cycle.ToTimeSpan());
                await (serve ? Task.CompletedTask : narrator.PlayAsync(home.Now - Start, home.Now, client));
                await Task.Delay(serve ? ServingPace : TimeSpan.Zero, CancellationToken.None);
            }
        }

        home.Time.Advance(TimeSpan.FromMinutes(2));
        narrator.Conclude(home.Indicators, plans, devices.Command == Command.HandsOff && home.Charger.GivesSafeCurrent);
    }
}
