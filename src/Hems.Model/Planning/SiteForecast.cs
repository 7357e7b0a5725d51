using NodaTime;

namespace Hems.Model.Planning;

/// <summary>What a site has to expect over the horizon, as means over equal steps.</summary>
public sealed record SiteForecast
{
    /// <summary>The start of the step that is running.</summary>
    public required Instant Start { get; init; }

    public required Duration Step { get; init; }

    public required ReadOnlyMemory<double> OutdoorC { get; init; }

    /// <summary>One series for each zone of the site.</summary>
    public required IReadOnlyList<ReadOnlyMemory<double>> SolarGainKw { get; init; }

    /// <summary>Outdoors. Empty where the weather does not tell it.</summary>
    public ReadOnlyMemory<double> DewPointC { get; init; }

    /// <summary>The light on the collectors. Empty without any.</summary>
    public ReadOnlyMemory<double> CollectorWM2 { get; init; }

    /// <summary>Before curtailment.</summary>
    public required ReadOnlyMemory<double> PvKw { get; init; }

    public required ReadOnlyMemory<double> HouseholdKw { get; init; }

    /// <summary>Heat drawn from the tank.</summary>
    public required ReadOnlyMemory<double> HotWaterDrawKw { get; init; }

    /// <summary>The 95th percentile of the heat drawn in the two hours after each step.</summary>
    public required ReadOnlyMemory<double> HotWaterReserveKwh { get; init; }

    /// <summary>Per kWh, all in.</summary>
    public required ReadOnlyMemory<double> ImportPrice { get; init; }

    public required ReadOnlyMemory<double> ExportPrice { get; init; }

    /// <summary>Empty unless the heat pump has a meter of its own.</summary>
    public ReadOnlyMemory<double> HeatPumpPrice { get; init; }

    public required ReadOnlyMemory<bool> PriceEstimated { get; init; }

    /// <summary>Steps with surplus wind. An operator's release is not among them; it is a signal.</summary>
    public required ReadOnlyMemory<bool> WindSurplus { get; init; }

    /// <summary>How likely each step is to have it. Empty where the wind is taken as certain.</summary>
    public ReadOnlyMemory<double> WindSurplusChance { get; init; }

    public int Count => OutdoorC.Length;

    /// <summary>Without the steps that are over by this time.</summary>
    internal SiteForecast From(Instant time)
    {
        var past = (int)((time - Start) / Step);
        ReadOnlyMemory<T> Rest<T>(ReadOnlyMemory<T> series) => series.IsEmpty ? series : series[past..];
        return this with
        {
            Start = Start + (Step * past),
            SolarGainKw = [.. SolarGainKw.Select(Rest)],
            OutdoorC = Rest(OutdoorC),
            DewPointC = Rest(DewPointC),
            CollectorWM2 = Rest(CollectorWM2),
            PvKw = Rest(PvKw),
            HouseholdKw = Rest(HouseholdKw),
            HotWaterDrawKw = Rest(HotWaterDrawKw),
            HotWaterReserveKwh = Rest(HotWaterReserveKwh),
            ImportPrice = Rest(ImportPrice),
            ExportPrice = Rest(ExportPrice),
            HeatPumpPrice = Rest(HeatPumpPrice),
            PriceEstimated = Rest(PriceEstimated),
            WindSurplus = Rest(WindSurplus),
            WindSurplusChance = Rest(WindSurplusChance),
        };
    }
}
