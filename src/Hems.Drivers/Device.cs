using Hems.Drivers.Profiles;
using Hems.Model.Control;
using Hems.Model.Heating;
using NodaTime;
using Sequence = System.Collections.Generic.List<(Hems.Drivers.Profiles.Setting Setting, double Value)>;

namespace Hems.Drivers;

/// <summary>A profile on a bus, for one caller at a time.</summary>
public sealed class Device : IDevice
{
    /// <summary>
    /// For a setting that wears. With the release and three blocks on top, that is 25 a day: 100,000 cycles in ten
    /// years.
    /// </summary>
    public const int OwnWritesPerDay = 18;

    private readonly Profile profile;
    private readonly IBus bus;
    private readonly HeatPumpControl control;
    private readonly IReadOnlyList<int> relays;
    private readonly List<Setting> settings;
    private readonly DeviceMemory memory;
    private readonly Registers registers;
    private readonly SettingWriter writer;
    private readonly SettingReleaser releaser;
    private readonly KeepAlive keepAlive = new();
    private Dictionary<string, double> values = [];

    /// <param name="relays">The addresses of the two SG Ready contacts.</param>
    public Device(
        Profile profile,
        IBus bus,
        HeatPumpControl control,
        IReadOnlyList<int> relays,
        DeviceMemory? memory = null
    )
    {
        this.profile = profile;
        this.bus = bus;
        this.control = control;
        this.relays = relays;
        this.memory = memory ?? new DeviceMemory();
        settings = [.. profile.Settings.Select(setting => setting.Among(relays))];
        registers = new Registers(profile, bus);
        var originals = new Originals(profile);
        writer = new SettingWriter(this.memory, originals);
        releaser = new SettingReleaser(this.memory, originals, writer);
    }

    public string? Contested => writer.Contested;

    /// <inheritdoc cref="DeviceSettings.OnlyObserved"/>
    internal bool OnlyObserved { get; init; }

    /// <inheritdoc cref="SettingReleaser.Replaced"/>
    internal IReadOnlyList<string> Replaced => [.. releaser.Replaced.Values];

    /// <summary>
    /// The settings that may hold a value of ours. They are in the profile's order, which is that of release.
    /// </summary>
    internal List<Setting> Unreleased => settings.FindAll(OnlyObserved ? releaser.HasChanged : releaser.MayBeOurs);

    /// <summary>A point that the device refuses, or marks as missing, is left out.</summary>
    public async Task<Dictionary<string, double>> ReadAsync(CancellationToken cancellation)
    {
        registers.DropPartialMaps();
        return values = await registers.ReadAsync(cancellation);
    }

    /// <summary>Reads each point that we would write, and throws if the device refuses one.</summary>
    /// <returns>What they hold, by the names of the settings.</returns>
    public async Task<Dictionary<string, double?>> ProbeSettingsAsync(CancellationToken cancellation)
    {
        registers.DropPartialMaps();
        var held = new Dictionary<string, double?>();
        foreach (var setting in settings.Where(setting => !IsRetired(setting)))
        {
            if (await registers.FindAsync(setting, cancellation) is { } place)
            {
                held[setting.Name] = place.Decode(await place.ReadAsync(cancellation));
            }
        }

        return held;
    }

    /// <summary>Releases come first, so two relays pass through "normal". A refusal holds up no other intent.</summary>
    public async Task ApplyAsync(Command command, Instant now, CancellationToken cancellation)
    {
        registers.DropPartialMaps();
        var refusals = new List<DeviceException>();
        try
        {
            var sequences = OnlyObserved ? [] : await SequencesAsync(command, now, refusals, cancellation);
            await ReleaseOthersAsync(sequences, now, refusals, cancellation);
            foreach (var sequence in sequences.Where(sequence => !MustWait(sequence, now)).ToList())
            {
                if (await NotingRefusalAsync(refusals, () => SetAsync(sequence, now, cancellation)) is { Unnoted: true })
                {
                    // What it wrote before the disk failed must not stay in force.
                    sequences.Remove(sequence);
                    await ReleaseOthersAsync(sequences, now, refusals, cancellation);
                }
            }

            foreach (var setting in settings.Where(setting => setting.RepeatsRelease && !releaser.HasChanged(setting)))
            {
                await NotingRefusalAsync(refusals, async () =>
                    await keepAlive.RepeatAsync(await FindAsync(setting, cancellation), OnlyObserved, now, cancellation)
                );
            }
        }
        finally
        {
            memory.SaveChanges();
        }

        if (refusals.Count > 0)
        {
            throw new DeviceException(string.Join("; ", refusals.Select(refusal => refusal.Message).Distinct()))
            {
                Refused = true,
                OriginalIsLost = refusals.Exists(refusal => refusal.OriginalIsLost),
            };
        }
    }

