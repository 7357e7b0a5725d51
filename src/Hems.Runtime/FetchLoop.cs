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
    private static readonly Duration TimerSlack = Duration.FromSeconds(1);

    private readonly Dictionary<string, string?> logged = [];

    /// <summary>Given when a message has come, or when the clock has jumped and the last reply was for the wrong days.</summary>
    public WakeSignal Early { get; } = new();

    public required Func<T?> Held { get; init; }

    public required Action<T> Keep { get; init; }

    /// <summary>What is fetched at its usual time is left for the next plan, and does not call for one.</summary>
    public bool RenewalsCanWait { get; init; }

    /// <summary>For a forecast that plans can do without: its own alarm, which waits until what is held has run out.</summary>
    public (AlarmText Text, Func<bool> HasRunOut)? Aside { get; set; }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var isRoutine = false;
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
                    if (!isRoutine || shared.Plan is not { Outdated: false, OnEstimates: false })
                    {
                        shared.Changed();
                    }
                }
            }

            var due = clock.Steady + wait;
            await clock.WaitAsync(wait.ToTimeSpan(), Early, stoppingToken);
            isRoutine = RenewalsCanWait && chain.Serving is not null && clock.Steady >= due - TimerSlack;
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
