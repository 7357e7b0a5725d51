using System.Collections.Concurrent;
using Hems.Drivers.Sensors;
using Hems.Model.Control;
using Hems.Runtime.State;
using Hems.Storage;
using NodaTime;

namespace Hems.Runtime.Devices;

/// <summary>The latest value of each sensor, for as long as it may be believed.</summary>
internal sealed class SensorValues(IReadOnlyList<Sensor> sensors, ServiceClock clock)
{
    /// <summary>The time that a sensor has for its first value, before an alarm.</summary>
    private static readonly Duration Grace = Duration.FromMinutes(1);

    /// <summary>A value from before the start that seems to lie further in the future is of unknown age.</summary>
    private static readonly Duration ClockTolerance = Duration.FromMinutes(1);

    private readonly ConcurrentDictionary<string, Entry> latest = [];
    private readonly ILookup<string, MqttSensor> byTopic = sensors
        .OfType<MqttSensor>()
        .ToLookup(sensor => sensor.Topic);
    private readonly Duration started = clock.Steady;

    /// <summary>Whether the embedded broker, if it runs, has held this topic's payload since before the start.</summary>
    public Func<string, byte[], bool>? IsFromBeforeStart { get; init; }

    public IEnumerable<string> Topics => byTopic.Select(group => group.Key);

    public bool ListensTo(string topic) => byTopic.Contains(topic);

    public double? Reading(string name) => latest.TryGetValue(name, out var last) && IsFresh(last) ? last.Value : null;

    /// <summary>
    /// Takes up what each sensor on MQTT sent before the start, with its age, and keeps that up to date. The name goes
    /// by the topic, so that a renamed zone does not make a dead sensor new.
    /// </summary>
    public void KeepIn(Store store)
    {
        foreach (var sensor in byTopic.SelectMany(group => group))
        {
            var name = $"sensor/{sensor.Topic}#{sensor.Field}#{sensor.Reading.Split('.')[^1]}";
            if (store.Find<StoredReading>(name) is { } stored)
            {
                latest[sensor.Reading] = EntryOf(sensor, stored.Sent) with
                {
                    HeardBeforeStart = Instant.FromDateTimeOffset(stored.Heard),
                    IsAwaited = true,
                };
            }

            store.Track(name, () => latest.TryGetValue(sensor.Reading, out var last) ? ToStored(last) : null);
        }
    }

    /// <returns>Whether a reading that was missing has come.</returns>
    public bool Take(string topic, byte[] payload, bool retained)
    {
        var news = false;
        foreach (var sensor in byTopic[topic])
        {
            if (!sensor.TryRead(payload, out var value))
            {
                continue;
            }

            // The broker repeats a dead sensor's last word at each reconnect.
            var last = latest.GetValueOrDefault(sensor.Reading);
            if (retained && last is not null && (last.Sent == value || IsFromBeforeStart?.Invoke(topic, payload) == true))
            {
                latest[sensor.Reading] = last with { IsAwaited = false };
            }
            else
            {
                news |= Take(sensor, value);
            }
        }

        return news;
    }

    /// <returns>Whether a reading that was missing has come.</returns>
    public bool Take(Sensor sensor, double? value)
    {
        var entry = EntryOf(sensor, value);
        var news = entry.Value is not null && Reading(sensor.Reading) is null;
        latest[sensor.Reading] = entry;
        return news;
    }

    /// <summary>The last value holds until it is too old.</summary>
    public void Fail(Sensor sensor, string why) =>
        latest[sensor.Reading] = (latest.GetValueOrDefault(sensor.Reading) ?? EntryOf(sensor, null)) with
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
                    null or { IsAwaited: true } when clock.Steady - started <= Grace => null,
                    null => "nothing has come yet",
                    { Failure: { } why } => why,
                    { Sent: null } => "it sends no number",
                    { Value: null } => "its value is implausible. Check unit and field",
                    _ => $"nothing has come for over {sensor.MaxAge.TotalMinutes:0.##} minutes. Check its battery",
                };
            alarms.Set(AlarmKind.Sensor, sensor.Reading, trouble is null ? null : $"{sensor.Source}: {trouble}");
        }
    }

    private Entry EntryOf(Sensor sensor, double? sent)
    {
        var usable = sent is { } number && ReadingNames.IsPlausible(sensor.Reading, number) ? sent : null;
        return new Entry(usable, sent, clock.Steady, sensor.MaxAge);
    }

    /// <summary>Only the wall clock can tell how long the service was stopped, and it may be set late.</summary>
    private bool IsFresh(Entry entry)
    {
        var age = clock.Now - entry.HeardBeforeStart ?? Duration.Zero;
        return clock.Steady - entry.Heard <= entry.MaxAge && age >= -ClockTolerance && age <= entry.MaxAge;
    }

    /// <summary>In whole seconds, so that the record of a silent sensor is not written again.</summary>
    private StoredReading ToStored(Entry entry)
    {
        var heard = entry.HeardBeforeStart ?? clock.Now - (clock.Steady - entry.Heard);
        var sent = entry.Sent is { } number && !double.IsFinite(number) ? null : entry.Sent;
        return new StoredReading(sent, DateTimeOffset.FromUnixTimeSeconds(heard.ToUnixTimeSeconds()));
    }

    /// <param name="Heard">On the steady clock.</param>
    private sealed record Entry(double? Value, double? Sent, Duration Heard, Duration MaxAge)
    {
        public string? Failure { get; init; }

        public Instant? HeardBeforeStart { get; init; }

        /// <summary>It is from before the start, and the broker has not said yet whether there is a newer one.</summary>
        public bool IsAwaited { get; init; }
    }
}
