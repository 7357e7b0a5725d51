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

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var retry = firstRetry;
        while (true)
        {
            var (started, wait) = (clock.Provider.GetTimestamp(), interval);
            try
            {
                keep(await provider.FetchAsync(clock.Now, stoppingToken));
                board.Notice(provider.Name, null);
                board.Changed();
                retry = firstRetry;
            }
            catch (ProviderException error)
            {
                board.Notice(provider.Name, error.Message);
                (wait, retry) = (retry, retry < interval / 4 ? retry * 2 : retry);
            }

            var left = wait - clock.Provider.GetElapsedTime(started);
            await Task.Delay(left > TimeSpan.Zero ? left : firstRetry, clock.Provider, stoppingToken);
        }
    }
}
