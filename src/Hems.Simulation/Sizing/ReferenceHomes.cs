using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Simulation.Sizing;

/// <summary>
/// The same household, cars and tariff with less equipment, for a quote to compare with. Nothing is planned there:
/// batteries follow the meter, and cars charge at once.
/// </summary>
internal static class ReferenceHomes
{
    /// <summary>What is left on the electricity bill when something else makes the heat.</summary>
    public static Scenario WithoutHeating(Scenario scenario)
    {
        var site = scenario.Truth;
        return scenario with
        {
            Controller = ControllerKind.HeatingCurve,
            PlantSite = null,
            Devices = [],
            Site = site with
            {
                Zones = [],
                Walls = [],
                HeatPump = HeatPump.None,
                HotWater = null,
                Buffer = null,
                ColdStore = null,
                Collector = null,
                Sources = [],
                Control = site.Control with { Season = Season.Heating },
                Tariff = site.Tariff with { HeatPump = null },
            },
        };
    }

    /// <summary>It has no PV and no battery either.</summary>
    public static Scenario GridOnly(Scenario scenario)
    {
        var unheated = WithoutHeating(scenario);
        return unheated with { Site = unheated.Site with { Pv = [], Batteries = [] } };
    }
}
