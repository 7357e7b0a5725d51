using Hems.Model.Series;
using NodaTime;
using static Hems.Storage.StoredValues;

namespace Hems.Storage;

/// <summary>What providers have given beside weather and prices, and when they may be asked again.</summary>
internal static class StoredForecasts
{
    public static void KeepSeries(this Store store, string name, TimeSeries series) =>
        store.Put(
            name,
            new StoredSeries(series.Start.ToDateTimeOffset(), series.Step.TotalMinutes, series.Values.ToArray())
        );

    public static TimeSeries? Series(this Store store, string name) =>
        store.Find<StoredSeries>(name) is { StepMinutes: >= 1, Values.Length: > 0 } stored
            ? new(Instant.FromDateTimeOffset(stored.Start), Duration.FromMinutes(stored.StepMinutes), stored.Values)
            : null;

    public static void KeepRest(this Store store, string provider, Instant until) =>
        store.Put($"rest-{provider}", new StoredTime(until.ToDateTimeOffset()));

    public static Instant? Rest(this Store store, string provider) =>
        store.Find<StoredTime>($"rest-{provider}") is { } stored ? Instant.FromDateTimeOffset(stored.Time) : null;
}
