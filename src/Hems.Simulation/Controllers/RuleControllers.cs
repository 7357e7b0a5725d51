using Hems.Model.Control;

namespace Hems.Simulation.Controllers;

internal static class RuleControllers
{
    public static IController Of(Scenario scenario, Func<Wishes> wishes) =>
        scenario.Controller switch
        {
            _ when !scenario.Site.HasHeating => new HandsOffController(),
            ControllerKind.PvSurplus => new PvSurplusController(scenario.Site, scenario.Priority, wishes),
            ControllerKind.Thermostat => new ThermostatController(scenario.Site, scenario.HysteresisK, wishes),
            _ => new HandsOffController(),
        };
}
