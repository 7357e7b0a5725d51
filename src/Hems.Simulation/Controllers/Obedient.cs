using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Mpc;

namespace Hems.Simulation.Controllers;

/// <summary>A rule that gives way to operators' signals as the service does without a plan.</summary>
internal sealed class Obedient(IController rule, Site site, SignalFeed signals) : IController
{
    private readonly Pilot pilot = new(site);

    public Command Decide(Readings readings)
    {
        pilot.Observe(readings, null);
        var (own, ordered) = (
            rule.Decide(readings),
            pilot.Decide(null, Wishes.None, signals.At(readings.Time)).Command
        );
        return ordered with { ExportLimitKw = null } == Command.HandsOff
            ? own with
            {
                ExportLimitKw = ordered.ExportLimitKw,
            }
            : ordered;
    }
}
