using Hems.Drivers.Profiles;
using NodaTime;

namespace Hems.Drivers;

/// <summary>Writes a setting only when the device holds something else, or would forget it.</summary>
internal sealed class SettingWriter(
    Profile profile,
    IBus bus,
    Registers registers,
    IReadOnlyList<int> relays,
    DeviceMemory memory
)
{
    private const int ResetsForAlarm = 3;

    /// <summary>The settings that may hold a value of ours. At first, a crashed run may have left one in any.</summary>
    private readonly Dictionary<Setting, Written> ours = profile
        .Settings.Where(setting => setting.Release is not null || memory.Original(setting.Name) is not null)
        .ToDictionary(setting => setting, _ => default(Written));

    /// <summary>In the profile's order, which is the order of release.</summary>
    public IEnumerable<Setting> Touched => profile.Settings.Where(ours.ContainsKey);

    public string? Contested => ours.FirstOrDefault(setting => setting.Value.Resets >= ResetsForAlarm).Key?.Name;

    public async Task<Dictionary<string, double?>> ProbeAsync(CancellationToken cancellation)
    {
        var held = new Dictionary<string, double?>();
        foreach (var setting in profile.Settings)
        {
            if (await LocateAsync(setting, cancellation) is { } point)
            {
                var words = await bus.ReadAsync(point.Table, point.Address, point.Words, cancellation);
                held[setting.Name] = point.Decode(words, await registers.LowWordFirstAsync(cancellation));
            }
        }

        return held;
    }

    public async Task ReleaseAsync(Setting setting, Instant now, CancellationToken cancellation)
    {
        if (await LocateAsync(setting, cancellation) is { } point)
        {
            var words = setting.Release is { } value
                ? point.Encode(value, await registers.LowWordFirstAsync(cancellation))
                : memory.Original(setting.Name);
            if (
                words is not null
                && !Same(words, await bus.TryReadAsync(point.Table, point.Address, point.Words, cancellation))
            )
            {
                await WriteAsync(setting, point, words, now, cancellation);
            }
        }

        ours.Remove(setting);
        memory.Forget(setting.Name);
    }

    public async Task SetAsync(Setting setting, double value, Instant now, CancellationToken cancellation)
    {
        var point = await LocateAsync(setting, cancellation)
            ?? throw new DeviceException($"it has no setting {setting.Name}") { Refused = true };
        var words = point.Encode(value, await registers.LowWordFirstAsync(cancellation));
        var last = ours.GetValueOrDefault(setting);
        var held = await bus.TryReadAsync(point.Table, point.Address, point.Words, cancellation);
        if (setting.Restore)
        {
            memory.Remember(
                setting.Name,
                held
                    ?? throw new DeviceException($"{setting.Name} cannot be read, so it could not be put back")
                    {
                        Refused = true,
                    }
            );
        }

        var wasReset = last.Words is not null && held is not null && !Same(last.Words, held) && setting.Repeat is null;
        var resets = last.Resets + (wasReset ? 1 : 0);
        if (Same(words, held ?? last.Words) && !(now - last.Time >= setting.Repeat) && now >= last.Time)
        {
            ours[setting] = new Written(words, last.Time, now - last.Time > Duration.FromHours(1) ? 0 : resets);
            return;
        }

        // Noted before the write, which may arrive even if its reply does not.
        ours[setting] = new Written(null, last.Time, resets);
        await WriteAsync(setting, point, words, now, cancellation);
        ours[setting] = new Written(words, now, resets);
    }

    private static bool Same(ushort[] words, ushort[]? others) => others is not null && words.SequenceEqual(others);

    private Task WriteAsync(Setting setting, Point point, ushort[] words, Instant now, CancellationToken cancellation)
    {
        if (setting.Wears)
        {
            memory.CountWrite(setting.Name, now);
        }

        return bus.WriteAsync(point.Table, point.Address, words, cancellation);
    }

    private Task<Point?> LocateAsync(Setting setting, CancellationToken cancellation) =>
        registers.LocateAsync(
            setting.IsRelay ? setting.Point with { Address = relays[setting.Point.Address] } : setting.Point,
            cancellation
        );

    /// <param name="Resets">How often it was found changed behind our back.</param>
    private readonly record struct Written(ushort[]? Words, Instant Time, int Resets);
}
