using System.Diagnostics.CodeAnalysis;
using Hems.Forecast;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Simulation;
using Hems.Simulation.Plants;
using Hems.Simulation.Results;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Time.Testing;
using NodaTime;

namespace Hems.Controller.Demo;

/// <summary>The detailed plant behind loopback Modbus and HTTP servers, on a clock that moves only when it is told to.</summary>
internal sealed class SimulatedHome : IAsyncDisposable
{
    private readonly Scenario scenario;
    private readonly IPlant plant;
    private readonly Ledger ledger;
    private WebApplication? forecasts;

    public SimulatedHome(Site site, Instant start, int days, int seed = 1)
    {
        scenario = new Scenario(
            site,
            MadeUpDays.Around(start, days, site.Location),
            new Interval(start, start + Duration.FromDays(days))
        )
        {
            Seed = seed,
        };
        var conditions = new Conditions(site, scenario.Recording, scenario.Period);
        plant = ClosedLoop.PlantOf(scenario, conditions);
        ledger = new Ledger(site, conditions, plant.Cycle);
        Time = new FakeTimeProvider(start.ToDateTimeOffset());
        Devices = new DemoDevices(() => Now);
        Charger = site.Cars.FirstOrDefault() is { } car ? new DemoCharger(car, () => Now) : null;
        Show();
    }

    public FakeTimeProvider Time { get; }

    public Instant Now => Instant.FromDateTimeOffset(Time.GetUtcNow());

    public bool IsOver => Now >= scenario.Period.End;

    public Duration Cycle => plant.Cycle;

    public DemoDevices Devices { get; }

    /// <summary>The first car's. Null without one.</summary>
    public DemoCharger? Charger { get; }

    /// <summary>What all the registers ask of the home.</summary>
    public Command Command => Charger?.AddTo(Devices.Command) ?? Devices.Command;

    public Readings Readings { get; private set; }

    public double RoomC => Readings.Zones.Values.Single().RoomC!.Value;

    public Indicators Indicators => ledger.Indicators;

    /// <returns>The server's address.</returns>
    public async Task<Uri> ServeForecastsAsync()
    {
        forecasts = await ForecastServer.StartAsync(scenario.Recording, () => Now);
        return new Uri(forecasts.Urls.First());
    }

    /// <summary>Lets the home live for one cycle. The clock is moved apart, once the sensors have reported.</summary>
    public (PlantCycle Truth, TraceStep? Ended) Live(Command command)
    {
        var truth = plant.Advance(command);
        Show();
        return (truth, ledger.Add(truth, command));
    }

    public async ValueTask DisposeAsync()
    {
        Devices.Dispose();
        Charger?.Dispose();
        await (forecasts?.DisposeAsync() ?? default);
    }

    [MemberNotNull(nameof(Readings))]
    private void Show()
    {
        Readings = plant.Read();
        Devices.Show(Readings);
        Charger?.Show(Readings);
    }
}
