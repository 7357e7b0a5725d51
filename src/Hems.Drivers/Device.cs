using Hems.Drivers.Profiles;
using Hems.Model.Control;
using Hems.Model.Heating;
using NodaTime;

namespace Hems.Drivers;

/// <summary>A profile on a bus, for one caller at a time.</summary>
/// <param name="relays">The addresses of the two SG Ready contacts.</param>
public sealed class Device(
    Profile profile,
    IBus bus,
    HeatPumpControl control,
    IReadOnlyList<int> relays,
    Originals? known = null
) : IDisposable
{
    /// <summary>The settings that may hold a value of ours. At first, a crashed run may have left one in any.</summary>
    private readonly Dictionary<Setting, (ushort[] Words, Instant Time)> ours = profile
        .Settings.Where(setting => setting.Release is not null || known?.Find(setting.Name) is not null)
        .ToDictionary(setting => setting, _ => (Array.Empty<ushort>(), default(Instant)));

    private readonly Originals originals = known ?? Originals.InMemory();
    private bool? lowWordFirst;

    /// <summary>A point that the device refuses, or marks as missing, is left out.</summary>
    public async Task<Dictionary<string, double>> ReadAsync(CancellationToken cancellation)
    {
        var order = await WordOrderAsync(cancellation);
        var values = new Dictionary<string, double>();
        foreach (var (name, point) in profile.Readings)
        {
            if (await TryReadAsync(point, cancellation) is { } words && point.Decode(words, order) is { } value)
            {
                values[name] = value;
            }
        }

        return values;
    }

    /// <summary>Reads each point that we would write, and throws if the device lacks one.</summary>
    public async Task ProbeSettingsAsync(CancellationToken cancellation)
    {
        foreach (var point in profile.Settings.Select(PointOf))
        {
            await bus.ReadAsync(point.Table, point.Address, point.Words, cancellation);
        }
    }

    /// <summary>Releases come first, so two relays pass through "normal". A refused write holds up no other.</summary>
    public async Task ApplyAsync(Command command, Instant now, CancellationToken cancellation)
    {
        var order = await WordOrderAsync(cancellation);
        var wanted = (
            from intent in Intents.Of(command, control)
            from write in profile.Intents.GetValueOrDefault(intent.Intent, [])
            let value = Math.Clamp(
                (intent.Value * write.Factor) + write.Offset,
                write.Setting.Least,
                write.Setting.Most
            )
            select (write.Setting, Words: write.Setting.Point.Encode(value, order))
        ).ToList();
        var released = profile.Settings.Where(setting =>
            ours.ContainsKey(setting) && !wanted.Exists(w => w.Setting == setting)
        );
        DeviceException? refusal = null;
        foreach (
            var (setting, words) in released
                .Select(s => (s, (ushort[]?)null))
                .Concat(wanted.Select(w => (w.Setting, (ushort[]?)w.Words)))
                .ToList()
        )
        {
            try
            {
                await (
                    words is null
                        ? ReleaseAsync(setting, order, cancellation)
                        : SetAsync(setting, words, now, cancellation)
                );
            }
            catch (DeviceException error) when (error.Refused)
            {
                refusal ??= error;
            }
        }

        if (refusal is not null)
        {
            throw refusal;
        }
    }

    public void Dispose() => bus.Dispose();

    private async Task ReleaseAsync(Setting setting, bool order, CancellationToken cancellation)
    {
        var point = PointOf(setting);
        var words = setting.Release is { } value ? point.Encode(value, order) : originals.Find(setting.Name);
        if (words is not null && !Same(words, await TryReadAsync(point, cancellation)))
        {
            await bus.WriteAsync(point.Table, point.Address, words, cancellation);
        }

        ours.Remove(setting);
        originals.Forget(setting.Name);
    }

    /// <summary>Writes when the device holds something else, whoever changed it, or when a repeat is due.</summary>
    private async Task SetAsync(Setting setting, ushort[] words, Instant now, CancellationToken cancellation)
    {
        var point = PointOf(setting);
        var (written, time) = ours.GetValueOrDefault(setting);
        var held = await TryReadAsync(point, cancellation);
        if (setting.Restore && held is not null)
        {
            originals.Remember(setting.Name, held);
        }

        var due = now - time >= setting.Repeat || now < time;
        var differs = !Same(words, held ?? written);

        // Noted before the write, which may arrive even if its reply does not.
        ours[setting] = due || differs ? ([], time) : (words, time);
        if (due || differs)
        {
            await bus.WriteAsync(point.Table, point.Address, words, cancellation);
            ours[setting] = (words, now);
        }
    }

    private static bool Same(ushort[] words, ushort[]? others) => others is not null && words.SequenceEqual(others);

    private Point PointOf(Setting setting) =>
        setting.IsRelay ? setting.Point with { Address = relays[setting.Point.Address] } : setting.Point;

    private async Task<bool> WordOrderAsync(CancellationToken cancellation) =>
        lowWordFirst ??=
            profile.WordOrderRegister is { } address
            && await TryReadAsync(new Point(Table.Holding, address), cancellation) is [var flag]
                ? flag != 1
                : profile.LowWordFirst;

    private async Task<ushort[]?> TryReadAsync(Point point, CancellationToken cancellation)
    {
        try
        {
            return await bus.ReadAsync(point.Table, point.Address, point.Words, cancellation);
        }
        catch (DeviceException error) when (error.Refused)
        {
            return null;
        }
    }
}
