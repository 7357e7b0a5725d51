using Hems.Model.Control;
using Hems.Model.Loads;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Safety;
using NodaTime;

namespace Hems.Mpc.Limits;

/// <summary>Finds the loads that will miss the deadline which residents have set.</summary>
internal sealed class DeadlineWatch(Site site)
{
    private const string Late = "the time and the limits leave too little power for its target";

    private (Instant Minute, Wishes? Wishes, int Sessions) lookedAt;

    public IReadOnlyList<Finding> Findings { get; private set; } = [];

    public void Observe(CycleContext context, IReadOnlyList<GridSignal> signals)
    {
        var now = context.Readings.Time;
        var minute = now.Floor(Duration.FromMinutes(1));
        var wishesAreNew = !ReferenceEquals(context.Wishes, lookedAt.Wishes);
        var sessions =
            site.Loads.Count == 0 ? 0 : context.Loads.Entries.Count(each => each.Value.Session is { End: null });
        var isNews = wishesAreNew || sessions != lookedAt.Sessions;
        if (site.Loads.Count == 0 || (minute == lookedAt.Minute && !isNews))
        {
            return;
        }

        // The plan in force knows nothing of a wish or a car that has just come.
        var plan = isNews ? null : context.Plan;
        lookedAt = (minute, context.Wishes, sessions);
        Findings =
        [
            .. from load in site.Loads
            let state = context.Loads[load.Key] ?? default
            where LoadOutlook.Of(site, load, (now, state), context.Wishes, signals, plan)?.IsLate == true
            select new Finding(FindingKind.Deadline, load.Name, Late),
        ];
    }
}
