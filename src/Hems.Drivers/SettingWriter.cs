using Hems.Drivers.Profiles;
using NodaTime;
using static Hems.Drivers.SettingPlace;

namespace Hems.Drivers;

/// <summary>
/// Writes a setting only when the device holds something else, or would forget it. How to undo a change is noted first.
/// </summary>
internal sealed class SettingWriter(DeviceMemory memory, Originals originals)
{
    private const int ResetsForAlarm = 3;

    /// <summary>
    /// After this many, a setting's value is noted only when it is steady. That spares the memory card.
    /// </summary>
    private const int ValuesNotedAtOnce = 3;

    private static readonly Duration Steady = Duration.FromMinutes(10);

    /// <summary>The settings that this run has given a value, and not yet released.</summary>
    private readonly Dictionary<Setting, Written> ours = [];

    public string? Contested => ours.FirstOrDefault(setting => setting.Value.Resets >= ResetsForAlarm).Key?.Name;

    public bool HasSet(Setting setting) => ours.ContainsKey(setting);

    /// <summary>The noted change, with what this run has seen of it since.</summary>
    public Change? ChangeOf(Setting setting) =>
        memory.ChangeOf(setting) is { } noted
            ? noted with { Left = noted.Left ?? ours.GetValueOrDefault(setting).Seen }
            : null;

    public void Forget(Setting setting)
    {
        ours.Remove(setting);
        memory.Note(setting, null);
    }

    /// <summary>Writes none of them unless all can be undone.</summary>
    public async Task SetAsync(
        IEnumerable<(SettingPlace Place, double Value)> sequence,
        Instant now,
        CancellationToken cancellation
    )
    {
        var steps = new List<Step>();
        foreach (var (place, value) in sequence)
        {
            var held = place.Setting.Restore
                ? await place.ReadIfPresentAsync(cancellation) ?? throw Unreadable(place.Setting)
                : await place.TryReadAsync(cancellation);
            steps.Add(new Step(place, place.Encode(value), held));
        }

        steps.ForEach(NoteChange);
        var needsNotes = steps.Find(step => step.Place.Setting.Restore && ChangeOf(step.Place.Setting)?.Back is not null);
        if (needsNotes is not null && memory.Save() is { } trouble)
        {
            throw new DeviceException(
                $"{needsNotes.Place.Setting.Label} is left as the owner had it, since that value {trouble}"
            )
            {
                Refused = true,
                Unnoted = true,
            };
        }

        // A command is given even if its note cannot be saved, since it is released at every start.
        memory.SaveChanges();
        foreach (var step in steps)
        {
            await WriteAsync(step, now, cancellation);
        }
    }

    private static DeviceException Unreadable(Setting setting) =>
        new($"{setting.Name} cannot be read, so it could not be put back") { Refused = true };

    private void NoteChange(Step step)
    {
        var (place, words, held) = step;
        var setting = place.Setting;
        if (setting.Release is { } release && !Same(words, place.Encode(release)))
        {
            memory.Note(setting, new Change(place.Encode(release)));
        }

        if (!setting.Restore)
        {
            return;
        }

        var change = originals.Review(place, ChangeOf(setting), held!);
        if (change is null && setting.Reverts)
        {
            // Our timer can reset even a value that was the owner's already.
            change = new Change(held);
        }

        if (Same(words, held))
        {
            memory.Note(setting, change is null ? null : change with { Left = memory.ChangeOf(setting)?.Left });
            return;
        }

        // Until the new value has been read back, whatever the setting holds counts as ours.
        memory.Note(setting, new Change(change is null ? held : change.Back));
        ours[setting] = ours.GetValueOrDefault(setting) with { Seen = null };
    }

    private async Task WriteAsync(Step step, Instant now, CancellationToken cancellation)
    {
        var (place, words, held) = step;
        var setting = place.Setting;
        var last = ours.GetValueOrDefault(setting);
        var wasReset = last.Words is not null && held is not null && !Same(last.Words, held) && setting.Repeat is null;
        var resets = last.Resets + (wasReset ? 1 : 0);
        if (Same(words, held ?? last.Words) && !(now - last.Time >= setting.Repeat) && now >= last.Time)
        {
            ours[setting] = last with { Words = words, Resets = now - last.Time > Duration.FromHours(1) ? 0 : resets };
        }
        else
        {
            // Noted before the write, which may arrive even if its reply does not.
            ours[setting] = last with { Words = null, Resets = resets };
            await memory.CountingAsync(setting, now, () => place.WriteAsync(words, cancellation));
            ours[setting] = last with { Words = words, Time = now, Resets = resets };
            held = setting.Restore && !Same(words, held) ? await place.TryReadAsync(cancellation) : held;
        }

        // A device that rounds or clamps our value never gets here, so its value is not mistaken for the owner's.
        if (setting.Restore && Same(words, held))
        {
            NoteSeen(setting, words, now);
        }
    }

    private void NoteSeen(Setting setting, ushort[] words, Instant now)
    {
        var last = ours[setting] with { Seen = words };
        var isDue = last.Noted < ValuesNotedAtOnce || now - last.Time >= Steady;
        if (isDue && memory.ChangeOf(setting) is { } noted && !Same(noted.Left, words))
        {
            memory.Note(setting, noted with { Left = words });
            memory.SaveChanges();
            last = last with { Noted = last.Noted + 1 };
        }

        ours[setting] = last;
    }

    private sealed record Step(SettingPlace Place, ushort[] Words, ushort[]? Held);

    /// <param name="Resets">How often it was found changed behind our back.</param>
    /// <param name="Seen">Our last value, once the device has shown it.</param>
    /// <param name="Noted">How many such values were saved.</param>
    private readonly record struct Written(ushort[]? Words, Instant Time, int Resets, ushort[]? Seen, int Noted);
}
