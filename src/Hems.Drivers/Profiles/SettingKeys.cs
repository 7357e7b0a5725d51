using Hems.Files;
using NodaTime;
using static Hems.Drivers.Profiles.PointKeys;

namespace Hems.Drivers.Profiles;

/// <summary>Reads how a profile's setting is written, kept up and released.</summary>
internal static class SettingKeys
{
    /// <summary>A setting that wears and is repeated no faster than this stays within its writes for the day.</summary>
    private static readonly Duration SlowRepeat = Duration.FromDays(1) / Device.OwnWritesPerDay;

    /// <summary>The longest time that function 5 can carry, in tenths of a second.</summary>
    private static readonly Duration LongestPulse = Duration.FromSeconds(0x7FFF / 10);

    /// <returns>Null if a parameter has switched it off.</returns>
    public static Setting? Read(string name, Section setting, PointKeys keys)
    {
        Duration? Seconds(string key, double most) =>
            setting.Number(key, 1, most) is { } seconds ? Duration.FromSeconds(seconds) : null;
        var contact = setting.Whole("contact", 1, 2);
        var point = keys.Setting(setting, contact);
        var (least, most) = (setting.Number("min", -Any, Any) ?? -Any, setting.Number("max", -Any, Any) ?? Any);
        var block = setting.IsList("release") ? Words(setting, "release", setting.Texts("release")) : null;
        var restore = block is null && setting.Text("release") == Profiles.Setting.Original;
        var needs = setting.Child("needs", states => Needs(states, keys)) is [var only]
            ? only
            : default((string, double)?);
        point =
            needs is not null && point.Remote is { } remote
                ? point with
                {
                    Remote = remote with { Variant = name },
                }
                : point;
        var read = new Setting(name, point, least, most)
        {
            IsRelay = contact is not null,
            IsContact = contact is not null || setting.Flag("interlocked") == true,
            Restore = restore,
            Release = block is null ? (restore ? null : setting.Number("release", -Any, Any)) : 0,
            ReleaseBlock = block,
            Repeat = Seconds("repeat_seconds", 86_400),
            Wears = setting.Flag("wears") ?? false,
            Forced = setting.Number("forced", -Any, Any),
            Default = setting.Number("default", -Any, Any),
            Reverts = setting.Flag("reverts") ?? false,
            RepeatsRelease = setting.Flag("repeat_release") ?? false,
            Silence = Seconds("silence_seconds", 3600),
            Wait = Seconds("wait_seconds", 600),
            Expires = Seconds("expires_seconds", 86_400),
            TimedCoil = setting.Whole("timed_coil", 1, 65535),
            Step = setting.Number("step", 1e-6, Any),
            IsRelative = setting.Flag("relative") ?? false,
            AtMost = keys.State(setting, "at_most", Profiles.Setting.Original),
            Needs = needs,
            IsOptional = setting.Flag("optional") ?? false,
            IsTimer = setting.Flag("timer") ?? false,
            IsWriteOnly = setting.Flag("write_only") == true || point.Remote is { Source: null },
        };
        setting.Check(least <= most, "min", "min is above max. Swap them.");
        CheckTimes(read, setting);
        CheckRelease(read, setting);
        return setting.Flag("used") == false ? null : read;
    }

    private static List<(string, double)> Needs(Section needs, PointKeys keys)
    {
        var states = needs.Keys.Select(state => (state, needs.Required(state, -Any, Any, 0))).ToList();
        needs.Check(
            states is [var only] && keys.IsState(only.state),
            "",
            "needs must name one of the profile's states with its value, as in {mode: 3}."
        );
        return states;
    }

    private static void CheckTimes(Setting read, Section setting)
    {
        setting.Check(
            !read.Wears || !(read.Repeat < SlowRepeat),
            "wears",
            $"a setting that wears must not be repeated, or only every {SlowRepeat.TotalSeconds} s. Remove one of the two."
        );
        setting.Check(
            read.Expires is null || read.Repeat < read.Expires,
            "expires_seconds",
            "a value that expires must be repeated before that. Add a smaller repeat_seconds."
        );
        setting.Check(
            read.TimedCoil is null || (read.Point.Table == Table.Coil && read.Expires <= LongestPulse),
            "timed_coil",
            $"timed_coil is for a coil with expires_seconds of up to {LongestPulse.TotalSeconds}. Mend that, or remove it."
        );
    }

    private static void CheckRelease(Setting read, Section setting)
    {
        foreach (var key in (string[])["forced", "default", "reverts", "relative"])
        {
            setting.Check(
                read.Restore || !setting.Has(key),
                key,
                $"{key} is for a setting of the owner's. Add release: original, or remove it."
            );
        }

        setting.Check(
            read.Restore || read.AtMost != Profiles.Setting.Original,
            "at_most",
            "at_most: original is for a setting of the owner's. Add release: original, or remove it."
        );
        setting.Check(
            !read.Restore || !read.IsWriteOnly,
            "release",
            "what cannot be read cannot be put back. Give release a number, or say where the setting is read."
        );
        setting.Check(
            read.ReleaseBlock is not { } block
                || block.Length == read.Point.Before.Length + read.Point.Words + read.Point.After.Length,
            "release",
            "release must list as many registers as block has. A value of 32 bits is two."
        );
        setting.Check(
            read.Default is null || read.Default != read.Forced,
            "default",
            "default is the forced value. Give the value that the device has from the factory."
        );
        setting.Check(
            !read.RepeatsRelease || read is { Release: not null, Repeat: not null },
            "repeat_release",
            "repeat_release needs repeat_seconds, and a number as release. Add them, or remove it."
        );
        setting.Check(
            read.Silence is null || read is { Release: not null, Wears: false, RepeatsRelease: false },
            "silence_seconds",
            "silence_seconds needs a number as release, and neither wears nor repeat_release. Mend those, or remove it."
        );
    }
}
