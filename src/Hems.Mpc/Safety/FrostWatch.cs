using Hems.Mpc.Dispatch;
using Hems.Mpc.Estimation;

namespace Hems.Mpc.Safety;

/// <summary>
/// Tells when frost takes nearly all that the compressor or the floor can give. A plan then has nothing left to shift,
/// could not make up for a pause, and would keep the backup heater off. One that knows the capacity makes no such pause.
/// </summary>
internal sealed class FrostWatch
{
    public const double FrostC = -2;

    // Shares of the capacity. Defrosting takes about a tenth of it.
    private const double BeginLoad = 0.75;
    private const double EndLoad = 0.65;

    /// <summary>A plan that reckons with the capacity is followed until a room is this far below its band.</summary>
    private const double LackK = 0.25;

    /// <summary>Too rare for the capacity to have been learnt there.</summary>
    private const double DeepFrostC = -10;

    /// <summary>The share of what the floor or the radiators give at their limit, from which the same holds.</summary>
    private const double EmitterLoad = 0.9;

    /// <summary>It ends only when the day, and not just the afternoon, has been milder.</summary>
    private const double MemoryHours = 8;

    /// <summary>The unit's own curve knows nothing of a band that residents have moved further than this.</summary>
    private const double MovedK = 1;

    private readonly ShownNeed need = new();
    private double load;

    public bool IsHard { get; private set; }

    public void Observe(double hours, Situation situation, Estimator estimator, ReadOnlySpan<RoomLevel> rooms)
    {
        var outdoorC = estimator.OutdoorC;
        need.Observe(hours, estimator.Heat, rooms);
        var nowLoad = outdoorC < FrostC ? Load(situation, outdoorC) : 0;
        load = Math.Max(nowLoad, double.Lerp(load, nowLoad, hours / (hours + MemoryHours)));
        var isMoved = rooms is [var only] && Math.Abs(only.LowC - only.UsualLowC) > MovedK;
        IsHard = !isMoved && load > (IsHard ? EndLoad : BeginLoad) && (IsHard || !PlanCopes(situation, outdoorC, rooms));
    }

    public void Forget()
    {
        need.Forget();
        load = 0;
        IsHard = false;
    }

    /// <summary>A backup heater may come on only under the unit's own control, so plans do not go on for one.</summary>
    private static bool PlanCopes(Situation situation, double outdoorC, ReadOnlySpan<RoomLevel> rooms) =>
        situation.Site is { LearnsCapacity: true, HeatPump.BackupHeaterKw: 0 }
        && outdoorC > DeepFrostC
        && rooms is [var room]
        && room.EstimateC > room.LowC - LackK;

    private double Load(Situation situation, double outdoorC)
    {
        var (site, zone, needKw) = (situation.Site, situation.Zone, situation.NeedKw(outdoorC));
        var sourcesKw =
            site.HeatPump.CapacityKw(outdoorC) + (site.DirectHeat?.PowerKw ?? 0) + (site.DistrictHeat?.PowerKw ?? 0);
        var waterKw = (site.HotWater?.DailyKwh ?? 0) / 24;
        var emitterKw = zone.SlabToRoomWPerK * (zone.SlabMaxC - zone.Comfort.LowC) / 1000;
        var allKw = Math.Max(needKw + waterKw, need.Kw);
        return Math.Max(allKw / sourcesKw, BeginLoad * needKw / Math.Max(emitterKw, 1e-3) / EmitterLoad);
    }
}
