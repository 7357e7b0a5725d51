using Hems.Drivers.Profiles;
using Hems.Model.Control;
using Hems.Model.Heating;
using NodaTime;
using Sequence = System.Collections.Generic.List<(Hems.Drivers.Profiles.Setting Setting, double Value)>;

namespace Hems.Drivers;

/// <summary>A profile on a connection, for one caller at a time.</summary>
public sealed class Device : IDevice
{
    /// <summary>
    /// For a setting that wears. With the release and three blocks on top, that is 25 a day: 100,000 cycles in ten
    /// years.
    /// </summary>
    public const int OwnWritesPerDay = 18;

    private readonly Profile profile;
    private readonly IPoints points;
    private readonly List<Setting> settings;
    private readonly DeviceMemory memory;
    private readonly Sequencer sequencer;
    private readonly SettingWriter writer;
    private readonly SettingReleaser releaser;
    private readonly SettingProbe probe;
    private readonly KeepAlive keepAlive = new();

    /// <param name="relays">The addresses of the two SG Ready contacts.</param>
    public Device(
        Profile profile,
        IBus bus,
        HeatPumpControl control,
        IReadOnlyList<int> relays,
        DeviceMemory? memory = null
    )
        : this(profile, new Registers(profile, bus), control, relays, memory) { }

    internal Device(
        Profile profile,
        IPoints points,
        HeatPumpControl control,
        IReadOnlyList<int> relays,
        DeviceMemory? memory
    )
    {
        this.profile = profile;
        this.points = points;
        this.memory = memory ?? new DeviceMemory();
        settings = [.. profile.Settings.Select(setting => setting.Among(relays))];
        var originals = new Originals(profile);
        writer = new SettingWriter(this.memory, originals)
        {
            WritesTogether = profile.WritesTogether,
            Pacing = new WritePacing(profile.WritePause),
        };
        sequencer = new Sequencer(profile, points, control, relays)
        {
            Memory = this.memory,
            OwnersWords = (place, held) =>
                originals.Review(place, writer.ChangeOf(place.Setting), held) is { } change ? change.Back : held,
        };
        probe = new SettingProbe(profile, points, settings, sequencer);
        releaser = new SettingReleaser(this.memory, originals, writer, sequencer);
    }

    public string? Contested => writer.Contested;

    /// <inheritdoc cref="DeviceSettings.OnlyObserved"/>
    internal bool OnlyObserved { get; init; }

    /// <inheritdoc cref="Sequencer.Charger"/>
    internal ChargerOrders? Charger
    {
        get => sequencer.Charger;
        init => sequencer.Charger = value;
    }

    /// <inheritdoc cref="SettingReleaser.Replaced"/>
    internal IReadOnlyList<string> Replaced => [.. releaser.Replaced.Values];

    /// <summary>It may show a value only some seconds after it has taken it, or take it only then.</summary>
    internal bool MayLag => profile.Transport is not null || profile.WritePause > Duration.Zero;

    /// <summary>It has sent a release that nothing could confirm.</summary>
    internal bool HasReleasedBlindly => releaser.Released.Keys.Any(setting => setting.IsWriteOnly);

    /// <summary>Contacts that were found open while we held them closed.</summary>
    internal List<Setting> OpenedEarly =>
        [.. writer.Held.Where(each => each.Setting.IsContact && each.WasReset).Select(each => each.Setting)];

    /// <inheritdoc cref="IPoints.Remarks"/>
    internal IReadOnlyList<string> Remarks => [.. points.Remarks];

    /// <summary>
    /// The settings that may hold a value of ours. They are in the profile's order, which is that of release.
    /// </summary>
    internal List<Setting> Unreleased => settings.FindAll(OnlyObserved ? releaser.HasChanged : releaser.MayBeOurs);

    /// <summary>The settings in which only the notes can tell a value of ours from the owner's.</summary>
    internal List<Setting> KnownOnlyByNotes => settings.FindAll(setting => setting.Restore);

