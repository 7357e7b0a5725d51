using Hems.Model.Series;

namespace Hems.Forecast.Files;

/// <summary>What a grid meter's file holds. Powers are in kW, and a battery's is positive when it charges.</summary>
/// <param name="ImportKw">Where it is negative, the home exports.</param>
internal sealed record MeterReadings(TimeSeries ImportKw)
{
    public TimeSeries? ExportKw { get; init; }

    public TimeSeries? PvKw { get; init; }

    public TimeSeries? HeatPumpKw { get; init; }

    public TimeSeries? BatteryKw { get; init; }

    /// <summary>Of cars and appliances.</summary>
    public TimeSeries? LoadsKw { get; init; }
}
