using Hems.Drivers.Profiles;
using NodaTime;
using static Hems.Drivers.SettingPlace;

namespace Hems.Drivers;

/// <summary>Repeats the released value of a setting whose device raises a fault when it hears nothing.</summary>
internal sealed class KeepAlive
{
    /// <summary>Another controller's value follows the meter, and does not stand still for this long.</summary>
    private static readonly Duration Abandoned = Duration.FromMinutes(2);

    private readonly Dictionary<Setting, Instant> sent = [];
    private readonly Dictionary<Setting, (ushort[] Words, Instant Since)> others = [];

    /// <param name="yields">For a site that only observes, where another controller may be writing the setting.</param>
    public async Task RepeatAsync(SettingPlace place, bool yields, Instant now, CancellationToken cancellation)
    {
        var setting = place.Setting;
        if (sent.TryGetValue(setting, out var last) && now >= last && now - last < setting.Repeat)
        {
            return;
        }

        var words = place.ReleaseWords;
        if (!yields || !IsFedByAnother(setting, words, await place.TryReadAsync(cancellation), now))
        {
            await place.WriteAsync(words, cancellation);
        }

        sent[setting] = now;
    }

    private bool IsFedByAnother(Setting setting, ushort[] words, ushort[]? held, Instant now)
    {
        if (held is null || Same(words, held))
        {
            others.Remove(setting);
            return false;
        }

        if (!others.TryGetValue(setting, out var seen) || !Same(seen.Words, held))
        {
            others[setting] = (held, now);
        }

        return now - others[setting].Since < Abandoned;
    }
}
