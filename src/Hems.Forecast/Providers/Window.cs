using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Providers;

/// <summary>The days that providers are asked for. The past two weeks serve to estimate prices.</summary>
internal static class Window
{
    public const int PastDays = 14;

    public static Interval Around(Instant now, int daysAhead) =>
        new(
            now.Floor(Duration.FromDays(1)) - Duration.FromDays(PastDays),
            now.Floor(Duration.FromDays(1)) + Duration.FromDays(daysAhead)
        );
}
