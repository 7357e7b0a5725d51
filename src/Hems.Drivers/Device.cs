using Hems.Drivers.Profiles;
using Hems.Model.Control;
using Hems.Model.Heating;
using NodaTime;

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
    private readonly DeviceMemory memory;
    private readonly Registers registers;
    private readonly SettingWriter writer;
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
        (this.profile, this.bus, this.control, this.memory) = (profile, bus, control, memory ?? new DeviceMemory());
        registers = new Registers(profile, bus);
        writer = new SettingWriter(profile, bus, registers, relays, this.memory);
    }

    public string? Contested => writer.Contested;

    /// <summary>A point that the device refuses, or marks as missing, is left out.</summary>
    public async Task<Dictionary<string, double>> ReadAsync(CancellationToken cancellation) =>
        values = await registers.ReadAsync(cancellation);

    /// <summary>Reads each point that we would write, and throws if the device refuses one.</summary>
    /// <returns>What they hold, by the names of the settings.</returns>
    public Task<Dictionary<string, double?>> ProbeSettingsAsync(CancellationToken cancellation) =>
        writer.ProbeAsync(cancellation);

    /// <summary>Releases come first, so two relays pass through "normal". A refusal holds up no other intent.</summary>
    public async Task ApplyAsync(Command command, Instant now, CancellationToken cancellation)
    {
        var refusals = new List<string>();
        var sequences = new List<List<(Setting Setting, double Value)>>();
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
                refusals.Add(WornOut(setting));
            }
            else
            {
                sequences.Add([(setting, value)]);
            }
        }

        foreach (
            var setting in writer
                .Touched.Except(sequences.SelectMany(writes => writes.Select(write => write.Setting)))
                .ToList()
        )
        {
            await NotingRefusalAsync(refusals, () => writer.ReleaseAsync(setting, now, cancellation));
        }

        foreach (var sequence in sequences)
        {
            await NotingRefusalAsync(refusals, async () =>
            {
                foreach (var (setting, value) in sequence)
                {
                    await writer.SetAsync(setting, value, now, cancellation);
                }
            });
        }

        if (refusals.Count > 0)
        {
            throw new DeviceException(refusals[0]) { Refused = true };
        }
    }

    public void Dispose() => bus.Dispose();

    private static async Task NotingRefusalAsync(List<string> refusals, Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (DeviceException error) when (error.Refused)
        {
            refusals.Add(error.Message);
        }
    }

    private static string WornOut(Setting setting) =>
        $"{setting.Name} has had its {OwnWritesPerDay} writes for the day, and is left alone";

    private bool IsWornOut(Setting setting, Instant now) =>
        memory.WritesInLastDay(setting.Name, now) >= OwnWritesPerDay;

    private async Task<List<(Setting, double)>> SequenceAsync(
        Intent intent,
        double value,
        Instant now,
        CancellationToken cancellation
    )
    {
        var sequence = new List<(Setting, double)>();
        foreach (var (setting, formula) in profile.Intents[intent])
        {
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
