using Hems.Mpc.Estimation;

namespace Hems.Mpc.Safety;

/// <summary>
/// Heat that has neither warmed the rooms nor kept them in their band was needed, whatever the model makes of the
/// house. A site file that understates the loss would otherwise hide for days that the unit is at its limit.
/// </summary>
internal sealed class ShownNeed
{
    /// <summary>Longer than a run for the tank, or one in a cheap hour.</summary>
    private const double MemoryHours = 4;

    /// <summary>Rooms this far above their recent mean are warming up, and have stored a part of the heat.</summary>
    private const double RiseK = 0.1;

    private double meanHeatKw;
    private double? meanRoomC;

    /// <summary>For rooms and tank together. Zero while the rooms show nothing.</summary>
    public double Kw { get; private set; }

    public void Observe(double hours, HeatSplit heat, ReadOnlySpan<RoomLevel> rooms)
    {
        var (roomC, isCool) = (0.0, false);
        foreach (var room in rooms)
        {
            roomC += room.SmoothC / rooms.Length;
            isCool |= room.SmoothC < Math.Min(room.LowC, room.UsualLowC) && room.EstimateC < room.LowC;
        }

        var weight = hours / (hours + MemoryHours);
        meanHeatKw = double.Lerp(meanHeatKw, heat.Measured ? heat.HeatKw + heat.HotWaterKw : 0, weight);
        meanRoomC = double.Lerp(meanRoomC ?? roomC, roomC, weight);
        Kw = isCool && roomC < meanRoomC + RiseK ? meanHeatKw : 0;
    }

    public void Forget()
    {
        Kw = meanHeatKw = 0;
        meanRoomC = null;
    }
}
