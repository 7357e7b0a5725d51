namespace Hems.Model.Heating;

/// <summary>The hot-water tank as one fully mixed node.</summary>
public sealed record HotWaterTank
{
    public const double WaterKwhPerLitreK = 1.163e-3;
    public const double MainsC = 10;
    public const double TapC = 40;
    public const double DisinfectionC = 60;

    /// <summary>How far the flow must lie above the tank to charge it.</summary>
    public const double ApproachK = 5;

    public required double VolumeL { get; init; }

    public double MinC { get; init; } = 45;

    public double MaxC { get; init; } = 60;

    public double LossWPerK { get; init; } = 2.5;

    /// <summary>The room in which the tank stands. It counts as outside the zones.</summary>
    public double AmbientC { get; init; } = 20;

    public double DailyKwh { get; init; } = 8;

    /// <summary>How <see cref="DailyKwh"/> is spread over the day, where no file tells it.</summary>
    public TappingCycle TappingCycle { get; init; } = TappingCycle.M;

    /// <summary>Null leaves disinfection to the heat pump's own programme.</summary>
    public int? DisinfectEveryDays { get; init; } = 7;

    /// <summary>Where a boost ends.</summary>
    public double BoostedC => MaxC - 1;

    /// <summary>Where simulations and plans start unless they are told.</summary>
    public double StartC => Math.Min(MaxC, MinC + 5);

    public double CapacityKwhPerK => VolumeL * WaterKwhPerLitreK;

    /// <summary>The share of the excess over <see cref="AmbientC"/> that is left after standing.</summary>
    public double Retention(double hours) => Math.Exp(-CoolingPerHour * hours);

    /// <summary>The rise that one kilowatt brings about in the given time.</summary>
    public double KelvinPerKw(double hours) => Decay.Integral(CoolingPerHour, hours) / CapacityKwhPerK;

    /// <param name="netKw">Heat put in, less heat drawn.</param>
    public double Advance(double tankC, double netKw, double hours) =>
        AmbientC + ((tankC - AmbientC) * Retention(hours)) + (netKw * KelvinPerKw(hours));

    private double CoolingPerHour => LossWPerK / 1000 / CapacityKwhPerK;
}
