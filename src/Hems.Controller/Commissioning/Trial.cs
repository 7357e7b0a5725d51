using Hems.Drivers.Profiles;
using Hems.Model.Control;

namespace Hems.Controller.Commissioning;

/// <summary>What the devices read at the end of one step.</summary>
internal sealed record Trial(ExerciseStep Step, IReadOnlyDictionary<string, double> Values)
{
    public string Name => Step.Name;

    public Command Command => Step.Command;

    /// <summary>Whether the compressor ran at any time after the first third, if a reading shows it.</summary>
    public bool? Ran { get; init; }

    /// <summary>What they read after they were left alone.</summary>
    public IReadOnlyDictionary<string, double>? Afterwards { get; init; }

    /// <summary>Settings that did not hold our value at the end.</summary>
    public IReadOnlyList<(string Device, Setting Setting)> NotShown { get; init; } = [];

    /// <summary>Contacts that opened while they were to stay closed.</summary>
    public IReadOnlyList<(string Device, Setting Setting)> OpenedEarly { get; init; } = [];

    public IReadOnlyList<string> Remarks { get; init; } = [];

    public double? this[string reading] => Values.Find(reading);
}

internal static class TrialValues
{
    public static double? Find(this IReadOnlyDictionary<string, double> values, string reading) =>
        values.TryGetValue(reading, out var value) ? value : null;
}
