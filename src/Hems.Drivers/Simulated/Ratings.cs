namespace Hems.Drivers.Simulated;

/// <summary>The figures of the equipment behind a simulated device. Its owner's settings follow from them.</summary>
internal sealed record Ratings
{
    /// <summary>The unit's own hot-water setpoint.</summary>
    public double TankC { get; init; } = 50;

    public double HottestTankC { get; init; } = 60;

    public double ChargeKw { get; init; } = 5;

    public double DischargeKw { get; init; } = 5;

    public double InverterKw { get; init; } = 10;
}
