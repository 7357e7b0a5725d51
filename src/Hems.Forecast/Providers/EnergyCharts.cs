using System.Text.Json;
using Hems.Forecast.Files;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Providers;

/// <summary>
/// Day-ahead prices from Energy-Charts. The past week comes along, to estimate the days not yet published.
/// </summary>
/// <param name="origin">Replaces the service's scheme, host and port.</param>
public sealed class EnergyCharts(HttpClient client, string biddingZone, Uri? origin = null) : IProvider<SpotPrices>
{
    private const int SlotSeconds = 900;
    private const int MostSlots = 96 * 400;

    public string Name => "energy-charts";

    public Task<SpotPrices> FetchAsync(Instant now, CancellationToken cancellation)
    {
        var today = now.Floor(Duration.FromDays(1));
        var query =
            $"/price?bzn={Uri.EscapeDataString(biddingZone)}"
            + $"&start={(today - Duration.FromDays(7)).ToUnixTimeSeconds()}&end={(today + Duration.FromDays(3)).ToUnixTimeSeconds()}";
        return JsonService.GetAsync(
            client,
            new Uri(origin ?? new Uri("https://api.energy-charts.info"), query),
            Read,
            cancellation
        );
    }

    /// <summary>
    /// Each price lasts until the next stamp and at most an hour, so hours and quarter hours may mix.
    /// </summary>
    internal static SpotPrices Read(JsonElement reply)
    {
        var stamps = reply.GetProperty("unix_seconds").EnumerateArray().Select(stamp => stamp.GetInt64()).ToArray();
        var prices = reply.GetProperty("price").Numbers();
        var lengths = stamps.Zip(stamps.Skip(1), (start, next) => next - start).ToList();
        if (
            stamps.Length < 2
            || prices.Length != stamps.Length
            || lengths.Any(length => length <= 0 || length % SlotSeconds != 0)
            || (stamps[^1] - stamps[0]) / SlotSeconds > MostSlots
        )
        {
            throw new ProviderException("its reply holds no run of prices");
        }

        lengths.Add(Math.Min(3600, lengths[^1]));
        var slots = prices
            .Zip(lengths)
            .SelectMany(price =>
                Enumerable
                    .Range(0, (int)(price.Second / SlotSeconds))
                    .Select(slot => slot < 4 && Quantity.Price.Allows(price.First) ? price.First : double.NaN)
            )
            .ToArray();
        var (first, end) = (Array.FindIndex(slots, double.IsFinite), Array.FindLastIndex(slots, double.IsFinite) + 1);
        var step = Duration.FromSeconds(SlotSeconds);
        return first < 0 || Gaps.Fill(slots.AsSpan(first..end), step) is not null
            ? throw new ProviderException("its prices have a long gap")
            : new SpotPrices(
                new TimeSeries(Instant.FromUnixTimeSeconds(stamps[0]) + (step * first), step, slots[first..end])
            );
    }
}
