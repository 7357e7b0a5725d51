using Hems.Drivers.Profiles;
using Hems.Model.Control;
using Hems.Model.Heating;
using NodaTime;
using Sequence = System.Collections.Generic.List<(Hems.Drivers.Profiles.Setting Setting, double Value)>;

namespace Hems.Drivers;

/// <summary>Works out which values a command gives to which settings. It writes nothing.</summary>
internal sealed class Sequencer(Profile profile, IPoints points, HeatPumpControl control, IReadOnlyList<int> relays)
{
    private readonly WearPacing pacing = new(profile, control);

    public required DeviceMemory Memory { get; init; }

    /// <summary>Given what a setting holds, it tells the owner's value, or null if that is lost.</summary>
    public required Func<SettingPlace, ushort[], ushort[]?> OwnersWords { get; init; }

    /// <summary>The latest, with the profile's states.</summary>
    public Dictionary<string, double> Readings { get; set; } = [];

    /// <summary>Null unless it steers a car.</summary>
    public ChargerOrders? Charger { get; set; }

    public bool MaySend(Intent intent) => Intents.MayHold(intent, control, profile);

    /// <returns>The charger's intents that hold, and that the profile has.</returns>
    public async Task<List<(Intent Intent, double Value)>> OfCarAsync(
        Command command,
        Instant now,
        CancellationToken cancellation
    )
    {
        if (Charger is null)
        {
            return [];
        }

        double? Reading(string name) => Readings.TryGetValue(name, out var value) ? value : null;
        void NotePhases() => Charger.Phases = (int?)Reading(ChargerProfiles.Phases) ?? Charger.Phases;
        var kw = command.AssetsKw[Charger.Car.Name];
        NotePhases();
        if (Charger.NeedsSwitch(kw))
        {
            Readings = await points.ReadAsync(cancellation);
            NotePhases();
        }

        return Charger.Next(kw, Reading(ChargerProfiles.Power), now) is { } order
            ? Charger.IntentsOf(order).FindAll(each => profile.Intents.ContainsKey(each.Intent))
            : [];
    }

    /// <returns>For each intent and output that holds, what builds its sequence or throws its refusal.</returns>
    public IEnumerable<Func<Task<Sequence>>> Of(
        Command command,
        List<(Intent Intent, double Value)> ofCar,
        Instant now,
        CancellationToken cancellation
    )
    {
        foreach (var (intent, value) in pacing.Apply(Intents.Of(command, control, profile).Concat(ofCar), now))
        {
            yield return () => OfIntentAsync(intent, value, now, cancellation);
        }

        foreach (var (setting, valueOf) in profile.Outputs)
        {
            if (valueOf(command, now) is { } value)
            {
                yield return () => Task.FromResult<Sequence>([(WithinBudget(setting, now), setting.Fit(value))]);
            }
        }
    }

    private static DeviceException Refusal(string problem) => new(problem) { Refused = true };

    private Setting WithinBudget(Setting setting, Instant now) =>
        Memory.WritesInLastDay(setting, now) < Device.OwnWritesPerDay
            ? setting
            : throw Refusal(
                $"{setting.Name} has had its {Device.OwnWritesPerDay} writes for the day, and is left alone"
            );

    private async Task<Sequence> OfIntentAsync(Intent intent, double value, Instant now, CancellationToken cancellation)
    {
        var sequence = new Sequence();
        foreach (var (named, formula) in profile.Intents[intent])
        {
            var placed = named.Among(relays);
            var setting = intent is Intent.Block or Intent.SgBlocked ? placed : WithinBudget(placed, now);
            await CheckStateAsync(setting, cancellation);
            var result =
                formula.Evaluate(value, Readings)
                ?? formula.Evaluate(value, Readings = await points.ReadAsync(cancellation))
                ?? throw Refusal($"{setting.Name} needs a reading that the device does not give");

            // A shifted unit stays in charge, so its hot water is lowered only if the installer accepts that.
            var onlyRaises =
                control == HeatPumpControl.Offset
                && !profile.MayLower
                && intent == Intent.TankSetpoint
                && formula.UsesValue;
            sequence.Add((setting, await FitAsync(setting, result, onlyRaises && setting.Restore, cancellation)));
        }

        return sequence;
    }

    private async Task<double> FitAsync(Setting setting, double value, bool onlyRaises, CancellationToken cancellation)
    {
        if (setting.AtMost is not (null or Setting.Original) && Readings.Count == 0)
        {
            Readings = await points.ReadAsync(cancellation);
        }

        var most = Readings.GetValueOrDefault(setting.AtMost ?? "", double.MaxValue);
        if (!setting.IsRelative && !onlyRaises && setting.AtMost != Setting.Original)
        {
            return setting.Fit(Math.Min(value, most));
        }

        var original = await OriginalAsync(setting, cancellation);
        if (!setting.IsRelative)
        {
            value = setting.Fit(Math.Min(value, most));
            return onlyRaises ? Math.Max(original, value) : Math.Min(original, value);
        }

        // Out of range, it may be the mark for a missing value, from which a raise would end at the lowest setting.
        return setting.IsInRange(original)
            ? setting.Fit(Math.Min(original + value, Math.Max(original, most)))
            : throw Refusal($"{setting.Label} holds {original:0.###}, which is out of its range, so it is left alone");
    }

    private async Task<double> OriginalAsync(Setting setting, CancellationToken cancellation)
    {
        var place = await points.RequireAsync(setting, cancellation);
        return OwnersWords(place, await place.ReadAsync(cancellation)) is { } words && place.Decode(words) is { } value
            ? value
            : throw Refusal($"{setting.Label} counts from the owner's value, which is not known");
    }

    public async Task CheckStateAsync(Setting setting, CancellationToken cancellation)
    {
        if (await UnmetNeedAsync(setting, cancellation) is { } need)
        {
            throw Refusal(
                $"{setting.Name} needs {need}. "
                    + "Set the device up as docs/devices.md says, or choose another heat_pump.control"
            );
        }
    }

    /// <returns>The state that the setting needs and the one that the device is in, or null if they agree.</returns>
    public async Task<string?> UnmetNeedAsync(Setting setting, CancellationToken cancellation)
    {
        if (setting.Needs is not var (state, needed))
        {
            return null;
        }

        // The owner may have changed it since the last reading.
        Readings = await points.ReadAsync(cancellation);
        var isKnown = Readings.TryGetValue(state, out var value);
        return isKnown && value == needed
            ? null
            : $"{state} to be {needed}, and it is {(isKnown ? $"{value}" : "not known")}";
    }
}
