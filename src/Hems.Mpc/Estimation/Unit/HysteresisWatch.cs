using Hems.Model.Control;

namespace Hems.Mpc.Estimation.Unit;

/// <summary>Learns a unit's hot-water hysteresis from the runs that it is asked for and does not start.</summary>
internal sealed class HysteresisWatch
{
    private const double NoHeatKw = 0.2;

    /// <summary>A unit may first finish its rest. A break in a run that is shorter is a defrost.</summary>
    private const double PatienceHours = 0.4;
    private const double BreakHours = 0.15;

    /// <summary>A refusal further below the setpoint is a fault, and no hysteresis.</summary>
    private const double MostK = 10;
    private const double MarginK = 0.5;

    /// <summary>Runs are never asked for within it, so it has to fade for a smaller one to be found.</summary>
    private const double FadeKPerHour = 0.005;

    private double hysteresisK = TankThermostat.UsualHysteresisK;
    private double refusedHours;
    private double idleHours = BreakHours;

    public TankThermostat At(double? sensorC) => new(hysteresisK, idleHours < BreakHours ? null : sensorC);

    /// <param name="asked">Since the last readings.</param>
    public void Observe(double hours, HeatPumpCommand asked, HeatSplit heat, double? sensorC)
    {
        var isAsked = asked is { HotWaterKw: > 0, LimitKw: null, SgReady: not SgReady.Blocked };
        var heats = heat.HotWaterKw > NoHeatKw;
        idleHours = heats ? 0 : idleHours + (isAsked ? hours : BreakHours);
        refusedHours = isAsked && !heats ? refusedHours + hours : 0;
        hysteresisK = Math.Max(TankThermostat.UsualHysteresisK, hysteresisK - (FadeKPerHour * hours));
        if (refusedHours >= PatienceHours && asked.TankC - sensorC is < MostK and var gapK)
        {
            hysteresisK = Math.Max(hysteresisK, gapK + MarginK);
        }
    }
}
