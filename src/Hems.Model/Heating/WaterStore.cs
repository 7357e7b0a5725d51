namespace Hems.Model.Heating;

/// <summary>A vessel between the heat pump and the rooms, as one fully mixed node.</summary>
public abstract record WaterStore
{
    /// <summary>How far the heat pump's flow must lie beyond the store to charge it.</summary>
    public const double ApproachK = 3;

    public required double VolumeL { get; init; }

    public double LossWPerK { get; init; } = 3;

    /// <summary>The room in which it stands. It counts as outside the zones.</summary>
    public double AmbientC { get; init; } = 20;

    /// <summary>Its temperature when it is full.</summary>
    public abstract double FullC { get; }

    /// <summary>Where simulations and plans start unless they are told.</summary>
    public abstract double StartC { get; }

    public double CapacityKwhPerK => VolumeL * HotWaterTank.WaterKwhPerLitreK;

    private double CoolingPerHour => LossWPerK / 1000 / CapacityKwhPerK;

    /// <summary>The share of its difference from <see cref="AmbientC"/> that is left after standing.</summary>
    public double Retention(double hours) => Math.Exp(-CoolingPerHour * hours);

    public double KelvinPerKw(double hours) => Decay.Integral(CoolingPerHour, hours) / CapacityKwhPerK;

    /// <param name="netKw">Heat put in, less heat taken out.</param>
    public double Advance(double storeC, double netKw, double hours) =>
        AmbientC + ((storeC - AmbientC) * Retention(hours)) + (netKw * KelvinPerKw(hours));
}

/// <summary>A store of heating water.</summary>
public sealed record HeatingBuffer : WaterStore
{
    public double MaxC { get; init; } = 55;

    /// <summary>Set where it is the lower part of the hot-water tank.</summary>
    public CombinedTank? Combined { get; init; }

    public override double FullC => MaxC;

    public override double StartC => Math.Min(MaxC, 30);
}

/// <summary>What passes between the two parts of one vessel for heating water and hot water.</summary>
/// <param name="MixingWPerK">Conduction and stirring between the parts.</param>
public sealed record CombinedTank(double MixingWPerK = 8)
{
    /// <summary>How close the mains water gets to the lower part's temperature on its way up.</summary>
    private const double Effectiveness = 0.6;

    /// <summary>Heat from the lower part to the upper: what it gives the drawn water, less what sinks back.</summary>
    public double UpwardKw(double lowerC, double upperC, double drawKw)
    {
        var share = (lowerC - HotWaterTank.MainsC) / (Math.Max(upperC, HotWaterTank.TapC) - HotWaterTank.MainsC);
        return (drawKw * Effectiveness * Math.Clamp(share, 0, 1)) - (MixingWPerK / 1000 * (upperC - lowerC));
    }
}

/// <summary>A store of chilled water.</summary>
public sealed record ColdStore : WaterStore
{
    public double MinC { get; init; } = 5;

    /// <summary>Left to itself, the chiller starts when the store is warmer than this.</summary>
    public double RechargeC { get; init; } = 7;

    public override double FullC => MinC;

    public override double StartC => RechargeC;
}
