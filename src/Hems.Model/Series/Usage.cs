namespace Hems.Model.Series;

/// <summary>The residents' electricity, and the heat that they draw as hot water.</summary>
public sealed record Usage(TimeSeries LoadKw, TimeSeries? HotWaterKw);
