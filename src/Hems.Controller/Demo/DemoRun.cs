using System.Diagnostics;
using Hems.Controller.Commands;
using Hems.Controller.Service;
using Hems.Forecast;
using Hems.Model.Control;
using Hems.Model.Series;
using Hems.Simulation;
using Hems.Simulation.Plants;
using Hems.Simulation.Results;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using NodaTime;

namespace Hems.Controller.Demo;

/// <summary>
/// The real service against the detailed plant. The clock moves on by a minute once the service has been seen to act on
/// the last, so the story is the same on a slow machine.
/// </summary>
internal sealed class DemoRun(Terminal terminal, bool serve)
{
    private static readonly Instant Start = Instant.FromUtc(2025, 2, 24, 23, 0);
    private static readonly Duration Story = Duration.FromDays(2);
    private static readonly Duration LongestServing = Duration.FromDays(365);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    /// <summary>While serving, a minute takes this long.</summary>
    private static readonly TimeSpan ServingPace = TimeSpan.FromMilliseconds(250);

    private readonly FakeTimeProvider time = new(Start.ToDateTimeOffset());

    private Instant Now => Instant.FromDateTimeOffset(time.GetUtcNow());

    public async Task RunAsync()
    {
        var (site, length) = (DemoSite.Load().Site, serve ? LongestServing : Story);
        var scenario = new Scenario(
            site,
            MadeUpDays.Around(Start, length.Days, site.Location),
            new Interval(Start, Start + length)
        );
        var conditions = new Conditions(site, scenario.Recording, scenario.Period);
        var plant = ClosedLoop.PlantOf(scenario, conditions);
        using var devices = new DemoDevices(() => Now);
        devices.Show(plant.Read());
        await using var forecasts = await ForecastServer.StartAsync(scenario.Recording, () => Now);
        var file = DemoSite.Connected(devices, forecasts.Urls.First());
        var narrator = new Narrator(terminal, site);
        narrator.Introduce(file.Live, serve);

        using var host = ServiceHost.Build(
            file,
            stateFolder: null,
            new ServiceClock(time, plant.Cycle),
            LogLevel.Error
        );
        var stopping = host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        var ledger = new Ledger(site, conditions, plant.Cycle);
        using var client = new DemoClient(site.Id);
        await host.StartAsync();
        try
        {
            await client.ConnectAsync(file.Live.Mqtt.Port);
            await client.ReportRoomAsync(plant.Read().Zones.Values.Single().RoomC!.Value);
            await UntilAsync(() => client.Steering, stopping);
            while (Now < scenario.Period.End && !stopping.IsCancellationRequested)
            {
                var command = devices.Command;
                narrator.Tell(ledger.Add(plant.Advance(command), command));
                await NextMinuteAsync(plant, devices, client, stopping);
                await UntilAsync(() => client.PlanStart >= Now.Floor(site.Control.Step), stopping);
                await narrator.PlayAsync(Now - Start, Now, client);
                await Task.Delay(serve ? ServingPace : TimeSpan.Zero, CancellationToken.None);
            }
        }
        finally
        {
            await host.StopAsync();
        }

        time.Advance(TimeSpan.FromMinutes(2));
        narrator.Conclude(ledger.Indicators, client.Plans, devices.Command == Command.HandsOff);
    }

    private static async Task UntilAsync(Func<bool> done, CancellationToken stopping)
    {
        var started = Stopwatch.GetTimestamp();
        while (!done() && !stopping.IsCancellationRequested)
        {
            if (Stopwatch.GetElapsedTime(started) > Patience)
            {
                throw new IOException("the service in the demo has stopped answering.");
            }

            await Task.Delay(1, CancellationToken.None);
        }
    }

    private async Task NextMinuteAsync(IPlant plant, DemoDevices devices, DemoClient client, CancellationToken stopping)
    {
        var readings = plant.Read();
        devices.Show(readings);
        await client.ReportRoomAsync(readings.Zones.Values.Single().RoomC!.Value);
        var before = devices.Polls;
        time.Advance(plant.Cycle.ToTimeSpan());
        await UntilAsync(
            () =>
                client.StateTime == Now && devices.Polls.Pump > before.Pump && devices.Polls.Inverter > before.Inverter,
            stopping
        );
    }
}
