using Hems.Model.Control;
using Hems.Model.Sites;

namespace Hems.Simulation.Plants;

/// <summary>The collectors' own controller: the first store while it has room and gains anything, and then the other.</summary>
internal static class SolarStation
{
    /// <param name="tank">The water that the collectors would meet there, and the most heat that still fits.</param>
    public static (double ToTankKw, double ToBufferKw) Run(
        Site site,
        Command command,
        (double LightWM2, double OutdoorC) weather,
        (double C, double RoomKw)? tank,
        (double C, double RoomKw)? buffer
    )
    {
        double GainKw((double C, double RoomKw)? store) =>
            store is var (c, _) ? site.Collector?.GainKw(weather.LightWM2, c, weather.OutdoorC) ?? 0 : 0;

        var toBuffer = command.CollectorToBuffer == true;
        var (first, second) = toBuffer ? (buffer, tank) : (tank, buffer);
        var firstKw = Math.Clamp(first?.RoomKw ?? 0, 0, GainKw(first));
        var timeLeft = firstKw > 0 ? 1 - (firstKw / GainKw(first)) : 1;
        var secondKw = Math.Clamp(second?.RoomKw ?? 0, 0, timeLeft * GainKw(second));
        return toBuffer ? (secondKw, firstKw) : (firstKw, secondKw);
    }
}
