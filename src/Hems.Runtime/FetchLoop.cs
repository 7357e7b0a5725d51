using Hems.Forecast.Providers;
using Hems.Runtime.State;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace Hems.Runtime;

/// <summary>Keeps weather or prices up to date. A failure never replaces good data.</summary>
internal sealed class FetchLoop<T>(ProviderChain<T> chain, SiteState shared, ServiceClock clock, ILogger log)
    : BackgroundService
    where T : class
{
    private readonly Dictionary<string, string?> logged = [];

    /// <summary>Given when a message has come, or when the clock has jumped and the last reply was for the wrong days.</summary>
    public WakeSignal Early { get; } = new();

    public required Func<T?> Held { get; init; }

    public required Action<T> Keep { get; init; }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            var wait = Duration.FromSeconds(30);
            if (shared.ClockIsSet)
            {
                (var data, wait) = await chain.FetchAsync(clock.Now, Held(), stoppingToken);
                Report();
                if (data is not null)
                {
                    Keep(data);
                    shared.Changed();
                }
            }

            await clock.WaitAsync(wait.ToTimeSpan(), Early, stoppingToken);
        }
    }

    /// <summary>While another provider stands in, a failure is for the installer's log and not for the residents.</summary>
    private void Report()
    {
        foreach (var (name, trouble) in chain.Troubles)
        {
            shared.Alarms.Set(AlarmKind.Forecast, name, chain.Serving is null ? trouble : null);
            var note = chain.Serving is { } other && trouble is not null ? $"{trouble}; {other.Name} stands in" : null;
            if (note is not null && note != logged.GetValueOrDefault(name))
            {
                log.Trouble(name, note);
            }

            logged[name] = note;
        }
    }
}
