using Hems.Configuration;
using Hems.Drivers.Sensors;
using Hems.Runtime.State;
using Microsoft.Extensions.Hosting;
using NodaTime;

namespace Hems.Runtime.Devices;

/// <summary>Asks one server for its sensors, so that a slow one holds up nothing else.</summary>
internal abstract class SensorLoop(Duration period, ServiceClock clock) : BackgroundService
{
    public WakeSignal Due { get; } = new();

    /// <summary>Called when a reading that was missing has come.</summary>
    public Action? ReadingCame { get; init; }

    /// <summary>One for each address with its sign-in, and one for Home Assistant.</summary>
    public static List<SensorLoop> Of(LiveSettings live, SensorValues values, ServiceClock clock, Action? readingCame)
    {
        List<SensorLoop> loops =
        [
            .. live
                .Sensors.OfType<HttpSensor>()
                .GroupBy(sensor => (sensor.Address, sensor.Access))
                .Select(sensors => new HttpSensorLoop([.. sensors], values, clock) { ReadingCame = readingCame }),
        ];
        if (live.HomeAssistant is { } link && live.Sensors.OfType<EntitySensor>().ToList() is [_, ..] entities)
        {
            loops.Add(new EntitySensorLoop(link, entities, values, clock) { ReadingCame = readingCame });
        }

        return loops;
    }

    /// <summary>Reads once. A failure becomes the sensors' trouble.</summary>
    /// <returns>Whether a reading that was missing has come.</returns>
    public abstract Task<bool> ReadAsync(CancellationToken cancellation);

    protected virtual void OnPeriod() => Due.Wake();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = clock.Provider.CreateTimer(_ => OnPeriod(), null, TimeSpan.Zero, period.ToTimeSpan());
        while (true)
        {
            await Due.WaitAsync(stoppingToken);
            if (await ReadAsync(stoppingToken))
            {
                ReadingCame?.Invoke();
            }
        }
    }
}
