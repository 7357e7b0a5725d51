namespace Hems.Model.Series;

/// <summary>Weather from a file or a provider. All series that are present have the same stamps.</summary>
public sealed record Weather(TimeSeries TempC)
{
    public TimeSeries? GhiWM2 { get; init; }

    public TimeSeries? DhiWM2 { get; init; }

    /// <summary>At 10 m.</summary>
    public TimeSeries? WindMS { get; init; }

    public TimeSeries? CloudPct { get; init; }

    public TimeSeries? DewPointC { get; init; }

    public Weather Select(Func<TimeSeries, TimeSeries> change)
    {
        TimeSeries? Changed(TimeSeries? series) => series is null ? null : change(series);
        return new(change(TempC))
        {
            GhiWM2 = Changed(GhiWM2),
            DhiWM2 = Changed(DhiWM2),
            WindMS = Changed(WindMS),
            CloudPct = Changed(CloudPct),
            DewPointC = Changed(DewPointC),
        };
    }
}