    public void Dispose() => bus.Dispose();

    /// <returns>The labels of the settings that someone has written since we released them.</returns>
    internal async Task<List<string>> ChangedSinceReleaseAsync(CancellationToken cancellation)
    {
        var changed = new List<string>();
        foreach (var (setting, words) in releaser.Released)
        {
            var place = await FindAsync(setting, cancellation);
            if (await place.TryReadAsync(cancellation) is { } held && !SettingPlace.Same(words, held))
            {
                changed.Add(setting.Label);
            }
        }

        return changed;
    }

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
            refusals.Add(new DeviceException(prefix + error.Message) { OriginalIsLost = error.OriginalIsLost });
            return error;
        }
    }

    private static string WornOut(Setting setting) =>
        $"{setting.Name} has had its {OwnWritesPerDay} writes for the day, and is left alone";

    private bool IsWornOut(Setting setting, Instant now) => memory.WritesInLastDay(setting, now) >= OwnWritesPerDay;

    /// <summary>It is in the profile only to be put back, so a device need not have it.</summary>
    private bool IsRetired(Setting setting) =>
        setting.Forced is not null
        && !profile.Intents.Values.Any(writes => writes.Any(write => write.Setting.Name == setting.Name));

    /// <summary>Any write would keep a released value in force, except one that replaces it.</summary>
    private bool MustWait(Sequence sequence, Instant now) =>
        settings.Exists(setting => memory.IsSilent(setting, now) && !sequence.Exists(write => write.Setting == setting));

    private async Task ReleaseOthersAsync(
        List<Sequence> sequences,
        Instant now,
        List<DeviceException> refusals,
        CancellationToken cancellation
    )
    {
        foreach (var setting in Unreleased.Except(sequences.SelectMany(writes => writes).Select(write => write.Setting)))
        {
            await NotingRefusalAsync(
                refusals,
                async () =>
                {
                    var place = await registers.FindAsync(setting, cancellation);
                    await releaser.ReleaseAsync(setting, place, now, cancellation);
                },
                $"{setting.Label}: "
            );
        }
    }

    private async Task SetAsync(Sequence sequence, Instant now, CancellationToken cancellation)
    {
        var placed = new List<(SettingPlace, double)>();
        foreach (var (setting, value) in sequence)
        {
            placed.Add((await FindAsync(setting, cancellation), value));
        }

        await writer.SetAsync(placed, now, cancellation);
    }

    private async Task<SettingPlace> FindAsync(Setting setting, CancellationToken cancellation) =>
        await registers.FindAsync(setting, cancellation)
        ?? throw new DeviceException($"it has no setting {setting.Name}") { Refused = true };

    private async Task<List<Sequence>> SequencesAsync(
        Command command,
        Instant now,
        List<DeviceException> refusals,
        CancellationToken cancellation
    )
    {
        var sequences = new List<Sequence>();
        foreach (var (intent, value) in Intents.Of(command, control, profile))
        {
            await NotingRefusalAsync(refusals, async () =>
                sequences.Add(await SequenceAsync(intent, value, now, cancellation))
            );
        }

        foreach (var (setting, valueOf) in profile.Outputs)
        {
            if (valueOf(command, now) is not { } value)
            {
                continue;
            }

            if (IsWornOut(setting, now))
            {
                refusals.Add(new DeviceException(WornOut(setting)));
            }
            else
            {
                sequences.Add([(setting, value)]);
            }
        }

        return sequences;
    }

    private async Task<Sequence> SequenceAsync(Intent intent, double value, Instant now, CancellationToken cancellation)
    {
        var sequence = new Sequence();
        foreach (var (named, formula) in profile.Intents[intent])
        {
            var setting = named.Among(relays);
            if (intent is not (Intent.Block or Intent.SgBlocked) && IsWornOut(setting, now))
            {
                throw new DeviceException(WornOut(setting)) { Refused = true };
            }

            var result = formula.Evaluate(value, values)
                ?? formula.Evaluate(value, await ReadAsync(cancellation))
                ?? throw new DeviceException($"{setting.Name} needs a reading that the device does not give")
                {
                    Refused = true,
                };
            sequence.Add((setting, Math.Clamp(result, setting.Least, setting.Most)));
        }

        return sequence;
    }
}
