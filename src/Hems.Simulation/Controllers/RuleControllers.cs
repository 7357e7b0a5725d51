namespace Hems.Simulation.Controllers;

internal static class RuleControllers
{
    public static IController Of(Scenario scenario) =>
        scenario.Controller switch
        {
            _ when !scenario.Site.HasHeating => new HandsOffController(),
            ControllerKind.PvSurplus => new PvSurplusController(scenario.Site, scenario.Priority),
            ControllerKind.Thermostat => new ThermostatController(scenario.Site, scenario.HysteresisK),
            _ => new HandsOffController(),
        };
}
