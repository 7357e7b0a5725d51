using Hems.Simulation;
using Hems.Simulation.Plants.Units;
using Hems.Testing;

namespace Hems.Benchmarks;

/// <summary>A year of one real unit in one house without a battery, exactly as <c>hems simulate</c> would run it.</summary>
internal sealed record UnitCase(string Unit, string House, string Year, string Tariff)
{
    public static string[] Units { get; } = [.. CertifiedUnits.All.Select(unit => unit.Name)];

    public static string[] Houses { get; } = ["floor", "radiators"];

    public static string[] Years { get; } = ["2024", "2022"];

    public static string[] Tariffs { get; } = ["pv-spot", "fixed"];

    public string Name => $"{Unit}_{House}_{Year}_{Tariff}";

    public string SitePath => Repository.File(House == "floor" ? "config/family-house.yaml" : "config/radiator-house.yaml");

    public string[] Arguments =>
        [
            .. (string[])["--site", SitePath, "--heat-pump", Unit, "--profile", "luxtronik"],
            .. SimulateArguments.Data(Year),
            .. Changes().SelectMany(change => (string[])["--set", change]),
        ];

    public Scenario Scenario(ControllerKind controller) => SimulateArguments.ScenarioOf(Arguments, controller);

    private List<string> Changes()
    {
        List<string> changes = ["battery=null", "control.learning=true", "heat_pump.control=power"];
        if (Year == "2022")
        {
            changes.AddRange(["site.latitude=50.798", "site.longitude=6.024"]);
        }

        if (Tariff == "fixed")
        {
            changes.AddRange(["pv=null", "tariff.import={price_per_kwh: 0.30}"]);
        }

        return changes;
    }
}
