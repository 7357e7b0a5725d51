namespace Hems.Model.Series;

/// <summary>Published day-ahead prices.</summary>
public sealed record SpotPrices(TimeSeries PerMwh);
