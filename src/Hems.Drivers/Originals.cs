using Hems.Drivers.Profiles;
using static Hems.Drivers.SettingPlace;

namespace Hems.Drivers;

/// <summary>Tells the owner's value of a setting from one of ours.</summary>
internal sealed class Originals(Profile profile)
{
    private static readonly Dictionary<string, double> NoReadings = [];

    /// <summary>
    /// The value that is never taken for the owner's. Unless the profile names it, it is the number with which this
    /// setting alone holds a battery or blocks a heat pump.
    /// </summary>
    public double? ForcedValue(Setting setting)
    {
        double? Alone(Intent intent) =>
            profile.Intents.GetValueOrDefault(intent) is [var only] && only.Setting.Name == setting.Name
                ? Constant(only)
                : null;
        return setting.Restore ? setting.Forced ?? Alone(Intent.BatteryHold) ?? Alone(Intent.Block) : null;
    }

    /// <summary>What is left of a change, now that the setting has been read.</summary>
    /// <returns>Null if it holds the owner's value. That may be a newer one than was noted.</returns>
    public Change? Review(SettingPlace place, Change? noted, ushort[] held)
    {
        var forced = ForcedValue(place.Setting) is { } value ? place.Encode(value) : null;
        if (Same(noted?.Back, forced))
        {
            // An earlier release could store its own value as the owner's.
            noted = new Change(Back: null);
        }

        if (Same(held, forced))
        {
            return noted ?? new Change(Back: null);
        }

        if (noted is null || (noted.Back is null && !CouldBeOurs(place, held)))
        {
            return null;
        }

        var hasChanged = noted.Left is not null && !Same(noted.Left, held);
        return hasChanged && !place.Setting.Reverts ? null : noted;
    }

    private static double? Constant(Assignment assignment) => assignment.Formula.Evaluate(double.NaN, NoReadings);

    private bool CouldBeOurs(SettingPlace place, ushort[] held)
    {
        var values = profile
            .Intents.Values.SelectMany(assignments => assignments)
            .Where(assignment => assignment.Setting.Name == place.Setting.Name)
            .Select(Constant)
            .ToList();

        // An output is in no intent, and may have been given any value.
        return values.Count == 0
            ? place.Setting.Forced is null
            : values.Exists(value => value is null || Same(held, place.Encode(value.Value)));
    }
}
