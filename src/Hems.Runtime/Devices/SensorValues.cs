using System.Collections.Concurrent;
using Hems.Drivers.Sensors;
using Hems.Files;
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
    private readonly ConcurrentDictionary<string, Mismatch> mismatches = [];
    private readonly ILookup<string, Sensor> byName = sensors.ToLookup(sensor => sensor.Name);
    private readonly ILookup<string, MqttSensor> byTopic = sensors
        .OfType<MqttSensor>()
        .ToLookup(sensor => sensor.Topic);
    private readonly Duration started = clock.Steady;

    /// <summary>Whether the embedded broker, if it runs, has held this topic's payload since before the start.</summary>
    public Func<string, byte[], bool>? IsFromBeforeStart { get; init; }

    /// <summary>The sensors are read only once, so silence is no trouble, and a wrong message is one at once.</summary>
    public bool IsSpotCheck { get; init; }

    public DeviceParts? Devices { get; set; }

    public IEnumerable<string> Topics => byTopic.Select(group => group.Key);

    public bool ListensTo(string topic) => byTopic.Contains(topic);

    /// <summary>Whether each sensor on MQTT has had a message that is about it.</summary>
    public bool HasHeardAllTopics => byTopic.All(topic => topic.All(sensor => latest.ContainsKey(sensor.Name)));

    private bool IsStarting => clock.Steady - started <= Grace;

    public double? Reading(string name) => byName[name].FirstOrDefault() is { } sensor ? ValueOf(sensor) : null;

    /// <summary>Whether a reading is a sum over devices, for which no single device can stand in.</summary>
    public bool SumsDevices(string name) =>
        byName[name].FirstOrDefault() is CombinedSensor { Kind: Combination.Sum } sum
        && sum.Parts.OfType<DeviceSensor>().Any();

    /// <summary>Its value, plausible or not, unless that is too old.</summary>
    public double? SentBy(Sensor sensor) =>
        sensor switch
        {
            CombinedSensor combined => combined.Combine([.. combined.Parts.Select(ValueOf)]),
            DeviceSensor part => Devices?.Read(part),
            _ => latest.TryGetValue(sensor.Name, out var last) && IsFresh(sensor, last) ? last.Sent : null,
        };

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
                latest[sensor.Name] = new Entry(stored.Sent, clock.Steady)
                {
                    HeardBeforeStart = Instant.FromDateTimeOffset(stored.Heard),
                    IsAwaited = true,
                };
            }

            store.Track(name, () => latest.TryGetValue(sensor.Name, out var last) ? ToStored(last) : null);
        }
    }

    /// <returns>Whether a reading that was missing has come.</returns>
    public bool Take(string topic, byte[] payload, bool retained)
    {
        var news = false;
        foreach (var sensor in byTopic[topic])
        {
            var message = SensorMessage.Of(sensor, sensor.Field, payload);
            var (value, otherFields) = message;
            if (otherFields is not null)
            {
                NoteMismatch(sensor, otherFields);
                continue;
            }

            mismatches.TryRemove(sensor.Name, out _);

            // The broker repeats a dead sensor's last word at each reconnect.
            var last = latest.GetValueOrDefault(sensor.Name);
            if (retained && last is not null && (last.Sent == value || IsFromBeforeStart?.Invoke(topic, payload) == true))
            {
                latest[sensor.Name] = last with { IsAwaited = false };
            }
            else
            {
                news |= Take(sensor, message);
            }
        }

        return news;
    }

    /// <summary>Only the first message without a number is told, or a changing text would fill the log.</summary>
    /// <returns>Whether a reading that was missing has come.</returns>
    public bool Take(Sensor sensor, SensorMessage message)
    {
        if (message.Trouble is null)
        {
            return Take(sensor, message.Value);
        }

        var trouble = latest.GetValueOrDefault(sensor.Name)?.NoNumber ?? message.Trouble;
        latest[sensor.Name] = new Entry(null, clock.Steady) { NoNumber = trouble };
        return false;
    }

    /// <param name="heard">On the steady clock, for a value that is not new.</param>
    /// <returns>Whether a reading that was missing has come.</returns>
    public bool Take(Sensor sensor, double? value, Duration? heard = null)
    {
        var wasMissing = ValueOf(sensor) is null;
        latest[sensor.Name] = new Entry(value, heard ?? clock.Steady);
        return wasMissing && ValueOf(sensor) is not null;
    }

    /// <summary>The last value holds until it is too old.</summary>
    public void Fail(Sensor sensor, string why) =>
        latest[sensor.Name] = (latest.GetValueOrDefault(sensor.Name) ?? new(null, clock.Steady)) with { Failure = why };

    /// <summary>The last value holds no longer.</summary>
    public void Drop(Sensor sensor, string why) => latest[sensor.Name] = new(null, clock.Steady) { Failure = why };

    public void Report(Alarms alarms)
    {
        foreach (var sensor in sensors)
        {
            var trouble = TroubleOf(sensor);
            alarms.Set(AlarmKind.Sensor, sensor.Name, trouble is null ? null : $"{sensor.Source}: {trouble}");
        }
    }

    /// <returns>Null if it has a value, or if it is too early to miss one.</returns>
    public string? TroubleOf(Sensor sensor) =>
        sensor switch
        {
            _ when ValueOf(sensor) is not null => null,
            CombinedSensor or DeviceSensor when SentBy(sensor) is not null =>
                "its value is implausible. Check sign and scale",
            CombinedSensor combined => TroubleOfParts(combined),
            DeviceSensor part when Devices?.MaySleep(part, clock.Now) == true || (IsStarting && !IsSpotCheck) => null,
            DeviceSensor part => $"it gives no {part.DeviceReading}. Check the device",
            _ => TroubleOfSource(sensor),
        };

    private double? ValueOf(Sensor sensor) => SentBy(sensor) is { } value && sensor.IsPlausible(value) ? value : null;

    private string? TroubleOfParts(CombinedSensor combined)
    {
        var troubled = combined.Parts.Where(part => TroubleOf(part) is not null).Select(part => part.Part).ToList();
        return combined.Kind switch
        {
            _ when troubled.Count == combined.Parts.Count => "none of its parts has a value",
            Combination.Sum when troubled.Count > 0 =>
                $"it needs all its parts, and has no value for part {string.Join(" and part ", troubled)}",
            _ => null,
        };
    }

    private string? TroubleOfSource(Sensor sensor)
    {
        var mismatch = mismatches.GetValueOrDefault(sensor.Name);
        return latest.GetValueOrDefault(sensor.Name) switch
        {
            null when IsSpotCheck => mismatch?.Trouble,
            null or { IsAwaited: true } when IsStarting => null,
            null => mismatch?.Trouble ?? "nothing has come yet",
            { Failure: { } why } => why,
            var last when !IsFresh(sensor, last) && clock.Steady - mismatch?.Heard <= sensor.MaxAge => mismatch!.Trouble,
            { Sent: null } last => last.NoNumber ?? SensorMessage.NoNumber,
            { Sent: { } sent } when !sensor.IsPlausible(sent) => "its value is implausible. Check unit, sign and field",
            _ => $"nothing has come for over {sensor.MaxAge.TotalMinutes:0.##} minutes. Check its battery",
        };
    }

    /// <summary>The fullest message counts, or a topic with several kinds of message would fill the log.</summary>
    private void NoteMismatch(MqttSensor sensor, string fields)
    {
        var trouble = $"messages come, but have no field {Typed.Quote(sensor.Field!)}. They have: {fields}";
        var earlier = mismatches.GetValueOrDefault(sensor.Name)?.Trouble ?? "";
        mismatches[sensor.Name] = new Mismatch(trouble.Length > earlier.Length ? trouble : earlier, clock.Steady);
    }

    /// <summary>Only the wall clock can tell how long the service was stopped, and it may be set late.</summary>
    private bool IsFresh(Sensor sensor, Entry entry)
    {
        // Like a device's, a reply holds for three cycles, however long those are.
        var maxAge = sensor is HttpSensor ? Duration.Max(sensor.MaxAge, clock.Cycle * 3) : sensor.MaxAge;
        var age = clock.Now - entry.HeardBeforeStart ?? Duration.Zero;
        return clock.Steady - entry.Heard <= maxAge && age >= -ClockTolerance && age <= maxAge;
    }

    /// <summary>In whole seconds, so that the record of a silent sensor is not written again.</summary>
    private StoredReading ToStored(Entry entry)
    {
        var heard = entry.HeardBeforeStart ?? clock.Now - (clock.Steady - entry.Heard);
        var sent = entry.Sent is { } number && !double.IsFinite(number) ? null : entry.Sent;
        return new StoredReading(sent, DateTimeOffset.FromUnixTimeSeconds(heard.ToUnixTimeSeconds()));
    }

    /// <summary>Since the last message about a sensor, others have come on its topic.</summary>
    private sealed record Mismatch(string Trouble, Duration Heard);

    /// <param name="Sent">In our units, plausible or not.</param>
    /// <param name="Heard">On the steady clock.</param>
    private sealed record Entry(double? Sent, Duration Heard)
    {
        public string? Failure { get; init; }

        /// <summary>What came in place of a number.</summary>
        public string? NoNumber { get; init; }

        public Instant? HeardBeforeStart { get; init; }

        /// <summary>It is from before the start, and the broker has not said yet whether there is a newer one.</summary>
        public bool IsAwaited { get; init; }
    }
}
