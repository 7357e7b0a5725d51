using Hems.Model.Control;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Mpc.Dispatch;

/// <summary>
/// Stops a boost or a disinfection from asking for a run that the unit's thermostat refuses, since the rooms would wait
/// for it. Within the least hysteresis that units have, nothing is asked. A larger one is only learnt, so it gets a try.
/// </summary>
internal sealed class TankRefusal
{
    /// <summary>A unit may first finish its rest.</summary>
    private static readonly Duration Patience = Duration.FromMinutes(25);

    /// <summary>A shorter break in a run is a defrost.</summary>
    private static readonly Duration Break = Duration.FromMinutes(9);

    private Duration unanswered;
    private Duration sinceHeated = Break;

    /// <summary>A boost that is asked for now will do nothing until the tank has cooled.</summary>
    public static bool IsCertain(Site site, HomeState? state) =>
        state?.TankC >= site.HotWater?.BoostedC
        || state?.Thermostat?.SensorC >= site.HotWater?.MaxC - TankThermostat.UsualHysteresisK;

    /// <summary>Once in each cycle under a plan.</summary>
    /// <param name="isWanted">A boost or a disinfection is due.</param>
    public bool Refuses(bool isWanted, CycleContext context)
    {
        var (situation, readings) = (context.Situation!, context.Readings);
        var state = situation.State;

        // Where no meter tells the tank's heat, any run may be for it.
        var heats = readings.HotWaterKw is null ? state.Compressor.IsRunning : state.HeatsTank;
        sinceHeated = heats ? Duration.Zero : sinceHeated + context.Elapsed;
        if (!isWanted || sinceHeated < Break || situation.TankTopC - readings.TankC is not { } gapK)
        {
            unanswered = Duration.Zero;
            return false;
        }

        unanswered += context.Elapsed;
        var learntK = state.Thermostat?.HysteresisK ?? state.Unit?.Behaviour.HysteresisK;
        return gapK <= TankThermostat.UsualHysteresisK || (unanswered > Patience && gapK <= learntK);
    }
}
