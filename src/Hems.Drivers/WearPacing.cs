using Hems.Drivers.Profiles;
using Hems.Model.Heating;
using NodaTime;

namespace Hems.Drivers;

/// <summary>
/// Steadies a value that moves in every cycle, where writing it wears the device. It follows at once to the safe side,
/// which is a lower power or a warmer setpoint, and slowly to the other.
/// </summary>
internal sealed class WearPacing(Profile profile, HeatPumpControl control)
{
    /// <summary>At this pace alone, a day's writes last the day.</summary>
    private static readonly Duration Pace = Duration.FromDays(1) / Device.OwnWritesPerDay;

    private static readonly Rule Power = new(SafeSide: -1, Tolerance: 0.05, Grain: 0.5, Far: 2);
    private static readonly Rule Heat = new(SafeSide: 1, Tolerance: 1.5, Grain: 1, Far: 5);

    /// <summary>In A. A car's current falls without tolerance, since it may guard a fuse.</summary>
    private static readonly Rule Current = new(SafeSide: -1, Tolerance: 0, Grain: 1, Far: 4);

    /// <summary>Below the dew point there is no tolerance.</summary>
    private static readonly Rule Cold = new(SafeSide: 1, Tolerance: 0, Grain: 1, Far: 5);

    private Dictionary<Intent, (double Value, Instant Since)> sent = [];

    public List<(Intent Intent, double Value)> Apply(IEnumerable<(Intent Intent, double Value)> wanted, Instant now)
    {
        var intents = wanted.ToList();
        sent = intents.ToDictionary(each => each.Intent, each => Next(each.Intent, each.Value, now));
        return intents.ConvertAll(each => (each.Intent, sent[each.Intent].Value));
    }

    private static Rule RuleOf(Intent intent) =>
        intent switch
        {
            Intent.SpaceHeat or Intent.TankSetpoint => Heat,
            Intent.SpaceCool => Cold,
            Intent.CarCharge => Current,
            _ => Power,
        };

    private (double Value, Instant Since) Next(Intent intent, double value, Instant now)
    {
        // Plans for a shifted unit count their own writes.
        var isPlanned = control == HeatPumpControl.Offset && intent is Intent.CurveOffset or Intent.TankSetpoint;
        if (isPlanned || !profile.Intents[intent].Any(write => write.Setting.Wears && write.Formula.UsesValue))
        {
            return (value, now);
        }

        var rule = RuleOf(intent);
        if (!sent.TryGetValue(intent, out var last))
        {
            return (rule == Cold ? rule.Rounded(value) : value, now);
        }

        var toSafeSide = rule.SafeSide * (value - last.Value);
        var isTime = now - last.Since >= Pace || now < last.Since;
        var follows = toSafeSide > rule.Tolerance || -toSafeSide >= (isTime ? rule.Grain : rule.Far);
        return follows ? (rule.Rounded(value), now) : last;
    }

    /// <param name="Tolerance">How far the value may move to the safe side before that is followed.</param>
    /// <param name="Grain">A new value is rounded to this, to the safe side.</param>
    /// <param name="Far">A move of this much to the other side does not wait.</param>
    private sealed record Rule(int SafeSide, double Tolerance, double Grain, double Far)
    {
        /// <summary>A small power stays as it is, since 0 often has a meaning of its own.</summary>
        public double Rounded(double value) =>
            Math.Abs(value) < Grain ? value : SafeSide * Math.Ceiling(Math.Round(SafeSide * value / Grain, 6)) * Grain;
    }
}
