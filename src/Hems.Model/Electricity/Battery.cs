namespace Hems.Model.Electricity;

/// <summary>A battery with its inverter. Powers are on the AC side, where the standby draw comes on top.</summary>
public sealed record Battery
{
    public required double CapacityKwh { get; init; }

    public double MinSoc { get; init; } = 0.05;

    public double MaxSoc { get; init; } = 1;

    public required double MaxChargeKw { get; init; }

    public required double MaxDischargeKw { get; init; }

    public double ChargeEfficiency { get; init; } = 0.95;

    public double DischargeEfficiency { get; init; } = 0.95;

    public double StandbyW { get; init; } = 10;

    /// <summary>Per kWh discharged.</summary>
    public double WearPerKwh { get; init; } = 0.02;

    public bool GridCharging { get; init; }

    public bool GridExport { get; init; }

    /// <param name="powerKw">Positive when charging, without the standby draw.</param>
    public double Advance(double soc, double powerKw, double hours) =>
        soc + ((powerKw > 0 ? powerKw * ChargeEfficiency : powerKw / DischargeEfficiency) * hours / CapacityKwh);
}
