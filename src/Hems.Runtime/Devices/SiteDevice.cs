using Hems.Drivers;
using Hems.Drivers.Outputs;
using Hems.Model.Control;
using NodaTime;

namespace Hems.Runtime.Devices;

/// <summary>A device, with what its site expects of it.</summary>
internal sealed class SiteDevice(IDevice device) : IDevice
{
    private volatile Dictionary<string, double> values = [];

    /// <summary>A reload puts the device of the run before in its place, if that is unchanged.</summary>
    public IDevice Inner { get; set; } = device;

    /// <summary>The profiles on connections that it is made of.</summary>
    public IReadOnlyList<Device> Parts =>
        Inner switch
        {
            Device one => [one],
            ContactPair pair => pair.Contacts,
            _ => [],
        };

    /// <summary>The topics on which it gets its release, if it is on MQTT.</summary>
    public IReadOnlyList<string> ReleaseTopics { get; init; } = [];

    /// <summary>For one that has left the site file: the topics on which it reports, which the broker must still take.</summary>
    public IReadOnlyList<string> StateTopics { get; init; } = [];

    public string? Contested => Inner.Contested;

    /// <summary>Those of its profile.</summary>
    public IReadOnlyList<string> Readings { get; init; } = [];

    public ExpectedReadings? Expected { get; init; }

    /// <summary>It can stop the heat pump.</summary>
    public bool CanBlock { get; init; }

    /// <summary>It is a charger that a release leaves at its car's safe current.</summary>
    public bool GoesToSafeCurrent { get; init; }

    /// <summary>Its connection ends with a reload. It keeps its command meanwhile, and the next run has its own.</summary>
    public bool ConnectsAnew { get; init; }

    /// <summary>Undoes what outlasts hands off, as the last step of a release.</summary>
    public Func<CancellationToken, Task> RestoreAsync { get; init; } = _ => Task.CompletedTask;

    /// <summary>The file with its notes, if it has one.</summary>
    public string? NotesPath { get; init; }

    /// <summary>It has left the site file, and is only released.</summary>
    public bool IsFormer { get; init; }

    /// <summary>Adds each setting that got a default, because the owner's value is lost. Nothing may hide that.</summary>
    public string? WithLosses(string? trouble) =>
        Inner is Device { Replaced: [_, ..] replaced }
            ? string.Join("; ", replaced.Prepend(trouble).OfType<string>())
            : trouble;

    public bool Gives(string reading) => values.ContainsKey(reading);

    public async Task<Dictionary<string, double>> ReadAsync(CancellationToken cancellation) =>
        values = await Inner.ReadAsync(cancellation);

    public async Task ApplyAsync(Command command, Instant now, CancellationToken cancellation)
    {
        try
        {
            await Inner.ApplyAsync(command, now, cancellation);
        }
        catch (DeviceException error) when (NotesPath is not null && (IsFormer || error.OriginalIsLost))
        {
            var advice = IsFormer ? "If the device is gone or as it should be" : "If it is as it should be";
            throw new DeviceException($"{error.Message}. {advice}, stop the service and delete {NotesPath}", error)
            {
                // A former device has nothing to be read.
                Refused = true,
                IsPending = error.IsPending,
            };
        }
    }

    public void Dispose() => Inner.Dispose();
}
