using Hems.Drivers.Profiles;

namespace Hems.Drivers;

/// <summary>Looks at a device's settings for checks and exercises. It writes nothing.</summary>
internal sealed class SettingProbe(Profile profile, IPoints points, List<Setting> settings, Sequencer sequencer)
{
    public async Task<Dictionary<string, double?>> ReadAsync(CancellationToken cancellation)
    {
        points.BeginCycle();
        var held = new Dictionary<string, double?>();
        foreach (var setting in settings.Where(IsNeeded))
        {
            if (await points.FindAsync(setting, cancellation) is { } place)
            {
                held[setting.Name] = place.Decode(await place.ReadAsync(cancellation));
            }
        }

        return held;
    }

    public async Task CheckStatesAsync(CancellationToken cancellation)
    {
        foreach (var setting in settings.Where(IsNeeded))
        {
            await sequencer.CheckStateAsync(setting, cancellation);
        }
    }

    public async Task<List<Setting>> DifferingAsync(
        Dictionary<Setting, ushort[]> expected,
        CancellationToken cancellation
    )
    {
        points.BeginCycle();
        var differing = new List<Setting>();
        foreach (var (setting, words) in expected)
        {
            var place = await points.RequireAsync(setting, cancellation);
            if (await place.TryReadAsync(cancellation) is { } held && !SettingPlace.Same(words, held))
            {
                differing.Add(setting);
            }
        }

        return differing;
    }

    /// <summary>A device need not have a setting that is only put back, or that this site's control never sets.</summary>
    private bool IsNeeded(Setting setting)
    {
        var users = profile.Intents.Where(intent => intent.Value.Any(write => write.Setting.Name == setting.Name));
        var isUsed =
            profile.IsPartOfUnit || profile.Outputs.Count > 0 || users.Any(intent => sequencer.MaySend(intent.Key));
        return !setting.IsOptional && !setting.IsWriteOnly && (isUsed || setting.Release is not null);
    }
}
