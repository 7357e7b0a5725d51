using Hems.Model.Control;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Storage;

/// <summary>
/// The stored form of each value. These records are a file format: change them only with a migration.
/// </summary>
internal static class StoredValues
{
    public static bool Keep(this Store store, Wishes wishes) => store.Put("wishes", StoredWishes.Of(wishes));

    public static Wishes Wishes(this Store store) => store.Find<StoredWishes>("wishes")?.ToWishes() ?? new();

    public static Wishes? LateWishes(this Store store) => store.FindLate<StoredWishes>("wishes")?.ToWishes();

    public static bool Keep(this Store store, IReadOnlyList<GridSignal> signals) =>
        store.Put(
            "signals",
            signals
                .Select(s => new StoredSignal(
                    s.Id,
                    s.Kind,
                    s.Start.ToDateTimeOffset(),
                    s.End.ToDateTimeOffset(),
                    s.LimitKw,
                    s.Scope
                ))
                .ToArray()
        );

    public static IReadOnlyList<GridSignal> Signals(this Store store) =>
        [.. (store.Find<StoredSignal[]>("signals") ?? []).Select(Of)];

    public static IReadOnlyList<GridSignal> LateSignals(this Store store) =>
        [.. (store.FindLate<StoredSignal[]>("signals") ?? []).Select(Of)];

    public static void Keep(this Store store, Weather weather) =>
        store.Put(
            "weather",
            new StoredWeather(
                Of(weather.TempC)!,
                Of(weather.GhiWM2),
                Of(weather.DhiWM2),
                Of(weather.WindMS),
                Of(weather.CloudPct),
                Of(weather.DewPointC)
            )
        );

    public static Weather? Weather(this Store store) =>
        store.Find<StoredWeather>("weather") is { } stored
            ? new Weather(Of(stored.Temperature)!)
            {
                GhiWM2 = Of(stored.Ghi),
                DhiWM2 = Of(stored.Dhi),
                WindMS = Of(stored.Wind),
                CloudPct = Of(stored.Cloud),
                DewPointC = Of(stored.DewPoint),
            }
            : null;

    public static void Keep(this Store store, SpotPrices prices) => store.Put("prices", Of(prices.PerMwh));

    public static SpotPrices? Prices(this Store store) =>
        Of(store.Find<StoredSeries>("prices")) is { } series ? new(series) : null;

    public static void KeepDisinfection(this Store store, Instant time) =>
        store.Put("disinfection", new StoredTime(time.ToDateTimeOffset()));

    public static Instant? Disinfection(this Store store) =>
        store.Find<StoredTime>("disinfection") is { } stored ? Instant.FromDateTimeOffset(stored.Time) : null;

    public static void Keep(this Store store, CompressorState compressor) =>
        store.Put("compressor", new StoredCompressor(compressor.IsRunning, compressor.Since.ToDateTimeOffset()));

    public static CompressorState? Compressor(this Store store) =>
        store.Find<StoredCompressor>("compressor") is { } stored
            ? new(stored.Running, Instant.FromDateTimeOffset(stored.Since))
            : null;

    private static GridSignal Of(StoredSignal s) =>
        new(s.Id, s.Kind, Instant.FromDateTimeOffset(s.Start), Instant.FromDateTimeOffset(s.End))
        {
            LimitKw = s.LimitKw,
            Scope = s.Scope,
        };

    private static StoredSeries? Of(TimeSeries? series) =>
        series is null ? null : new(series.Start.ToDateTimeOffset(), series.Step.TotalMinutes, series.Values.ToArray());

    private static TimeSeries? Of(StoredSeries? stored) =>
        stored is null
            ? null
            : new(Instant.FromDateTimeOffset(stored.Start), Duration.FromMinutes(stored.StepMinutes), stored.Values);

    internal sealed record StoredSignal(
        string Id,
        SignalKind Kind,
        DateTimeOffset Start,
        DateTimeOffset End,
        double? LimitKw = null,
        LimitScope Scope = default
    );

    internal sealed record StoredCompressor(bool Running, DateTimeOffset Since);

    internal sealed record StoredTime(DateTimeOffset Time);

    internal sealed record StoredSeries(DateTimeOffset Start, double StepMinutes, double[] Values);

    internal sealed record StoredWeather(
        StoredSeries Temperature,
        StoredSeries? Ghi,
        StoredSeries? Dhi,
        StoredSeries? Wind,
        StoredSeries? Cloud,
        StoredSeries? DewPoint = null
    );
}
