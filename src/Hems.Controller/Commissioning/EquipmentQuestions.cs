using Hems.Model.Loads;
using static Hems.Controller.Commissioning.Question;

namespace Hems.Controller.Commissioning;

/// <summary>PV, batteries, the car and the household.</summary>
internal static class EquipmentQuestions
{
    /// <summary>What the names of each roof's questions start with.</summary>
    public static IReadOnlyList<string> Roofs { get; } = ["pv", "second-pv", "third-pv"];

    public static Question[] PvAndBattery() =>
        [
            Amount(
                    "household-kwh",
                    new(
                        "Electricity in a year in kWh, without heat pump and car",
                        "Strom im Jahr in kWh, ohne Wärmepumpe und Auto"
                    ),
                    0,
                    1e6,
                    a => 1200 + (700 * a["people"])
                )
                .Later(),
            Number("pv-kw", new("PV in kWp; 0 for none", "PV in kWp; 0 ohne"), 0, 500, _ => 0).Under("PV", "PV"),
            .. Direction("pv"),
            Number(
                    "second-pv-kw",
                    new("PV on a second roof in kWp; 0 for none", "PV auf einem zweiten Dach in kWp; 0 ohne"),
                    0,
                    500,
                    _ => 0
                )
                .If(a => a.Has("pv-kw"))
                .Later(),
            .. Direction("second-pv").Select(question => question.Later()),
            Number(
                    "third-pv-kw",
                    new("PV on a third roof in kWp; 0 for none", "PV auf einem dritten Dach in kWp; 0 ohne"),
                    0,
                    500,
                    _ => 0
                )
                .If(a => a.Has("second-pv-kw"))
                .Later(),
            .. Direction("third-pv").Select(question => question.Later()),
            Number("battery-kwh", new("Battery in kWh; 0 for none", "Batterie in kWh; 0 ohne"), 0, 500, _ => 0)
                .Under("Battery", "Batterie"),
            Number(
                    "battery-charge-kw",
                    new("Its highest charging power in kW", "Höchste Ladeleistung in kW"),
                    0.1,
                    500,
                    HalfOfCapacity
                )
                .If(a => a.Has("battery-kwh"))
                .Later(),
            Number(
                    "battery-discharge-kw",
                    new("Its highest discharging power in kW", "Höchste Entladeleistung in kW"),
                    0.1,
                    500,
                    HalfOfCapacity
                )
                .If(a => a.Has("battery-kwh"))
                .Later(),
            YesOrNo(
                    "grid-charging",
                    new(
                        "Contract and warranty allow charging it from the grid",
                        "Vertrag und Garantie erlauben das Laden aus dem Netz"
                    )
                )
                .If(a => a.Has("battery-kwh"))
                .Later(),
        ];

    public static Question[] Further() =>
        [
            Number(
                    "hybrid-inverter-kw",
                    new(
                        "The AC power in kW of an inverter that serves both PV and battery; 0 if each has its own",
                        "AC-Leistung in kW eines Wechselrichters für PV und Batterie zugleich; 0 bei getrennten"
                    ),
                    0.3,
                    500,
                    _ => 0
                )
                .OrZero()
                .If(a => a.Has("pv-kw") && a.Has("battery-kwh")),
            Number(
                    "second-battery-kwh",
                    new(
                        "A second battery, on an inverter of its own, in kWh; 0 for none",
                        "Eine zweite Batterie mit eigenem Wechselrichter, in kWh; 0 ohne"
                    ),
                    0,
                    500,
                    _ => 0
                )
                .If(a => a.Has("battery-kwh")),
            Number(
                    "car-kwh",
                    new("An electric car's battery in kWh; 0 for none", "Akku eines Elektroautos in kWh; 0 ohne"),
                    1,
                    300,
                    _ => 0
                )
                .OrZero()
                .Under("Car", "Auto")
                .Later(),
            Number(
                    "car-max-kw",
                    new(
                        "The most that car and charger take together, in kW",
                        "Höchste Ladeleistung von Auto und Wallbox, in kW"
                    ),
                    1.3,
                    44,
                    _ => 11
                )
                .If(a => a.Has("car-kwh"))
                .Later(),
            Number(
                    "car-min-kw",
                    new(
                        "The least: 1.4 if the charger can use one phase, else 4.2",
                        "Kleinste Ladeleistung: 1,4 wenn die Wallbox einphasig laden kann, sonst 4,2"
                    ),
                    1.3,
                    44,
                    a => a["car-max-kw"] > Car.MostOnOnePhaseKw ? 4.2 : Math.Min(1.4, a["car-max-kw"])
                )
                .If(a => a.Has("car-kwh"))
                .Later(),
        ];

    private static object HalfOfCapacity(Answers a) => a["battery-kwh"] / 2;

    private static Question[] Direction(string roof) =>
        [
            Number($"{roof}-tilt-deg", new("Its tilt in degrees", "Neigung in Grad"), 0, 90, _ => 30)
                .If(a => a.Has($"{roof}-kw")),
            Number(
                    $"{roof}-azimuth-deg",
                    new("Where it faces: 90 east, 180 south", "Ausrichtung: 90 Ost, 180 Süd"),
                    0,
                    360,
                    _ => 180
                )
                .If(a => a.Has($"{roof}-kw")),
        ];
}
