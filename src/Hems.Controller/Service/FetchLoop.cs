using Hems.Forecast.Providers;
using Microsoft.Extensions.Hosting;

namespace Hems.Controller.Service;

/// <summary>Asks one provider every hour, and sooner after a failure. A failure never replaces good data.</summary>
internal sealed class FetchLoop<T>(IProvider<T> provider, Action<T> keep, Board board, ServiceClock clock)
    : BackgroundService
{
    /// <summary>Energy-Charts allows two requests a minute.</summary>
    private readonly TimeSpan firstRetry = TimeSpan.FromSeconds(30);
    private readonly TimeSpan interval = TimeSpan.FromHours(1);

    /// <summary>Given when the clock has jumped, since the last reply was then for the wrong days.</summary>
    public Nudge Early { get; } = new();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var retry = firstRetry;
        while (true)
        {
            var (started, wait) = (clock.Provider.GetTimestamp(), firstRetry);
            try
            {
                if (board.ClockIsSet)
                {
                    keep(await provider.FetchAsync(clock.Now, stoppingToken));
                    board.Alarms.Set(AlarmKind.Forecast, provider.Name, null);
                    board.Changed();
                    (wait, retry) = (interval, firstRetry);
                }
            }
            catch (ProviderException error)
            {
                board.Alarms.Set(AlarmKind.Forecast, provider.Name, error.Message);
                (wait, retry) = (retry, retry < interval / 4 ? retry * 2 : retry);
            }

            var left = wait - clock.Provider.GetElapsedTime(started);
            await clock.WaitAsync(left > TimeSpan.Zero ? left : firstRetry, Early, stoppingToken);
        }
    }
}
