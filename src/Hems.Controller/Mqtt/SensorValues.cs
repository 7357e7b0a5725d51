using System.Collections.Concurrent;
using Hems.Controller.Service;
using Hems.Drivers.Sensors;
using NodaTime;

namespace Hems.Controller.Mqtt;

/// <summary>The latest value of each sensor that reports over MQTT.</summary>
internal sealed class SensorValues(IReadOnlyList<MqttSensor> sensors)
{
    private readonly ConcurrentDictionary<string, (double? Value, Instant Time, Duration MaxAge)> latest = [];

    public IEnumerable<string> Topics => sensors.Select(sensor => sensor.Topic).Distinct();

    public double? Reading(string name, Instant now) =>
        latest.TryGetValue(name, out var last) && ServiceClock.IsFresh(last.Time, now, last.MaxAge) ? last.Value : null;

    /// <returns>Whether a reading that was missing has come.</returns>
    public bool Take(string topic, byte[] payload, Instant now)
    {
        var news = false;
        foreach (var sensor in sensors.Where(sensor => sensor.Topic == topic))
        {
            if (sensor.TryRead(payload, out var value))
            {
                news |= value is not null && Reading(sensor.Reading, now) is null;
                latest[sensor.Reading] = (value, now, sensor.MaxAge);
            }
        }

        return news;
    }
}
