using Hems.Drivers.Outputs;
using Hems.Drivers.Profiles;
using static Hems.Drivers.Outputs.PlantOutputs;

namespace Hems.Configuration;

/// <summary>Gives the outputs of a heat pump or a battery their intents, which depend on the other outputs.</summary>
internal static class PlantIntents
{
    /// <param name="all">The site's outputs.</param>
    /// <param name="batterySign">What a charging power is multiplied by. With 0, only the mode tells the direction.</param>
    public static PointOutput Add(PointOutput output, IReadOnlyList<PointOutput> all, int batterySign)
    {
        PointOutput? Other(string name) => all.FirstOrDefault(other => other.Name == name);
        var on = $"{output.On}";
        var (charge, discharge) = (batterySign < 0 ? "-value" : "value", batterySign > 0 ? "-value" : "value");
        var modes = Other(BatteryMode)?.Writes;
        (Intent Intent, string Formula, bool Holds)[] writes = output.Name switch
        {
            FirstContact =>
            [
                (Intent.SgBlocked, on, true),
                (Intent.SgForced, on, JoinsForce(output, Other(SecondContact))),
            ],
            SecondContact => [(Intent.SgRaised, on, true), (Intent.SgForced, on, true)],
            Flow => [(Intent.SpaceHeat, "value", true), (Intent.SpaceRest, $"{RestC}", true)],
            Offset => [(Intent.CurveOffset, "value", true)],
            Tank => [(Intent.TankSetpoint, "value", true)],

            // Without a flow, nothing could start or rest the unit, and the limit is only an operator's.
            PowerLimit =>
            [
                (Other(Flow) is null ? Intent.GridLimit : Intent.PowerLimit, "value", true),
                (Intent.Block, $"{LeastLimitKw}", true),
            ],
            BatteryPower =>
            [
                (Intent.BatteryCharge, charge, modes?.ContainsKey(Intent.BatteryCharge) != false),
                (Intent.BatteryDischarge, discharge, modes?.ContainsKey(Intent.BatteryDischarge) != false),
                (Intent.BatteryLimitCharge, charge, modes?.ContainsKey(Intent.BatteryLimitCharge) == true),
            ],

            // A mode that needs a power is not used without one.
            BatteryMode =>
            [
                .. modes!.Select(mode =>
                    (mode.Key, mode.Value, mode.Key == Intent.BatteryHold || Other(BatteryPower) is not null)
                ),
            ],
            _ => [],
        };
        return Has(output.Name)
            ? output with
            {
                Writes = writes.Where(write => write.Holds).ToDictionary(write => write.Intent, write => write.Formula),
            }
            : output;
    }

    /// <summary>
    /// Under SG Ready 1.1, both contacts together would limit the unit. And a first contact that outlasted the second
    /// would turn the forced state into a block.
    /// </summary>
    private static bool JoinsForce(PointOutput first, PointOutput? second) =>
        second is not null && !first.Place.OnlyLimits && (second.Lifetime is null || first.Lifetime <= second.Lifetime);
}
