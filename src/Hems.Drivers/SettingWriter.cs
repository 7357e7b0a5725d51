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

    /// <summary>Before a value that the device has not shown is written again to a setting that wears.</summary>
    private static readonly Duration RetryIfWearing = Duration.FromMinutes(5);

    /// <summary>So that a timer which is ignored stays within its writes for the day, and is reported as such.</summary>
    private static readonly Duration RetryIfTimer = Duration.FromHours(2);

    /// <summary>The settings that this run has given a value, and not yet released.</summary>
    private readonly Dictionary<Setting, Written> ours = [];

    /// <summary>Optional settings that the device lacks, or does not let us write.</summary>
    private readonly HashSet<Setting> lacking = [];

    /// <summary>When a release was sent after a value of ours that had not shown yet.</summary>
    private readonly Dictionary<Setting, Instant> overtaken = [];

    private Interval? wait;

    /// <inheritdoc cref="Profile.WritesTogether"/>
    public bool WritesTogether { get; init; }

    /// <summary>For releases too.</summary>
    public required WritePacing Pacing { get; init; }

    public string? Contested => ours.FirstOrDefault(setting => setting.Value.Resets >= ResetsForAlarm).Key?.Name;

    /// <summary>Each setting that this run holds, with its value and whether someone has changed that since.</summary>
    public IEnumerable<(Setting Setting, ushort[]? Words, bool WasReset)> Held =>
        ours.Select(each => (each.Key, each.Value.Words, each.Value.Resets > 0));

    public bool HasSet(Setting setting) => ours.ContainsKey(setting);

    /// <summary>Whether the device has taken the last value that this run gave it.</summary>
    public bool HasTaken(Setting setting) => ours.GetValueOrDefault(setting) is { Words: not null, UnshownSince: null };

    /// <summary>How often this run has written the setting since it was last released.</summary>
    public int WritesOf(Setting setting) => ours.GetValueOrDefault(setting).Writes;

    /// <summary>From now on, it is not known which value the device will end up with.</summary>
    public void NoteOvertaken(Setting setting, Instant now)
    {
        overtaken[setting] = now;
        if (ours.TryGetValue(setting, out var last))
        {
            ours[setting] = last with { Words = null, UnshownSince = null };
        }
    }

    /// <inheritdoc cref="Setting.Wait"/>
    public bool IsWaiting(Instant now) => wait?.Contains(now) == true;

    /// <summary>Whether our last value may still be on its way to the device.</summary>
    public bool MayStillArrive(Setting setting) =>
        ours.TryGetValue(setting, out var last)
            ? last.Words is null || last.UnshownSince is not null
            : memory.ChangeOf(setting) is { Left: null };

    /// <summary>The noted change, with what this run has seen of it since.</summary>
    public Change? ChangeOf(Setting setting) =>
        memory.ChangeOf(setting) is { } noted
            ? noted with
            {
                Left = noted.Left ?? ours.GetValueOrDefault(setting).Seen,
            }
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
        var steps = await StepsAsync(sequence, cancellation);
        if (steps.Find(step => FollowsTooSoon(step, now)) is { } early)
        {
            throw new DeviceException($"{early.Place.Setting.Label} has yet to show its last value")
            {
                Refused = true,
                IsPending = true,
            };
        }

        steps.ForEach(NoteChange);
        var needsNotes = steps.Find(step =>
            step.Place.Setting.Restore && ChangeOf(step.Place.Setting)?.Back is not null
        );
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
        var areAllDue = WritesTogether && steps.Exists(step => IsDue(step, now));
        foreach (var step in steps)
        {
            var setting = step.Place.Setting;
            try
            {
                await WriteAsync(step, IsDue(step, now) || (areAllDue && !setting.Wears), now, cancellation);
            }
            catch (DeviceException error) when (setting.IsOptional && error is { Refused: true, MayPass: false })
            {
                lacking.Add(setting);
            }
            catch (DeviceException error) when (setting.IsTimer && error is { Refused: true, MayPass: false })
            {
                throw WithoutTimer(error.Message);
            }
        }
    }

    private static DeviceException Unreadable(Setting setting)
    {
        var problem = $"{setting.Name} cannot be read, so it could not be put back";
        return setting.IsTimer ? WithoutTimer(problem) : new(problem) { Refused = true };
    }

    private static DeviceException WithoutTimer(string problem) =>
        new(
            $"{problem}. Without that timer a command would outlast Hems. To accept that, add "
                + "may_stay: [battery] to the device"
        )
        {
            Refused = true,
        };

    /// <summary>A change that the device needs time for ends them. The rest follows in a later cycle.</summary>
    private async Task<List<Step>> StepsAsync(
        IEnumerable<(SettingPlace Place, double Value)> sequence,
        CancellationToken cancellation
    )
    {
        var steps = new List<Step>();
        foreach (var (place, value) in sequence.Where(write => !lacking.Contains(write.Place.Setting)))
        {
            var setting = place.Setting;
            var held =
                setting.Restore || setting.IsOptional
                    ? await place.ReadIfPresentAsync(cancellation)
                    : await place.TryReadAsync(cancellation);
            if (held is null && setting.IsOptional)
            {
                lacking.Add(setting);
                continue;
            }

            steps.Add(
                new Step(place, place.Encode(value), held is null && setting.Restore ? throw Unreadable(setting) : held)
            );
            if (setting.Wait is not null && Changes(steps[^1]))
            {
                break;
            }
        }

        return steps;
    }

    private bool Changes(Step step) => !Same(step.Words, step.Held ?? ours.GetValueOrDefault(step.Place.Setting).Words);

    /// <summary>An earlier value of ours that shows after this step would be taken for the owner's.</summary>
    private bool FollowsTooSoon(Step step, Instant now)
    {
        var (setting, last) = (step.Place.Setting, ours.GetValueOrDefault(step.Place.Setting));
        bool IsRecent(Instant time) => now >= time && now - time < step.Place.Lag;
        var isOnItsWay = last.UnshownSince is not null && !Same(last.Words, step.Held) && IsRecent(last.Time);
        var wasOvertaken = overtaken.TryGetValue(setting, out var released) && IsRecent(released);
        return setting.Restore && (wasOvertaken || (isOnItsWay && !Same(last.Words, step.Words)));
    }

    private bool IsDue(Step step, Instant now)
    {
        var (setting, last) = (step.Place.Setting, ours.GetValueOrDefault(step.Place.Setting));
        if (now < last.Time)
        {
            return true;
        }

        if (last.UnshownSince is not null && Same(last.Words, step.Words) && Changes(step))
        {
            var pause = setting switch
            {
                { Wears: true, IsTimer: true } => RetryIfTimer,
                { Wears: true } => RetryIfWearing,
                _ => step.Place.Lag,
            };
            return now - last.Time >= pause;
        }

        return Changes(step) || now - last.Time >= setting.Repeat;
    }

    private void NoteChange(Step step)
    {
        var (place, words, held) = step;
        var setting = place.Setting;
        if (setting.Release is not null && !Same(words, place.ReleaseWords))
        {
            memory.Note(setting, new Change(place.ReleaseWords));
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

    private async Task WriteAsync(Step step, bool isDue, Instant now, CancellationToken cancellation)
    {
        var (place, words, held) = step;
        var setting = place.Setting;
        var last = ours.GetValueOrDefault(setting);
        var mustShow = setting.IsContact || setting.IsTimer || place.Lag > Duration.Zero;
        var mayLapse = setting.Repeat is not null && !(setting.IsContact && now - last.Time < setting.Expires);
        var wasReset = isDue && last.Words is not null && held is not null && !Same(last.Words, held) && !mayLapse;
        var resets = last.Resets + (wasReset ? 1 : 0);
        if (isDue)
        {
            Pacing.TakeTurn(now);
            wait = setting.Wait is { } time && Changes(step) ? new Interval(now, now + time) : wait;
            last = last with { Writes = last.Writes + 1 };

            // Noted before the write, which may arrive even if its reply does not.
            ours[setting] = last with
            {
                Words = null,
                Resets = resets,
            };
            await memory.CountingAsync(setting, now, () => place.WriteAsync(words, cancellation));
            ours[setting] = last with
            {
                Words = words,
                Time = now,
                Resets = resets,
                UnshownSince = last.UnshownSince ?? now,
            };
            if (!Same(words, held))
            {
                held = setting.Restore || setting.Wears || mustShow ? await place.TryReadAsync(cancellation) : null;
            }
        }
        else
        {
            ours[setting] = last with { Words = words, Resets = now - last.Time > Duration.FromHours(1) ? 0 : resets };
        }

        if (held is null || Same(words, held))
        {
            ours[setting] = ours[setting] with { UnshownSince = null };
        }
        else if (mustShow)
        {
            throw place.NotTaken(words, held, now - (ours[setting].UnshownSince ?? now), $"{setting.Label}: ");
        }
        else if (setting.IsOptional)
        {
            lacking.Add(setting);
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
    /// <param name="UnshownSince">The first of the writes that the device has not shown.</param>
    private readonly record struct Written(
        ushort[]? Words,
        Instant Time,
        int Resets,
        ushort[]? Seen,
        int Noted,
        Instant? UnshownSince,
        int Writes
    );
}
