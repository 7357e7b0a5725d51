using Hems.Configuration;
using Hems.Drivers;
using Hems.Forecast.Files.Replies;
using Hems.Forecast.Providers;
using Hems.Model;
using Hems.Model.Series;
using Hems.Mpc.Learning;
using Hems.Runtime;
using Hems.Runtime.State;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace Hems.Controller.Learning;

/// <summary>Hands Home Assistant's history to a service that has nothing of its own to learn from.</summary>
internal sealed class FirstModelLoop(SiteFile file, LearnLoop learning, ServiceClock clock, ILogger log)
    : BackgroundService
{
    /// <summary>With pauses that double from two minutes, they span 17 hours.</summary>
    private const int MostAttempts = 10;

    private static readonly TimeSpan FirstPause = TimeSpan.FromMinutes(2);

    /// <summary>Providers of its own, since each serves one thread.</summary>
    public required IReadOnlyList<IProvider<Weather>> Providers { get; init; }

    /// <summary>Given when a pause is over.</summary>
    public WakeSignal Due { get; } = new();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var isDone = !learning.HasNothingYet();
        while (!isDone && !clock.IsSet)
        {
            await clock.WaitAsync(FirstPause, Due, stoppingToken);
        }

        for (var attempt = 0; !isDone && attempt < MostAttempts; attempt++)
        {
            isDone = await TryAsync(stoppingToken);
            if (!isDone)
            {
                await clock.WaitAsync(FirstPause * (1 << attempt), Due, stoppingToken);
            }
        }

        // A part that ends would stop the service.
        while (true)
        {
            await Due.WaitAsync(stoppingToken);
        }
    }

    /// <summary>Until it has started, entities are missing, and with them the units of their statistics.</summary>
    private async Task<bool> IsStartingAsync(CancellationToken cancellation)
    {
        var config = await file.Live.HomeAssistant!.AskAsync(new() { ["type"] = "get_config" }, cancellation);
        return config.Member("state") is { } state && $"{state}" != "RUNNING";
    }

    /// <returns>False if another attempt may do better.</returns>
    private async Task<bool> TryAsync(CancellationToken cancellation)
    {
        try
        {
            var end = clock.Now.Floor(Duration.FromHours(1));
            var period = new Interval(end - Duration.FromDays(Learner.MemoryDays - 1), end);
            var (past, archive) = (new PastSamples(file, period), new PastWeather(Providers));
            if (await IsStartingAsync(cancellation))
            {
                log.NoFirstModel("it is still starting");
                return false;
            }

            var weather = past.NeedsWeather ? await archive.FetchAsync(period, clock.Now, cancellation) : null;
            if (past.NeedsWeather && weather is null)
            {
                log.NoFirstModel(string.Join("; ", archive.Troubles.Prepend("no provider has the past weather")));
                return archive.Troubles.Count == 0;
            }

            learning.Offer(await past.ReadAsync(weather, cancellation));
        }
        catch (DeviceException error)
        {
            log.NoFirstModel(error.Message);
            return false;
        }
        catch (InputException error)
        {
            log.NoFirstModel(error.Problem);
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            log.LearningCrashed(error);
        }

        return true;
    }
}
