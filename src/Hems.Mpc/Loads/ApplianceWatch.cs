using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Loads;
using NodaTime;

namespace Hems.Mpc.Loads;

/// <summary>Counts a run by the time for which it was switched on, since a dishwasher draws little for most of it.</summary>
internal sealed class ApplianceWatch(Appliance appliance, DateTimeZone zone) : ILoadWatch
{
    public Session? Latest { get; private set; }

    public LoadState State => new() { Session = Latest };

    public void Recall(IReadOnlyList<Session> sessions) => Latest = sessions.Count == 0 ? null : sessions[^1];

    public void Shift(Duration jump) { }

    public void Observe(Readings now, Duration elapsed, double? offeredKw, Wishes wishes)
    {
        if (elapsed <= Duration.Zero)
        {
            return;
        }

        var before = now.Time - elapsed;
        if (appliance.Turn(before, Latest, wishes, zone) is not { } turn)
        {
            // A run that is called off counts for no wish.
            Latest = Latest is { End: null } ? Latest with { End = before, CountsFor = null } : Latest;
            return;
        }

        if (offeredKw > 0)
        {
            var run = Latest is { End: null } ? Latest : new Session(appliance.Name, before) { CountsFor = turn.Name };
            var countedKwh = run.CountedKwh + (appliance.PowerKw * elapsed.TotalHours);
            Latest = run with
            {
                Kwh = run.Kwh + ((now.KwOf(appliance) ?? appliance.PowerKw) * elapsed.TotalHours),
                CountedKwh = countedKwh,
                End = countedKwh >= appliance.RunKwh - 1e-6 ? now.Time : null,
            };
        }
    }
}
