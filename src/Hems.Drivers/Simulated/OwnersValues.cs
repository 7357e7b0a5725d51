using Hems.Drivers.Profiles;
using Hems.Model.Heating;

namespace Hems.Drivers.Simulated;

/// <summary>
/// What a device that is set up for the site's control holds before the first write. It is inferred from the use that
/// the profile's intents make of each setting and state.
/// </summary>
internal sealed class OwnersValues
{
    /// <summary>Both lie between a device's steps, so that no flow of ours is mistaken for the owner's.</summary>
    private const double HeatingFlowC = 35.25;
    private const double CoolingFlowC = 18.25;

    /// <summary>For a setting or state of which nothing more is known. Most of those are room setpoints.</summary>
    private const double RoomC = 21;

    private const double ChargerAmps = 16;

    /// <summary>A limit that no home reaches.</summary>
    private const double NoLimitKw = 30;

    /// <summary>A wider range has an open end.</summary>
    private const double WidestRange = 1000;

    private readonly Ratings ratings;
    private readonly List<(Intent Intent, Setting Setting, Formula Formula, bool IsAlone)> writes;

    public OwnersValues(Profile profile, HeatPumpControl control, Ratings ratings)
    {
        this.ratings = ratings;

        // Where intents need different states, those that the site's control sends come last and so decide.
        writes =
        [
            .. profile
                .Intents.OrderBy(intent => Intents.MayHold(intent.Key, control, profile))
                .SelectMany(intent =>
                    intent.Value.Select(write => (intent.Key, write.Setting, write.Formula, intent.Value.Count == 1))
                ),
        ];
        States = profile.Readings.ToDictionary(reading => reading.Key, reading => Usual(reading.Key, reading.Value[0]));
        foreach (var (intent, setting, formula, _) in writes)
        {
            if (setting.Needs is var (state, needed))
            {
                States[state] = needed;
            }

            if (setting.AtMost is not (null or Setting.Original or "max_kw" or "inverter_kw"))
            {
                States[setting.AtMost] = Highest(intent, setting, formula);
            }
        }
    }

    /// <summary>A value for each of the profile's readings and states.</summary>
    public Dictionary<string, double> States { get; }

    public double Of(Setting setting)
    {
        if (setting.Default is { } usual)
        {
            return usual;
        }

        if (setting.IsRelative)
        {
            return setting.Fit(setting.Most - setting.Least < WidestRange ? (setting.Least + setting.Most) / 2 : RoomC);
        }

        var own = writes.FindAll(write => write.Setting.Name == setting.Name);
        if (own.Find(write => write.Formula.UsesValue) is (var intent, _, { } formula, _))
        {
            var value = formula.Evaluate(Usual(intent), States) ?? 0;
            return intent is Intent.SpaceHeat or Intent.SpaceCool ? value : setting.Fit(value);
        }

        var ours = own.ConvertAll(write => write.Formula.Evaluate(0, States) ?? 0);

        // A switch that intents turn both ways is off, unless turning it off is all that one of them does.
        var isSwitch = ours.Contains(0) && ours.Contains(1) && !own.Exists(write => write.IsAlone);
        var isFree = !ours.Contains(0) && setting.AtMost is null;
        return (isSwitch || isFree) && setting.Forced != 0 ? 0 : ours.Append(setting.Forced ?? 0).Max() + 1;
    }

    private double Usual(string reading, Point point) =>
        reading switch
        {
            "max_kw" => Math.Max(ratings.ChargeKw, ratings.DischargeKw),
            "inverter_kw" => ratings.InverterKw,
            _ when reading.EndsWith("_kw", StringComparison.Ordinal) => 0,
            _ => Math.Clamp(RoomC, point.Least, point.Most),
        };

    /// <summary>The value with which an intent would change nothing.</summary>
    private double Usual(Intent intent) =>
        intent switch
        {
            Intent.TankSetpoint => ratings.TankC,
            Intent.CarCharge => ChargerAmps,
            Intent.SpaceHeat => HeatingFlowC,
            Intent.SpaceCool => CoolingFlowC,
            Intent.BatteryCharge or Intent.BatteryLimitCharge => ratings.ChargeKw,
            Intent.BatteryDischarge => ratings.DischargeKw,
            Intent.PowerLimit or Intent.GridLimit or Intent.CoolPower or Intent.ExportLimit => NoLimitKw,
            _ => 0,
        };

    private double Highest(Intent intent, Setting setting, Formula formula) =>
        intent switch
        {
            Intent.TankSetpoint => formula.Evaluate(ratings.HottestTankC, States),
            Intent.BatteryCharge or Intent.BatteryLimitCharge or Intent.BatteryDischarge => formula.Evaluate(
                Usual(intent),
                States
            ),
            _ => null,
        } ?? setting.Most;
}
