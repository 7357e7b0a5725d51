using Hems.Forecast.Providers;
using Hems.Runtime.State;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace Hems.Runtime;

/// <summary>Keeps one kind of forecast up to date. A failure never replaces good data.</summary>
internal sealed class FetchLoop<T>(ProviderChain<T> chain, SiteState shared, ServiceClock clock, ILogger log)
    : BackgroundService
    where T : class
{
    private readonly Dictionary<string, string?> logged = [];

    /// <summary>Given when a message has come, or when the clock has jumped and the last reply was for the wrong days.</summary>
    public WakeSignal Early { get; } = new();

    public required Func<T?> Held { get; init; }

    public required Action<T> Keep { get; init; }

    /// <summary>For a forecast that plans can do without: its own alarm, which waits until what is held has run out.</summary>
    public (AlarmText Text, Func<bool> HasRunOut)? Aside { get; set; }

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
            var isAlarm = chain.Serving is null && Aside?.HasRunOut() != false;
            var kind = Aside is null ? AlarmKind.Forecast : AlarmKind.Network;
            shared.Alarms.Set(kind, name, isAlarm ? trouble : null, Aside?.Text);
            var note =
                isAlarm || trouble is null ? null : $"{trouble}; {chain.Serving?.Name ?? "its last reply"} stands in";
            if (note is not null && note != logged.GetValueOrDefault(name))
            {
                log.Trouble(name, note);
            }

            logged[name] = note;
        }
    }
}
