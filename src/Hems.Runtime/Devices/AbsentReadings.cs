using Hems.Runtime.State;
using NodaTime;

namespace Hems.Runtime.Devices;

/// <summary>Raises an alarm for each reading that a device should give, and has not given for a while.</summary>
internal sealed class AbsentReadings(string name, SiteDevice device, Alarms alarms, ServiceClock clock)
{
    private const string Absent = "the device gives no value. Check its sensor, and that the profile fits the model";

    /// <summary>A busy device leaves out a reading for a cycle or two.</summary>
    private static readonly Duration Grace = Duration.FromSeconds(10);

    private Dictionary<string, Duration> absentSince = [];

    /// <returns>The trouble of the device as a whole, if it gives no reading at all.</returns>
    public string? Report(IReadOnlyCollection<string> given)
    {
        if (device.Expected is not { } expected)
        {
            return null;
        }

        var now = clock.Now;
        var absent = expected.AbsentFrom(given, now);
        if (given.Count == 0 && !expected.MaySleep(now))
        {
            absent = [.. device.Readings];
        }

        absentSince = absent.ToDictionary(each => each, each => absentSince.GetValueOrDefault(each, clock.Steady));
        var overdue = absent.FindAll(reading => clock.Steady - absentSince[reading] >= Grace);
        Raise(given.Count == 0 ? [] : overdue);
        return given.Count == 0 && overdue.Count > 0
            ? "it answers, but gives none of its readings. Check the profile and the unit"
            : null;
    }

    /// <summary>A device that does not answer has an alarm of its own.</summary>
    public void Clear()
    {
        absentSince = [];
        Raise([]);
    }

    private void Raise(List<string> overdue)
    {
        foreach (var reading in device.Readings)
        {
            alarms.Set(AlarmKind.Sensor, $"{name} {reading}", overdue.Contains(reading) ? Absent : null);
        }
    }
}
