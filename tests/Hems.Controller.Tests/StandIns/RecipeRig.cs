using Hems.Configuration;
using Hems.Controller.Demo;
using Hems.Controller.Service;
using Hems.Model.Control;
using Hems.Runtime.State;
using Hems.Testing.Peers;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace Hems.Controller.Tests.StandIns;

/// <param name="Held">What the devices held, which is all that the plant has obeyed.</param>
internal sealed record Minute(ControlCycle Planned, Command Held, Readings After);

/// <summary>The running service on a recipe's file, and the simulated home behind a test's stand-in devices.</summary>
internal sealed class RecipeRig : IAsyncDisposable
{
    public static readonly Instant Start = Instant.FromUtc(2025, 1, 6, 0, 0);

    private readonly string[] changes;
    private readonly BrokerClient resident;
    private readonly BrokerClient gridOperator;
    private PacedService? service;
    private Uri? forecasts;

    public RecipeRig(string recipe, params string[] changes)
    {
        this.changes = changes;
        Recipe = new Recipe(recipe);
        Home = new SimulatedHome(Recipe.Load(changes).Site, Start, days: 3);
        resident = new BrokerClient(BrokerPort);
        gridOperator = new BrokerClient(BrokerPort, "operator");
    }

    public Recipe Recipe { get; }

    public SimulatedHome Home { get; }

    public int BrokerPort { get; } = Loopback.FreePort();

    /// <summary>Points the recipe's devices and sensors at the stand-ins.</summary>
    public List<string> Wiring { get; } = [];

    public Func<Command> Held { get; set; } = () => Command.HandsOff;

    public Func<Readings, Task> Show { get; set; } = _ => Task.CompletedTask;

    /// <summary>Connects the devices on MQTT, each time that the embedded broker has started.</summary>
    public Func<Task> Connect { get; set; } = () => Task.CompletedTask;

    /// <summary>Waits until those have got what the service has sent.</summary>
    public Func<Task> Deliver { get; set; } = () => Task.CompletedTask;

    public List<Minute> Minutes { get; } = [];

    /// <summary>All that stood at the end of any minute.</summary>
    public HashSet<string> Alarms { get; } = [];

    public Task PublishAsync(string topic, double? value) =>
        resident.PublishAsync(topic, $$"""{"temperature": {{value:0.00}}}""");

    public async Task StartAsync()
    {
        forecasts ??= await Home.ServeForecastsAsync();
        var file = Recipe.Load([.. changes, .. OnLoopback(), .. Wiring]);
        Assert.Null(SiteReview.Obstacle(file)?.Message);
        Assert.All(file.Live.AllDevices, device => Assert.DoesNotContain(".local", device.Place));
        var clock = new ServiceClock(Home.Time, Home.Cycle);
        service = new(ServiceHost.Build(file, Recipe.Folder.Path("state"), clock, LogLevel.None));
        await service.StartAsync();
        await Task.WhenAll(resident.ConnectAsync(), gridOperator.ConnectAsync(), Connect());
        await Show(Home.Readings);
        await service.RereadAsync();
        await service.UntilAsync(() => service.Shared is { State: not null, Plan: not null });
        await service.SettleAsync();
    }

    /// <summary>As SIGTERM does.</summary>
    public async Task StopAsync()
    {
        await (service?.DisposeAsync() ?? default);
        service = null;
    }

    /// <returns>The minutes that have passed.</returns>
    public async Task<List<Minute>> PassAsync(int minutes)
    {
        for (var i = 0; i < minutes; i++)
        {
            await StepAsync();
        }

        return Minutes[^minutes..];
    }

    public Task FinishDayAsync() => PassAsync(Math.Max(0, (24 * 60) - Minutes.Count));

    public async Task UntilAsync(Func<Minute, bool> holds)
    {
        do
        {
            Assert.False(Home.IsOver, "It never happened.");
            await StepAsync();
        } while (!holds(Minutes[^1]));
    }

    public async Task BlockAsync(int minutes)
    {
        var before = service!.Shared.Signals;
        await gridOperator.PublishAsync(
            $"hems/{Recipe.Load(changes).Site.Id}/grid/signal/set",
            $$"""{"id": "block-{{Minutes.Count}}", "kind": "block", "end": "{{Home.Now + Duration.FromMinutes(minutes)}}"}""",
            retain: false
        );
        await service.UntilAsync(() => !ReferenceEquals(before, service.Shared.Signals));
        service.Shared.Changed();
        await service.SettleAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        resident.Dispose();
        gridOperator.Dispose();
        await Home.DisposeAsync();
        Recipe.Dispose();
    }

    private string[] OnLoopback() =>
        [
            $"forecast.weather.url={forecasts}",
            $"forecast.prices={{zone: DE-LU, url: \"{forecasts}\"}}",
            $"mqtt.port={BrokerPort}",
            "mqtt.listen=127.0.0.1",
            $"mqtt.operator_password={Recipe.Secret}",
            "web=null",
        ];

    private async Task StepAsync()
    {
        await Deliver();
        var (planned, held) = (service!.Shared.Latest!.Cycle, Held());
        Home.Live(held);
        Minutes.Add(new Minute(planned, held, Home.Readings));
        await Show(Home.Readings);
        await service.RereadAsync();
        Home.Time.Advance(Home.Cycle.ToTimeSpan());
        await service.SettleAsync();
        Alarms.UnionWith(service.Shared.Alarms.All.Select(alarm => $"{alarm.Kind} {alarm.Part}: {alarm.Detail}"));
    }
}
