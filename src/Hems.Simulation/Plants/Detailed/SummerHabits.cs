using Hems.Model.Buildings;

namespace Hems.Simulation.Plants.Detailed;

/// <summary>What the people in a zone notice in one cycle.</summary>
/// <param name="SolarKw">What the sun would bring in with the blinds up.</param>
/// <param name="HeatKw">From the heating. Cooling is negative.</param>
internal readonly record struct RoomClimate(double RoomC, double OutdoorC, double SolarKw, double HeatKw);

/// <summary>
/// Blinds and windows against a warm room. For a band of 21 to 23 °C, the temperatures are those of England's Approved
/// Document O. docs/simulator.md says where each figure comes from.
/// </summary>
internal sealed class SummerHabits(Zone zone, double hours)
{
    /// <summary>Outside blinds pass a quarter of the sun, and a fifth of the glass stays clear for daylight.</summary>
    private const double BlindsPass = 0.4;

    /// <summary>The mean over all windows, some of which face away from the sun.</summary>
    private const double SunnyWM2 = 150;
    private const double DullWM2 = 100;

    private const double BlindsHysteresisK = 0.5;
    private const double WindowsHysteresisK = 1;

    /// <summary>How much cooler it must be outside for the windows to be opened, and to stay open.</summary>
    private const double OpenCoolerK = 2;
    private const double StayCoolerK = 1;

    /// <summary>Only some windows are left open overnight.</summary>
    private const double NightOpening = 0.5;

    /// <summary>In summer people aim this far below the top of the band, but as far above its bottom.</summary>
    private const double SummerMarginK = 1;

    private const double DayHours = 24;
    private const double ShutAfterHeatingHours = 6;
    private const double ShutAfterCoolingHours = 1;

    private readonly double apertureM2 =
        zone.SolarFactor
        * (zone.SolarApertureM2 ?? zone.Windows.Sum(window => window.AreaM2 * window.Unshaded * window.GDirect));

    private double? meanOutdoorC;
    private double unheatedHours = DayHours;
    private double uncooledHours = DayHours;
    private Whereabouts before;
    private bool blindsDown;

    /// <summary>The share of the sun that gets past the blinds.</summary>
    public double SunShare => blindsDown ? BlindsPass : 1;

    /// <summary>From 0 for shut to 1 for wide open.</summary>
    public double WindowOpening { get; private set; }

    public void Advance(Whereabouts people, in RoomClimate climate)
    {
        meanOutdoorC = double.Lerp(meanOutdoorC ?? climate.OutdoorC, climate.OutdoorC, hours / DayHours);
        unheatedHours = climate.HeatKw > 0 ? 0 : unheatedHours + hours;
        uncooledHours = climate.HeatKw < 0 ? 0 : uncooledHours + hours;

        // Outside summer, all heat within the band may have been stored on purpose.
        var summer = meanOutdoorC > HeatingCurve.HeatingLimitC && unheatedHours >= DayHours;
        var comfort = zone.Comfort;
        var aimC = summer ? Math.Max(comfort.HighC - SummerMarginK, comfort.LowC + SummerMarginK) : comfort.HighC;
        var tooWarmK = climate.RoomC - aimC;
        blindsDown = WantsBlindsDown(people, summer, tooWarmK, climate.SolarKw);
        WindowOpening = WantedOpening(people, tooWarmK, climate.RoomC - climate.OutdoorC);
        before = people;
    }

    private bool WantsBlindsDown(Whereabouts people, bool summer, double tooWarmK, double solarKw)
    {
        if (people == Whereabouts.Out && before != Whereabouts.Out)
        {
            // Those who leave a warm home in summer do not wait for the sun.
            return summer && tooWarmK > 0;
        }

        if (people != Whereabouts.Awake)
        {
            return blindsDown && summer;
        }

        var sunny = 1000 * solarKw > apertureM2 * (blindsDown ? DullWM2 : SunnyWM2);
        return sunny && tooWarmK > (blindsDown ? 0 : BlindsHysteresisK);
    }

    private double WantedOpening(Whereabouts people, double tooWarmK, double coolerOutsideK)
    {
        if (unheatedHours < ShutAfterHeatingHours || uncooledHours < ShutAfterCoolingHours)
        {
            return 0;
        }

        var staysOpen = WindowOpening > 0 && tooWarmK > 0 && coolerOutsideK > StayCoolerK;
        var opens = tooWarmK > WindowsHysteresisK && coolerOutsideK > OpenCoolerK;
        return people switch
        {
            Whereabouts.Awake when staysOpen || opens => 1,
            Whereabouts.Asleep when staysOpen => NightOpening,
            _ => 0,
        };
    }
}
