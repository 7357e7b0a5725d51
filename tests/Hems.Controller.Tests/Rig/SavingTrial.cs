using Hems.Model.Heating;
using Hems.Simulation;
using Span = Hems.Storage.History.Span;

namespace Hems.Controller.Tests.Rig;

/// <summary>The saving that the page would show for a simulated home, beside the one that the simulator knows.</summary>
internal sealed record SavingTrial(double Estimated, double Simulated)
{
    /// <param name="scenario">Under Hems, within one calendar year.</param>
    public static SavingTrial Of(Scenario scenario)
    {
        var curve = ClosedLoop.Run(scenario with { Controller = ControllerKind.HeatingCurve });
        var keepsCurve = !scenario.Site.HeatPump.Control.OrdersHeat();
        var home = new WatchedHome(keepsCurve ? scenario with { CurveLevelK = curve.CurveLevelK } : scenario);
        _ = home.Run().Count();
        var date = scenario.Period.Start.InZone(scenario.Site.Location.TimeZone).Date;
        return new(home.View(Span.Year, date).Total.Saving ?? 0, curve.Bill - home.Trace.Sum(step => step.Bill));
    }
}
