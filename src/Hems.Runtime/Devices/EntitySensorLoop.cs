using System.Collections.Concurrent;
using Hems.Drivers;
using Hems.Drivers.HomeAssistant;
using Hems.Drivers.Sensors;
using Hems.Runtime.State;
using NodaTime;

namespace Hems.Runtime.Devices;

/// <summary>
/// Follows Home Assistant's entities. It reads one when it changes, and all of them every few seconds, since a value
/// holds only while the connection answers.
/// </summary>
internal sealed class EntitySensorLoop : SensorLoop
{
    private static readonly Duration Period = Duration.FromSeconds(5);

    private readonly HomeAssistantLink link;
    private readonly ILookup<string, EntitySensor> byEntity;
    private readonly SensorValues values;
    private readonly ServiceClock clock;
    private readonly ConcurrentDictionary<string, bool> changed = [];

    /// <summary>Each entity's last update, by Home Assistant's clock and by our steady one.</summary>
    private readonly Dictionary<string, (Instant Stamp, Duration Heard)> updates = [];
    private bool isConnected;

    public EntitySensorLoop(
        HomeAssistantLink link,
        IReadOnlyList<EntitySensor> sensors,
        SensorValues values,
        ServiceClock clock
    )
        : base(Period, clock)
    {
        this.link = link;
        this.values = values;
        this.clock = clock;
        byEntity = sensors.ToLookup(sensor => sensor.Entity);
        link.Watch(Entities);
        link.Changed += OnChange;
    }

    private IEnumerable<string> Entities => byEntity.Select(sensors => sensors.Key);

    public override async Task<bool> ReadAsync(CancellationToken cancellation)
    {
        var wanted = Entities.Where(entity => changed.TryRemove(entity, out _)).ToList();
        try
        {
            var news = await ReadAsync(isConnected && wanted.Count > 0 ? wanted : [.. Entities], cancellation);
            isConnected = true;
            return news;
        }
        catch (DeviceException error)
        {
            foreach (var sensor in byEntity.SelectMany(sensors => sensors))
            {
                values.Drop(sensor, $"there is no connection. {error.Message}");
            }

            if (isConnected)
            {
                // A connection that has just broken is worth another try at once.
                isConnected = false;
                Due.Wake();
            }

            return false;
        }
    }

    public override void Dispose()
    {
        link.Changed -= OnChange;
        base.Dispose();
    }

    protected override void OnPeriod()
    {
        foreach (var entity in Entities)
        {
            changed[entity] = true;
        }

        base.OnPeriod();
    }

    private void OnChange(string entity)
    {
        if (byEntity.Contains(entity))
        {
            changed[entity] = true;
            Due.Wake();
        }
    }

    private async Task<bool> ReadAsync(List<string> entities, CancellationToken cancellation)
    {
        var states = await Task.WhenAll(entities.Select(entity => link.StateAsync(entity, cancellation)));
        var news = false;
        foreach (var (entity, state) in entities.Zip(states))
        {
            foreach (var sensor in byEntity[entity])
            {
                var temperatureUnit = sensor.NeedsTemperatureUnit ? await link.TemperatureUnitAsync(cancellation) : "°C";
                news |= Take(sensor, state, temperatureUnit);
            }
        }

        return news;
    }

    private bool Take(EntitySensor sensor, EntityState? state, string temperatureUnit)
    {
        if (state is null)
        {
            values.Drop(sensor, "Home Assistant has no such entity. Check its id there");
            return false;
        }

        var (value, trouble) = sensor.Interpret(state, temperatureUnit);
        if (trouble is not null)
        {
            values.Drop(sensor, trouble);
            return false;
        }

        return values.Take(sensor, value, HeardAt(state));
    }

    /// <summary>The two clocks may differ, so Home Assistant's stamp gives an age only to the first state.</summary>
    private Duration HeardAt(EntityState state)
    {
        if (!updates.TryGetValue(state.Id, out var last))
        {
            var age = clock.IsSet ? Duration.Max(Duration.Zero, clock.Now - state.Updated) : Duration.Zero;
            updates[state.Id] = (state.Updated, clock.Steady - age);
        }
        else if (last.Stamp != state.Updated)
        {
            updates[state.Id] = (state.Updated, clock.Steady);
        }

        return updates[state.Id].Heard;
    }
}
