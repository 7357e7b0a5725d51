namespace Hems.Model.Control;

/// <summary>The thermostat by which a unit that is given a hot-water setpoint decides on a run.</summary>
/// <param name="HysteresisK">It starts only once its sensor is this far below the setpoint.</param>
/// <param name="SensorC">Null while a run goes on, which needs no start.</param>
internal readonly record struct TankThermostat(double HysteresisK, double? SensorC)
{
    /// <summary>The least that units have.</summary>
    public const double UsualHysteresisK = 2;

    /// <summary>A setpoint must lie above this to start a run.</summary>
    public double? StartsAboveC => SensorC + HysteresisK;
}