    /// <summary>A point that the device refuses, or marks as missing, is left out.</summary>
    public async Task<Dictionary<string, double>> ReadAsync(CancellationToken cancellation)
    {
        points.BeginCycle();
        if (profile.Readings.Count == 0 && !profile.OnGpio)
        {
            await WatchSettingsAsync(cancellation);
        }

        return sequencer.Readings = await points.ReadAsync(cancellation);
    }

    /// <summary>Reads each point that we would write, and throws if the device refuses one.</summary>
    /// <returns>What they hold, by the names of the settings.</returns>
    public Task<Dictionary<string, double?>> ProbeSettingsAsync(CancellationToken cancellation) =>
        probe.ReadAsync(cancellation);

    /// <summary>
    /// Releases come first, so two contacts pass through "normal". A refusal holds up no other intent, unless it leaves
    /// a contact closed.
    /// </summary>
    public async Task ApplyAsync(Command command, Instant now, CancellationToken cancellation)
    {
        points.BeginCycle();
        var refusals = new List<DeviceException>();
        var isContactInDoubt = false;
        var hasWaited = false;
        try
        {
            var sequences = OnlyObserved ? [] : await SequencesAsync(command, now, refusals, cancellation);
            isContactInDoubt = await ReleaseOthersAsync(sequences, now, refusals, cancellation);
            foreach (var sequence in sequences.ToList())
            {
                if (MustWait(sequence, now) || (isContactInDoubt && sequence.Exists(write => write.Setting.IsContact)))
                {
                    hasWaited = true;
                    continue;
                }

                var refusal = await NotingRefusalAsync(refusals, () => SetAsync(sequence, now, cancellation));
                if (refusal is { Unnoted: true })
                {
                    // What it wrote before the disk failed must not stay in force.
                    sequences.Remove(sequence);
                    await ReleaseOthersAsync(sequences, now, refusals, cancellation);
                }
                else if (refusal is { IsPending: false } && LoneContact(sequence) is { } lone)
                {
                    sequence.RemoveAll(write => write.Setting == lone);
                    isContactInDoubt |= await ReleaseOthersAsync(sequences, now, refusals, cancellation);
                }
            }

            foreach (var setting in settings.Where(setting => setting.RepeatsRelease && !releaser.HasChanged(setting)))
            {
                await NotingRefusalAsync(
                    refusals,
                    async () =>
                    {
                        var place = await points.RequireAsync(setting, cancellation);
                        await keepAlive.RepeatAsync(place, OnlyObserved, now, cancellation);
                    }
                );
            }
        }
        finally
        {
            memory.SaveChanges();
        }

        if (refusals.Count == 0 && !hasWaited)
        {
            Charger?.Confirm(now);
        }

        if (Charger?.Trouble is { } trouble)
        {
            refusals.Add(new DeviceException(trouble));
        }

        if (refusals.Count > 0)
        {
            throw new DeviceException(string.Join("; ", refusals.Select(refusal => refusal.Message).Distinct()))
            {
                Refused = true,
                OriginalIsLost = refusals.Exists(refusal => refusal.OriginalIsLost),
                LeavesContact = isContactInDoubt,
                IsPending = refusals.TrueForAll(refusal => refusal.IsPending),
            };
        }
    }

    public void Dispose() => points.Dispose();

    /// <summary>Throws if the device is not in a state that this site's control needs.</summary>
    internal Task CheckStatesAsync(CancellationToken cancellation) => probe.CheckStatesAsync(cancellation);

    /// <returns>The labels of the settings that someone has written since we released them.</returns>
    internal async Task<List<string>> ChangedSinceReleaseAsync(CancellationToken cancellation) =>
        (await probe.DifferingAsync(releaser.Released, cancellation)).ConvertAll(setting => setting.Label);

    /// <returns>The settings that do not show the value that we last gave them.</returns>
    internal Task<List<Setting>> NotShownAsync(CancellationToken cancellation) =>
        probe.DifferingAsync(
            writer.Held.Where(each => each.Words is not null).ToDictionary(each => each.Setting, each => each.Words!),
            cancellation
        );

