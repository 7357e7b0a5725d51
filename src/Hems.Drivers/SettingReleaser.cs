using Hems.Drivers.Profiles;
using NodaTime;
using static Hems.Drivers.SettingPlace;

namespace Hems.Drivers;

/// <summary>Undoes changes, also those of a run that crashed. A setting counts as released once it reads so.</summary>
internal sealed class SettingReleaser(
    DeviceMemory memory,
    Originals originals,
    SettingWriter writer,
    Sequencer sequencer
)
{
    private const int AttemptsAtOnce = 2;

    private static readonly Duration Retry = Duration.FromSeconds(30);
    private static readonly Duration RetryIfWearing = Duration.FromHours(6);

    private readonly HashSet<Setting> examined = [];
    private readonly Dictionary<Setting, Attempts> unconfirmed = [];

    /// <summary>Settings that were given the profile's default, because the owner's value is lost.</summary>
    public Dictionary<Setting, string> Replaced { get; } = [];

    /// <summary>What each setting was seen to hold when it was released.</summary>
    public Dictionary<Setting, ushort[]> Released { get; } = [];

    public bool HasChanged(Setting setting) => writer.HasSet(setting) || memory.ChangeOf(setting) is not null;

    /// <summary>Without notes, a crashed run may still have left a command or a forced value.</summary>
    public bool MayBeOurs(Setting setting) =>
        HasChanged(setting)
        || (!examined.Contains(setting) && (setting.Release ?? originals.ForcedValue(setting)) is not null);

    /// <summary>It is released again, although we have not changed it.</summary>
    public void Doubt(Setting setting) => examined.Remove(setting);

    /// <param name="place">Null if the device does not have the setting.</param>
    public async Task ReleaseAsync(Setting setting, SettingPlace? place, Instant now, CancellationToken cancellation)
    {
        if (place is null && memory.ChangeOf(setting) is not null)
        {
            throw new DeviceException("the device no longer shows it") { Refused = true };
        }

        if (place is not null && await sequencer.UnmetNeedAsync(setting, cancellation) is { } need)
        {
            // Its point means something else now, so it is neither written nor taken for the owner's.
            if (memory.ChangeOf(setting) is { } change)
            {
                throw OutOfReach(place, change, $"it needs {need}");
            }
        }
        else if (place is not null && setting.Release is not null)
        {
            await NeutraliseAsync(place, now, cancellation);
        }
        else if (place is not null)
        {
            await RestoreAsync(place, now, cancellation);
        }

        examined.Add(setting);
        unconfirmed.Remove(setting);
        writer.Forget(setting);
    }

    private static DeviceException OutOfReach(SettingPlace place, Change change, string reason) =>
        new(
            $"a value of ours may be left in it, and cannot be undone now: {reason}. Switch the device back, and "
                + (
                    change.Back is { } back
                        ? $"the service or hems release puts back {place.Show(back)}"
                        : "check the setting there, since the owner's value is lost"
                )
        )
        {
            Refused = true,
            OriginalIsLost = change.Back is null,
        };

    private async Task NeutraliseAsync(SettingPlace place, Instant now, CancellationToken cancellation)
    {
        var setting = place.Setting;
        var held = setting.IsOptional
            ? await place.ReadIfPresentAsync(cancellation)
            : await place.TryReadAsync(cancellation);
        if (held is null && setting.IsOptional)
        {
            return;
        }

        if (setting.Silence is not null && (HasChanged(setting) || !Same(place.ReleaseWords, held)))
        {
            memory.BeginSilence(setting, now);
        }

        await PutAsync(place, place.ReleaseWords, held, now, cancellation);
    }

    private async Task RestoreAsync(SettingPlace place, Instant now, CancellationToken cancellation)
    {
        var setting = place.Setting;
        var noted = writer.ChangeOf(setting);
        if (noted is null && originals.ForcedValue(setting) is null)
        {
            return;
        }

        if (await place.ReadIfPresentAsync(cancellation) is not { } held)
        {
            await PutUnreadableAsync(place, noted, now, cancellation);
            return;
        }

        // A gateway may show the value of another state before it shows that state.
        var isOutOfRange = place.Decode(held) is { } value && !setting.IsInRange(value);
        if (noted is not null && setting is { Needs: not null, IsRelative: true } && isOutOfRange)
        {
            throw OutOfReach(place, noted, $"it shows {place.Show(held)}, which is out of its range");
        }

        Released[setting] = held;
        switch (originals.Review(place, noted, held))
        {
            case { Back: { } back }:
                await PutAsync(place, back, held, now, cancellation);
                break;
            case not null when setting.Default is { } usual:
                // Told before the write, which may arrive even if its reply does not.
                Replaced.TryAdd(
                    setting,
                    $"{setting.Label}: it held {place.Show(held)}, and the owner's value is lost, so it gets the "
                        + $"default of {place.Show(place.Encode(usual))}. Check it on the device"
                );
                await PutAsync(place, place.Encode(usual), held, now, cancellation);
                break;
            case not null:
                memory.Note(setting, new Change(Back: null, held));
                throw new DeviceException(
                    $"it holds {place.Show(held)}, which may be from Hems, and the owner's value is lost. "
                        + "Set it on the device"
                )
                {
                    Refused = true,
                    OriginalIsLost = true,
                };
        }
    }

    private Task PutUnreadableAsync(SettingPlace place, Change? noted, Instant now, CancellationToken cancellation) =>
        noted?.Back is { } back ? PutAsync(place, back, held: null, now, cancellation) : Task.CompletedTask;

    /// <summary>
    /// A device that ignores or refuses the value is not asked again in every cycle, which could wear it out.
    /// </summary>
    private async Task PutAsync(
        SettingPlace place,
        ushort[] words,
        ushort[]? held,
        Instant now,
        CancellationToken cancellation
    )
    {
        var setting = place.Setting;
        Released[setting] = words;
        var writes = writer.WritesOf(setting);
        var tried =
            unconfirmed.GetValueOrDefault(setting) is { } earlier && earlier.OwnWrites == writes
                ? earlier
                : new Attempts(writes, Count: 0, First: now, Last: now);

        // A value of ours that is still on its way would arrive after the release, and stay.
        var mustOvertake = tried.Count == 0 && place.Lag > Duration.Zero && writer.MayStillArrive(setting);
        if (Same(words, held) && mustOvertake)
        {
            writer.NoteOvertaken(setting, now);

            // A command needs no note, since it is released at every start, and the next contact must not wait.
            tried = tried with
            {
                ShowsOldValue = setting is { Restore: true, IsContact: false },
            };
        }

        var pause = tried.Count < AttemptsAtOnce ? place.Lag : Retry;
        pause = tried.Count >= AttemptsAtOnce && setting.Wears ? RetryIfWearing : pause;
        var isDue = tried.Count == 0 || now < tried.Last || now - tried.Last >= pause;
        if (mustOvertake || (isDue && !Same(words, held)))
        {
            writer.Pacing.TakeTurn(now);
            tried = tried with { Count = tried.Count + 1, Last = now };
            try
            {
                await memory.CountingAsync(setting, now, () => place.WriteAsync(words, cancellation));
            }
            catch (DeviceException error) when (error is { Refused: true, MayPass: false })
            {
                unconfirmed[setting] = tried;
                throw;
            }

            unconfirmed[setting] = tried;
            held = held is null
                ? await place.TryReadAsync(cancellation) ?? words
                : await place.ReadAsync(cancellation);
        }

        if (!Same(words, held))
        {
            unconfirmed[setting] = tried with { ShowsOldValue = false };
            throw place.NotTaken(words, held, now - tried.First);
        }

        if (tried.ShowsOldValue && now >= tried.First && now - tried.First < place.Lag)
        {
            throw new DeviceException($"it shows {place.Show(words)}, but a value of ours may still be on its way")
            {
                Refused = true,
                IsPending = true,
            };
        }
    }

    /// <summary>The writes of one release.</summary>
    /// <param name="OwnWrites">The writer's count when it began. After a further value, a release begins anew.</param>
    private sealed record Attempts(int OwnWrites, int Count, Instant First, Instant Last)
    {
        /// <summary>The device has shown the owner's value all along. That confirms nothing within its lag.</summary>
        public bool ShowsOldValue { get; init; }
    }
}
