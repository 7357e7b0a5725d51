using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Storage.History;

/// <summary>The means of one row of the history.</summary>
internal readonly record struct MeasuredHeating(double OutdoorC, double RoomC, double SetpointC, double RoomsKw);

/// <summary>The electricity that the heat pump would have taken, left to its heating curve and its thermostat.</summary>
internal sealed class CurveHeating(Site site)
{
    /// <summary>Short enough for a unit's starts and stops, which decide how much of the sun it uses.</summary>
    private const double StepHours = 1.0 / 20;

    /// <summary>Standby and efficiency are each taken from about this much of their own time.</summary>
    private const double MemoryHours = 24;

    /// <summary>Less heat is a meter's noise.</summary>
    private const double NoHeatKw = 0.05;

    /// <summary>Of the rated heat. A run that is this far from the curve's power counts half.</summary>
    private const double LikeShare = 0.1;

    private readonly CurveRooms rooms = new(site);
    private readonly CurveTank? tank = site.HotWater is { } water ? new(water, OwnBehaviour.Expected(site)) : null;

    // The measured electricity of each duty, over the data sheet's.
    private readonly RecentMean forRooms = new(1, MemoryHours);
    private readonly RecentMean forWater = new(1, MemoryHours);
    private readonly RecentMean curveKw = new(site.HeatPump.MinHeatKw, MemoryHours);
    private double standbyKw = site.HeatPump.StandbyKw;

    private double UsualWaterC => site.HotWater?.StartC ?? 0;

    /// <param name="row">With the outdoor and room temperatures, and the heat pump's electricity and heat.</param>
    public double Kwh(HistoryRow row)
    {
        var hours = row.Minutes / 60;
        double Kw(Figure figure) => row[figure] / hours ?? 0;
        var real = new MeasuredHeating(
            row[Figure.OutdoorC]!.Value,
            row[Figure.RoomC]!.Value,
            row[Figure.SetpointC]!.Value,
            Kw(Figure.HeatKwh)
        );
        var (waterKw, tankC) = (Kw(Figure.HotWaterKwh), row[Figure.TankC]);
        Calibrate(real, waterKw, tankC, Kw(Figure.HeatPumpKwh), hours);

        var count = Math.Ceiling((hours / StepHours) - 1e-6);
        var kwh = standbyKw * hours;
        for (var (i, step) = (0, hours / count); i < count; i++)
        {
            // Without the tank's reading, hot water stays where it was.
            var (tankKw, ownC) =
                tank is not null && tankC is { } realC ? tank.Advance(realC, waterKw, step) : (waterKw, UsualWaterC);
            var (roomsKw, flowC) = rooms.Advance(real, isFree: tankKw <= 0 || tankC is null, step);
            curveKw.Add(roomsKw, roomsKw, step);
            kwh += forRooms.Value * RatedKw(roomsKw, real.OutdoorC, flowC) * step;
            kwh += forWater.Value * RatedKw(tankKw, real.OutdoorC, ownC + HotWaterTank.ApproachK) * step;
        }

        return kwh;
    }

    /// <summary>The data sheet tells only how efficiency changes with the temperatures. Its level is measured.</summary>
    private void Calibrate(in MeasuredHeating real, double waterKw, double? tankC, double electricKw, double hours)
    {
        if (Math.Abs(real.RoomsKw) + waterKw < NoHeatKw)
        {
            standbyKw = double.Lerp(standbyKw, electricKw, hours / MemoryHours);
            return;
        }

        var roomsKw = RatedKw(real.RoomsKw, real.OutdoorC, rooms.RealFlowC(real.RoomsKw));
        var tankKw = RatedKw(waterKw, real.OutdoorC, (tankC ?? UsualWaterC) + HotWaterTank.ApproachK);
        if ((forRooms.Value * roomsKw) + (forWater.Value * tankKw) is > 0 and var expectedKw)
        {
            var error = Math.Max(NoHeatKw, electricKw - standbyKw) / expectedKw;
            forRooms.Add(forRooms.Value * error, roomsKw * Likeness(real.RoomsKw), hours);
            forWater.Add(forWater.Value * error, tankKw, hours);
        }
    }

    /// <summary>
    /// Hems runs in short, strong bursts, whose flow is the least well known. So a run says the more about the curve's
    /// efficiency, the nearer it is to the curve's power.
    /// </summary>
    private double Likeness(double realKw) =>
        1 / (1 + Math.Pow((realKw - curveKw.Value) / (LikeShare * site.HeatPump.MaxHeatKw), 2));

    private double RatedKw(double heatKw, double outdoorC, double flowC)
    {
        var pump = site.HeatPump;
        var running = Math.Min(1, heatKw / Math.Max(NoHeatKw, pump.MinHeatKw));
        return heatKw > 0 ? (running * pump.RunningKw) + (heatKw * pump.InputPerKw(outdoorC, flowC)) : 0;
    }
}
