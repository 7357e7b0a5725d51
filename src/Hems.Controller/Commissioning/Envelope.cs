using Hems.Configuration;
using Hems.Model.Buildings;
using Hems.Model.Heating;

namespace Hems.Controller.Commissioning;

/// <summary>A zone's figures from an energy certificate, last year's fuel, or what is usual for the building's age.</summary>
internal static class Envelope
{
    public const double RoomC = 21;

    /// <summary>The share of the sun that gets past frames, trees and neighbours.</summary>
    public const double Unshaded = 0.75;

    /// <summary>Air at 1.2 kg/m³ and 1.005 kJ/(kg·K).</summary>
    private const double AirWhPerM3K = 0.335;

    /// <summary>The ground is half as cold as the air.</summary>
    private const double GroundShare = 0.5;

    /// <summary>Heating oil's gross calorific value, which is also what gas is billed by.</summary>
    private const double OilKwhPerLitre = 10.6;

    /// <summary>Over a year, and of the gross calorific value.</summary>
    private const double CondensingEfficiency = 0.87;

    private const double OlderEfficiency = 0.75;

    public static bool IsByAge(Answers a) => a["built"] > 0;

    public static WinterClimate ClimateOf(Answers a) => WinterClimate.At(a["latitude"], a["longitude"]);

    public static double HotWaterKwhPerDay(Answers a) => 2 * a["people"];

    /// <summary>Residents and their appliances.</summary>
    public static double InternalGainW(Answers a) => 130 * a["people"];

    /// <summary>What the rooms need in a cold spell at this place.</summary>
    public static double DesignLoadKw(Answers a) =>
        Math.Max(0, (LossWPerK(a) * (RoomC - ClimateOf(a).DesignOutdoorC)) - InternalGainW(a)) / 1000;

    /// <summary>Round figures for German houses that have not been insulated since, in W/(m²·K).</summary>
    public static (double Wall, double Window, double Roof, double Ground) UsualU(double year) =>
        year switch
        {
            < 1958 => (1.5, 2.7, 1.2, 1.1),
            < 1979 => (1.2, 2.7, 0.7, 1.0),
            < 1995 => (0.7, 2.7, 0.4, 0.7),
            < 2010 => (0.4, 1.5, 0.3, 0.45),
            _ => (0.24, 1.2, 0.2, 0.3),
        };

    /// <summary>Of a square, detached house. Its walls add a fifth to the floor area.</summary>
    public static (double Wall, double Window, double Footprint) UsualAreas(Answers a)
    {
        var (footprint, windows) = (1.2 * a["floor-area-m2"] / a["storeys"], 0.17 * a["floor-area-m2"]);
        return (Math.Max(0, (4 * Math.Sqrt(footprint) * 2.8 * a["storeys"]) - windows), windows, footprint);
    }

    public static double LossWPerK(Answers a) =>
        a.Find("built") switch
        {
            "loss" => a["loss-w-k"],
            "gas" => LossFromFuel(a, a["gas-kwh"]),
            "oil" => LossFromFuel(a, a["oil-l"] * OilKwhPerLitre),
            _ => LossFromParts(a),
        };

    /// <summary>Concrete has 2300 kg/m³ and 1.11 kJ/(kg·K), and screed 2000 and 1.07.</summary>
    public static double SlabKwhPerK(Answers a) =>
        a["floor-area-m2"] * a["slab-cm"] / 100 * (a.Is("heating", "ceiling") ? 2300 * 1.11 : 2000 * 1.07) / 3600;

    public static double RoomKwhPerK(Answers a) => a["floor-area-m2"] * RoomKwhPerM2K(a);

    public static double RoomKwhPerM2K(Answers a) =>
        a.Find("construction") switch
        {
            "light" => 0.03,
            "heavy" => 0.12,
            _ => 0.065,
        };

    private static double LossFromParts(Answers a)
    {
        double Through(string part) => a[$"{part}-area-m2"] * a[$"{part}-u"];
        return Through("wall")
            + Through("window")
            + Through("roof")
            + (GroundShare * Through("ground"))
            + (a["volume-m3"] * a["air-changes"] * AirWhPerM3K * (1 - a["heat-recovery"]));
    }

    /// <summary>The loss with which the zone that set-up writes would have burnt this fuel in a usual year.</summary>
    private static double LossFromFuel(Answers a, double fuelKwh)
    {
        var heatKwh = fuelKwh * (a.Is("boiler", "condensing") ? CondensingEfficiency : OlderEfficiency);
        var tank = new HotWaterTank { VolumeL = 0 };
        var tankKwhPerDay = 24 * tank.LossWPerK * (((tank.MinC + tank.MaxC) / 2) - tank.AmbientC) / 1000;
        var hotWaterKwh = a.Has("boiler-hot-water")
            ? Math.Min(heatKwh / 2, 365 * (HotWaterKwhPerDay(a) + tankKwhPerDay))
            : 0;
        var glass = new Window { AreaM2 = a["window-area-m2"], AzimuthDeg = 0 };
        var apertureM2 = glass.AreaM2 * Unshaded * (glass.GDirect + glass.GDiffuse) / 2;
        return new UsualYear(ClimateOf(a)).LossWPerK(heatKwh - hotWaterKwh, RoomC, InternalGainW(a), apertureM2);
    }
}
