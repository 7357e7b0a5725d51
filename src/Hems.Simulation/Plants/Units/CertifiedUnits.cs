using Hems.Model.Heating;

namespace Hems.Simulation.Plants.Units;

/// <summary>
/// What scripts/fit-units makes of four Heat Pump Keymark certificates, collected in hplib by Tjarko Tjaden, Hauke Hoops
/// and Kai Rösken, and of a Viessmann table in AixLib. NOTICE.md has the credits and licences.
/// </summary>
internal static class CertifiedUnits
{
    public static IReadOnlyList<CertifiedUnit> All { get; } =
    [
        new()
        {
            Name = "vaillant-vwl-55-6",
            Rated = new RatedPoint(4.8, 7, 35),
            MostHeatKw = new Surface(7.844, 0.2218, 0.0566, -0.0035, 0.0382, -0.0308),
            LeastHeatKw = new Surface(2.136, 0.2520, -0.0766),
            MiddleCop = new Surface(4.550, 0.3363, -0.2727, 0.0075, -0.0406, 0.0227),
            CopByLoad = (-0.0927, -0.0524),
            ThermostatOffKw = 0.017,
            StandbyKw = 0.017,
        },
        new()
        {
            Name = "panasonic-mdc05j",
            Rated = new RatedPoint(5.08, 7, 35),
            MostHeatKw = new Surface(8.470, 0.2218, 0.0566, -0.0035, 0.0382, -0.0308),
            LeastHeatKw = new Surface(2.820, 0.2860, -0.0748),
            MiddleCop = new Surface(5.004, 0.3525, -0.2790, 0.0074, -0.0490, 0.0269),
            CopByLoad = (-0.2410, 0.0724),
            ThermostatOffKw = 0.044,
            StandbyKw = 0.010,
            CrankcaseKw = 0.010,
        },
        new()
        {
            Name = "alpha-innotec-lwd-70a",
            Rated = new RatedPoint(4.3, 7, 35),
            MostHeatKw = new Surface(9.117, 0.3008, -0.0098, 0.0185, 0.0084, -0.0227),
            MiddleCop = new Surface(4.370, 0.2931, -0.2005, 0.0265, -0.0135, -0.0032),
            ThermostatOffKw = 0.015,
            StandbyKw = 0.015,
        },
        new()
        {
            Name = "nibe-s1155-6",
            Source = HeatSource.Ground,
            Rated = new RatedPoint(4.72, 0, 35),
            MostHeatKw = new Surface(6.662, 0.3, 0),
            LeastHeatKw = new Surface(1.436, 0.3, -0.0881),
            MiddleCop = new Surface(5.883, 0.3373, -0.2531, 0.0167, -0.0269, 0.0122),
            CopByLoad = (0.0166, -0.4552),
            ThermostatOffKw = 0.010,
            StandbyKw = 0.007,
            CrankcaseKw = 0.009,
        },
    ];

    public static CertifiedUnit? Find(string name) =>
        All.FirstOrDefault(unit => unit.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
