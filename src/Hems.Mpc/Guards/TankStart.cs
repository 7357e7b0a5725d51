using Hems.Mpc.Dispatch;

namespace Hems.Mpc.Guards;

/// <summary>A planned run for the tank gets a setpoint at which the unit starts it. If there is none, it is not asked for.</summary>
internal static class TankStart
{
    private const double MarginK = 0.5;

    public static Decision Apply(Decision wanted, Situation situation, double outdoorC)
    {
        var command = wanted.Command;
        if (
            command is not { HotWaterKw: > 0, TankC: { } setpointC }
            || situation.State.Thermostat?.StartsAboveC is not { } leastC
            || setpointC > leastC
        )
        {
            return wanted;
        }

        return wanted with
        {
            Command =
                leastC < situation.TankTopC
                    ? command with
                    {
                        TankC = Math.Min(leastC + MarginK, situation.TankTopC.Value),
                    }
                    : situation.Running(command.HeatKw ?? 0, 0, outdoorC),
        };
    }
}
