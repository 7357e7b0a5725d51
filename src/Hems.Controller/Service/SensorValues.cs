using System.Collections.Concurrent;
using Hems.Drivers.Sensors;
using Hems.Model.Control;
using NodaTime;

namespace Hems.Controller.Service;

/// <summary>The latest value of each sensor, for as long as it may be believed.</summary>
internal sealed class SensorValues(IReadOnlyList<Sensor> sensors, ServiceClock clock)
{
    /// <summary>The time that a sensor has for its first value, before an alarm.</summary>
    private static readonly Duration Grace = Duration.FromMinutes(1);

    private readonly ConcurrentDictionary<string, Entry> latest = [];
    private readonly ILookup<string, MqttSensor> byTopic = sensors
        .OfType<MqttSensor>()
        .ToLookup(sensor => sensor.Topic);
    private readonly Duration started = clock.Steady;

    public IEnumerable<string> Topics => byTopic.Select(group => group.Key);

    public bool ListensTo(string topic) => byTopic.Contains(topic);

    public double? Reading(string name) =>
        latest.TryGetValue(name, out var last) && clock.Steady <= last.Expires ? last.Value : null;

    /// <returns>Whether a reading that was missing has come.</returns>
    public bool Take(string topic, byte[] payload, bool retained)
    {
        var news = false;
        foreach (var sensor in byTopic[topic])
        {
            // The broker repeats a dead sensor's last word at each reconnect.
            if (
                sensor.TryRead(payload, out var value)
                && !(retained && latest.GetValueOrDefault(sensor.Reading)?.Sent == value)
            )
            {
                news |= Take(sensor, value);
            }
        }

        return news;
    }

    /// <returns>Whether a reading that was missing has come.</returns>
    public bool Take(Sensor sensor, double? value)
    {
        var usable = value is { } number && ReadingNames.IsPlausible(sensor.Reading, number) ? value : null;
        var news = usable is not null && Reading(sensor.Reading) is null;
        latest[sensor.Reading] = new Entry(usable, value, clock.Steady + sensor.MaxAge);
        return news;
    }

    /// <summary>The last value holds until it is too old.</summary>
    public void Fail(Sensor sensor, string why) =>
        latest[sensor.Reading] = (latest.GetValueOrDefault(sensor.Reading) ?? new Entry(null, null, default)) with
        {
            Failure = why,
        };

    public void Report(Alarms alarms)
    {
        foreach (var sensor in sensors)
        {
            var trouble = Reading(sensor.Reading) is not null
                ? null
                : latest.GetValueOrDefault(sensor.Reading) switch
                {
                    null => clock.Steady - started > Grace ? "nothing has come yet" : null,
                    { Failure: { } why } => why,
                    { Sent: null } => "it sends no number",
                    { Value: null } => "its value is implausible. Check unit and field",
                    _ => $"nothing has come for over {sensor.MaxAge.TotalMinutes:0.##} minutes. Check its battery",
                };
            alarms.Set(AlarmKind.Sensor, sensor.Reading, trouble is null ? null : $"{sensor.Source}: {trouble}");
        }
    }

    private sealed record Entry(double? Value, double? Sent, Duration Expires, string? Failure = null);
}
