namespace Hems.Mpc.Safety;

/// <summary>One zone as the safety rule sees it. All are temperatures of the room.</summary>
/// <param name="NowC">The latest reading, or the estimate without one, less what it may overstate.</param>
/// <param name="SmoothC">The same without the sensor's noise.</param>
/// <param name="EstimateC">The filter's, which passes over airing.</param>
/// <param name="LowC">The lower edge of the band that the residents wish now.</param>
/// <param name="UsualLowC">That of the site file, for which the unit's own curve should be set.</param>
/// <param name="FloorC">See <c>control.protect_c</c>.</param>
/// <param name="WarmC">From here, a thermostat would shut the zone's valve.</param>
internal readonly record struct RoomLevel(
    double NowC,
    double SmoothC,
    double EstimateC,
    double LowC,
    double UsualLowC,
    double FloorC,
    double WarmC
);
