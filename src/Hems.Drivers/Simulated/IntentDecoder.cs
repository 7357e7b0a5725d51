using Hems.Drivers.Profiles;

namespace Hems.Drivers.Simulated;

/// <summary>Tells from a device's settings alone which intents hold, and with what values.</summary>
internal sealed class IntentDecoder(Profile profile, MemoryPoints points)
{
    /// <summary>What a register's rounding may take from a power of 0.</summary>
    private const double RoundingKw = 0.005;

    /// <summary>At most one of each row holds. Where the settings cannot tell, it is the earlier.</summary>
    private static readonly Intent[][] Alternatives =
    [
        [Intent.SgBlocked, Intent.SgRaised, Intent.SgForced],
        [Intent.Block, Intent.PowerLimit, Intent.GridLimit],
        [Intent.SpaceRest, Intent.SpaceHeat, Intent.CoolRest, Intent.SpaceCool],
        [Intent.CoolingSeason],
        [Intent.CoolPower],
        [Intent.CurveOffset],
        [Intent.TankSetpoint],
        [Intent.BatteryHold, Intent.BatteryLimitCharge, Intent.BatteryCharge, Intent.BatteryDischarge],
        [Intent.ExportLimit],
    ];

    /// <returns>An intent that writes only fixed numbers has the value 0.</returns>
    public Dictionary<Intent, double> Decode()
    {
        var holding = new Dictionary<Intent, double>();
        foreach (var row in Alternatives)
        {
            if (BestOf(row) is var (intent, value))
            {
                holding[intent] = value;
            }
        }

        return holding;
    }

    /// <summary>A charger's current on each phase. A released one has one too.</summary>
    public double Amps()
    {
        var isPaused = profile.Intents.TryGetValue(Intent.CarPause, out var pause) && pause.All(Fits);
        return isPaused ? 0 : Inverse(profile.Current()!) ?? 0;
    }

    /// <returns>Null if a charger's phases have never been set.</returns>
    public int? Phases()
    {
        bool Holds(Intent intent) =>
            profile.Intents.TryGetValue(intent, out var writes)
            && writes.All(write => points[write.Setting].WrittenAt is not null && Fits(write));
        return (Holds(Intent.CarOnePhase), Holds(Intent.CarThreePhases)) switch
        {
            (true, _) => 1,
            (_, true) => 3,
            _ => null,
        };
    }

    /// <summary>The one that explains the most settings in force, since two closed contacts are no block.</summary>
    private (Intent Intent, double Value)? BestOf(Intent[] row)
    {
        (Intent, double)? best = null;
        var most = 0;
        foreach (var intent in row)
        {
            var writes = profile.Intents.GetValueOrDefault(intent, []);
            var inForce = writes.Count(write => points[write.Setting].IsInForce);
            if (inForce > most && writes.All(Fits) && ValueOf(intent, writes) is { } value)
            {
                best = (intent, value);
                most = inForce;
            }
        }

        return best;
    }

    private bool Fits(Assignment write)
    {
        if (write.Formula.UsesValue)
        {
            return true;
        }

        var (setting, place) = (write.Setting, points[write.Setting]);
        var most = points.Values.GetValueOrDefault(setting.AtMost ?? "", double.MaxValue);
        var value = write.Formula.Evaluate(0, points.Values) + (setting.IsRelative ? place.OwnersValue : 0);
        return value is { } known && place.Rounded(setting.Fit(Math.Min(known, most))) == place.Value;
    }

    /// <returns>Null if a battery's power has the wrong sign for this intent.</returns>
    private double? ValueOf(Intent intent, IReadOnlyList<Assignment> writes)
    {
        if (writes.FirstOrDefault(write => write.Formula.UsesValue) is not { } first)
        {
            return 0;
        }

        var value = Inverse(first);
        return intent switch
        {
            Intent.BatteryLimitCharge or Intent.BatteryCharge or Intent.BatteryDischarge when value < -RoundingKw =>
                null,
            Intent.CurveOffset => value,
            _ => value < 0 ? 0 : value,
        };
    }

    /// <summary>A formula is a straight line in its value, or else in one over its value.</summary>
    private double? Inverse(Assignment write)
    {
        var (place, formula) = (points[write.Setting], write.Formula);
        var held = place.Value - (write.Setting.IsRelative ? place.OwnersValue : 0);
        var divides = formula.Divisor == "value";
        var atOne = formula.Evaluate(1, points.Values);
        var slope = formula.Evaluate(divides ? 0.5 : 2, points.Values) - atOne;
        var found = 1 + ((held - atOne) / slope);
        return (divides ? 1 / found : found) is { } value && double.IsFinite(value) ? Math.Round(value, 6) : null;
    }
}
