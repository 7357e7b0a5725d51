using System.Collections.Concurrent;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Series;
using Microsoft.Extensions.Logging;

namespace Hems.Controller.Service;

/// <summary>
/// What the loops share. Each value is immutable and has one writer, so no loop ever waits for another.
/// </summary>
internal sealed class Board(ILogger log)
{
    private readonly ConcurrentDictionary<string, string> notices = [];

    public Nudge FastLoop { get; } = new();

    public Nudge PlanLoop { get; } = new();

    public Wishes Wishes { get; set; } = Wishes.None;

    public IReadOnlyList<GridSignal> Signals { get; set; } = [];

    public Weather? Weather { get; set; }

    public SpotPrices? Prices { get; set; }

    public HomeState? State { get; set; }

    /// <summary>The last good plan, and whether a later attempt has failed.</summary>
    public PlanInForce? Plan { get; set; }

    public ConcurrentQueue<UsageSample> Usage { get; } = [];

    public IEnumerable<string> Notices =>
        notices.Select(notice => $"{notice.Key}: {notice.Value}").Order(StringComparer.Ordinal);

    /// <summary>Keeps one line for each part that is in trouble; null ends it. Only changes reach the log.</summary>
    public void Notice(string part, string? trouble)
    {
        if (trouble is null && notices.TryRemove(part, out _))
        {
            log.Recovered(part);
        }
        else if (trouble is not null && notices.GetValueOrDefault(part) != trouble)
        {
            notices[part] = trouble;
            log.Trouble(part, trouble);
        }
    }

    /// <summary>After a change of wishes, signals or forecasts.</summary>
    public void Changed()
    {
        FastLoop.Give();
        PlanLoop.Give();
    }
}

internal sealed record PlanInForce(Plan Plan, bool Outdated);