    /// <returns>The refusal, if there was one.</returns>
    private static async Task<DeviceException?> NotingRefusalAsync(
        List<DeviceException> refusals,
        Func<Task> work,
        string prefix = ""
    )
    {
        try
        {
            await work();
            return null;
        }
        catch (DeviceException error) when (error.Refused)
        {
            refusals.Add(
                new DeviceException(prefix + error.Message)
                {
                    OriginalIsLost = error.OriginalIsLost,
                    IsPending = error.IsPending,
                }
            );
            return error;
        }
    }

    /// <summary>The contact that closes last in the forced state. Without the other one, it would block.</summary>
    private Setting? LoneContact(Sequence sequence) =>
        sequence.FindAll(write => write.Setting.IsContact) is [var (raising, _), var (blocking, _)]
        && !writer.HasTaken(raising)
        && writer.HasSet(blocking)
            ? blocking
            : null;

    /// <summary>Any write would keep a released value in force, except one that replaces it.</summary>
    private bool MustWait(Sequence sequence, Instant now) =>
        writer.IsWaiting(now)
        || settings.Exists(setting =>
            memory.IsSilent(setting, now) && !sequence.Exists(write => write.Setting == setting)
        );

    /// <returns>Whether a contact that should be open may still be closed.</returns>
    private async Task<bool> ReleaseOthersAsync(
        List<Sequence> sequences,
        Instant now,
        List<DeviceException> refusals,
        CancellationToken cancellation
    )
    {
        var isContactInDoubt = false;
        foreach (
            var setting in Unreleased.Except(sequences.SelectMany(writes => writes).Select(write => write.Setting))
        )
        {
            if (setting.IsContact && isContactInDoubt)
            {
                continue;
            }

            var refusal = await NotingRefusalAsync(
                refusals,
                async () =>
                {
                    var place = await points.FindAsync(setting, cancellation);
                    await releaser.ReleaseAsync(setting, place, now, cancellation);
                },
                $"{setting.Label}: "
            );
            isContactInDoubt |= setting.IsContact && refusal is not null;
        }

        return isContactInDoubt;
    }

    private async Task SetAsync(Sequence sequence, Instant now, CancellationToken cancellation)
    {
        var placed = new List<(SettingPlace, double)>();
        foreach (var (setting, value) in sequence)
        {
            placed.Add((await points.RequireAsync(setting, cancellation), value));
        }

        await writer.SetAsync(placed, now, cancellation);
    }

    private async Task<List<Sequence>> SequencesAsync(
        Command command,
        Instant now,
        List<DeviceException> refusals,
        CancellationToken cancellation
    )
    {
        if (command.HeatPump.BlockMustExpire && points.Remarks.Contains(RegisterPlace.NoTimer))
        {
            const string Problem =
                "it has no timer, so a planned block would outlast Hems. Remove heat_pump.planned_blocks";
            refusals.Add(new DeviceException(Problem) { Refused = true });
            command = command with { HeatPump = command.HeatPump with { SgReady = SgReady.Normal } };
        }

        var sequences = new List<Sequence>();
        var ofCar = await sequencer.OfCarAsync(command, now, cancellation);
        foreach (var build in sequencer.Of(command, ofCar, now, cancellation))
        {
            await NotingRefusalAsync(refusals, async () => sequences.Add(await build()));
        }

        return sequences;
    }

    /// <summary>
    /// A device without readings is asked for its settings, or its silence would show only when it is needed. A contact
    /// that has closed without us, as after a power cut, is opened again.
    /// </summary>
    private async Task WatchSettingsAsync(CancellationToken cancellation)
    {
        foreach (var setting in settings.Where(each => each.IsContact || each.Point.Remote is not null))
        {
            var place = await points.RequireAsync(setting, cancellation);
            var held = await place.TryReadAsync(cancellation);
            if (
                setting is { IsContact: true, Release: not null }
                && !SettingPlace.Same(held ?? place.ReleaseWords, place.ReleaseWords)
            )
            {
                releaser.Doubt(setting);
            }
        }
    }
}
