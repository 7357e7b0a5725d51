using Hems.Model;
using Hems.Model.Buildings;

namespace Hems.Mpc.Safety;

/// <summary>
/// Finds a reading that is warmer than heat and weather can have made the room, as from a sensor in the sun or one
/// that drifts fast. A generous model gives the warmest room that is plausible. It follows the reading down, never up.
/// </summary>
/// <param name="generosity">From 0 to 1. With less, it finds more, and is wrong more often.</param>
internal sealed class RiseCheck(double generosity)
{
    // How much more than the model's figures the room may get.
    private const double MoreSun = 0.6;
    private const double MoreHeat = 0.15;

    /// <summary>For calm weather and busy residents, in kelvin of outdoor temperature.</summary>
    private const double MoreGainK = 4;

    /// <summary>The air runs ahead of the room's mass, by what a gain would add to that in this time.</summary>
    private const double AirLeadHours = 2;
    private const double ToleranceK = 0.3;

    /// <summary>A reading that passes even the generous model is further off than by what it passes it.</summary>
    private const double ExcessFactor = 2;

    /// <summary>Slow enough that airing does not pull the model down.</summary>
    private const double FollowHours = 1.5;

    // A sun that covers this share of the loss keeps the room warm whatever it reads, and may lift its air far above
    // its mass. The air has settled some hours later.
    private const double SunnyShare = 0.6;
    private const double AfterSunHours = 3;

    private const double ConfirmHours = 1;
    private const double BalanceMemoryHours = 72;
    private const double SuspectSlowing = 6;

    /// <summary>The slab and the balance are unknown before this.</summary>
    private const double SettlingHours = 8;

    private ZoneTemperatures warmest;
    private double knownHours;
    private ZoneTemperatures last;
    private double airLeadK;
    private double sunlessHours = AfterSunHours;

    // Means of the heat balance. They are kept apart from the zone's figures, which learning may change.
    private double meanLiftK;
    private double meanInputKw;
    private Triple meanRiseKPerHour;

    public double OverstatedK { get; private set; }

    public void Restart() => knownHours = OverstatedK = 0;

    /// <summary>Other evidence has shown that the reading is right.</summary>
    public void Confirm(in RoomCycle cycle, double readingC)
    {
        var upK = cycle.Lag(0, Math.Max(0, readingC - warmest.RoomC), ConfirmHours);
        warmest = warmest.MovedTo(warmest.RoomC + upK);
    }

    /// <param name="unconfirmed">The reading could be checked in another way, and has not been for a while.</param>
    public void Observe(in RoomCycle cycle, double readingC, double stepK, bool unconfirmed)
    {
        var zone = cycle.Zone;
        Balance(cycle, readingC, unconfirmed || OverstatedK > 0);
        if (knownHours < SettlingHours)
        {
            warmest = last;
            return;
        }

        var lossKwPerK = zone.LossWPerK / 1000;
        var storedKw = meanRiseKPerHour.Dot(
            new(zone.AirCapacityKwhPerK, zone.SlabCapacityKwhPerK, zone.MassCapacityKwhPerK)
        );
        var unexplainedKw = (lossKwPerK * meanLiftK) + storedKw - meanInputKw;
        var generousKw = (MoreSun * cycle.SolarKw) + (MoreHeat * Math.Abs(cycle.ToSlabKw)) + (MoreGainK * lossKwPerK);
        warmest = cycle.Advance(warmest, unexplainedKw + (generosity * generousKw) + cycle.UnsureKw);
        FollowDown(cycle);

        var fastKw = cycle.SolarKw + (zone.Radiators is null ? 0 : Math.Max(0, cycle.ToSlabKw) / 2);
        airLeadK = cycle.Lag(airLeadK, AirLeadHours * fastKw / zone.RoomCapacityKwhPerK, 0.5);
        var excessK = ExcessFactor * Math.Max(0, readingC - warmest.RoomC - airLeadK - (stepK / 2) - ToleranceK);
        var isSunny = cycle.SolarKw > 0 && cycle.SolarKw > SunnyShare * lossKwPerK * (warmest.RoomC - cycle.OutdoorC);
        sunlessHours = isSunny ? 0 : sunlessHours + cycle.Hours;
        OverstatedK = sunlessHours < AfterSunHours ? Math.Min(OverstatedK, excessK) : excessK;
    }

    /// <summary>Learnt air can be far above its mass, so there each node follows what the readings make of it.</summary>
    private void FollowDown(in RoomCycle cycle)
    {
        var pace = cycle.Lag(0, 1, FollowHours / generosity);
        double Lowered(double nodeC, double byReadingsC) => nodeC - (pace * Math.Max(0, nodeC - byReadingsC));
        var roomC = Lowered(warmest.RoomC, last.RoomC);
        warmest = cycle.Zone.Detail is null
            ? warmest.MovedTo(roomC)
            : new(roomC, Lowered(warmest.SlabC, last.SlabC)) { MassK = Lowered(warmest.MassC, last.MassC) - roomC };
    }

    private void Balance(in RoomCycle cycle, double readingC, bool suspect)
    {
        // A slab that is taken to start cold errs towards more gain, which raises no doubt.
        var before = knownHours == 0 ? new ZoneTemperatures(readingC, readingC) : last;
        var moved = cycle.Advance(before, 0);
        last = new ZoneTemperatures(readingC, moved.SlabC)
        {
            MassK = cycle.Zone.Detail is null ? 0 : moved.MassC - readingC,
        };

        // A reading that is in doubt must not soon explain itself.
        var hours = suspect && knownHours > SettlingHours ? cycle.Hours / SuspectSlowing : cycle.Hours;
        knownHours = Math.Min(BalanceMemoryHours, knownHours + hours);
        var weight = hours / knownHours;
        meanLiftK = double.Lerp(meanLiftK, readingC - cycle.OutdoorC, weight);
        meanInputKw = double.Lerp(meanInputKw, cycle.SolarKw + cycle.ToAirKw + cycle.ToSlabKw, weight);
        var riseK = new Triple(last.RoomC - before.RoomC, last.SlabC - before.SlabC, last.MassC - before.MassC);
        meanRiseKPerHour = (meanRiseKPerHour * (1 - weight)) + (riseK * (weight / cycle.Hours));
    }
}
