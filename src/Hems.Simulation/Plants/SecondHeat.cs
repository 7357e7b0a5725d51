using Hems.Model.Assets;

namespace Hems.Simulation.Plants;

/// <summary>Heat that does not come from the heat pump, and heat that rises within a combined tank.</summary>
public readonly record struct SecondHeat(
    double HeaterKw,
    double DirectKw,
    double DistrictKw,
    double CollectorToTankKw,
    double CollectorToBufferKw,
    double UpwardKw
)
{
    public double HeaterKw
    {
        get => SourcesKw[SourceKinds.Heater.Key] ?? 0;
        init => SourcesKw = SourcesKw.With(SourceKinds.Heater.Key, null).Plus(SourceKinds.Heater.Key, value);
    }

    public double DirectKw
    {
        get => SourcesKw[SourceKinds.Direct.Key] ?? 0;
        init => SourcesKw = SourcesKw.With(SourceKinds.Direct.Key, null).Plus(SourceKinds.Direct.Key, value);
    }

    public double DistrictKw
    {
        get => SourcesKw[SourceKinds.District.Key] ?? 0;
        init => SourcesKw = SourcesKw.With(SourceKinds.District.Key, null).Plus(SourceKinds.District.Key, value);
    }

    /// <summary>By the sources' keys. The public names are views of this.</summary>
    internal AssetValues<double> SourcesKw { get; init; } =
        default(AssetValues<double>)
            .Plus(SourceKinds.Heater.Key, HeaterKw)
            .Plus(SourceKinds.Direct.Key, DirectKw)
            .Plus(SourceKinds.District.Key, DistrictKw);

    public SecondHeat Plus(in SecondHeat other, double weight) =>
        new()
        {
            SourcesKw = SourcesKw.Plus(other.SourcesKw, weight),
            CollectorToTankKw = CollectorToTankKw + (other.CollectorToTankKw * weight),
            CollectorToBufferKw = CollectorToBufferKw + (other.CollectorToBufferKw * weight),
            UpwardKw = UpwardKw + (other.UpwardKw * weight),
        };
}
