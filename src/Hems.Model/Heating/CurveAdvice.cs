using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Model.Heating;

internal enum CurveVerdict
{
    Watching,
    WellSet,
    TooHigh,
    TooLow,
}

/// <summary>How a unit's own curve suits its house, on a day without sun at the usual outdoor temperature.</summary>
internal sealed record CurveAdvice(OwnBehaviour Unit, CurveVerdict Verdict)
{
    public const int SavingDays = 30;

    /// <summary>A week of heating or more, in which the house is learnt as well.</summary>
    public const double LeastHours = 120;

    /// <summary>A room's sensor and the learnt house are each good to a few tenths of a kelvin.</summary>
    private const double DeadBandK = 0.5;

    /// <summary>A unit's own margin between its buffer and the rooms' flow may be this far off.</summary>
    private const double BufferPlayK = 2;

    private const double OutdoorC = OwnCurve.UsualOutdoorC;

    /// <summary>Where the unit starts and stops heating the tank. Null until that has been seen.</summary>
    public (double StartC, double StopC)? TankBand { get; init; }

    /// <summary>The room temperature for which the unit's flow is enough when it is left alone.</summary>
    public double? HeldC { get; init; }

    /// <summary>The bottom of the comfort band, in the zone that needs the hottest flow.</summary>
    public double? WantedC { get; init; }

    /// <summary>To be added to the whole curve. Null unless that is too high or too low.</summary>
    public double? FlowChangeK { get; init; }

    /// <summary>The same change, for a unit that is set by a room temperature.</summary>
    public double? RoomChangeK => FlowChangeK is null ? null : WantedC - HeldC;

    /// <summary>Electricity in <see cref="SavingDays"/> such days. Null where no saving can be backed.</summary>
    public double? SavingKwh { get; init; }

    /// <summary>What that electricity costs. Null while its price is unknown.</summary>
    public double? Saving { get; init; }

    /// <param name="site">With the figures that have been learnt.</param>
    /// <param name="importPrice">The mean for a kWh.</param>
    public static CurveAdvice Of(Site site, OwnBehaviour unit, Wishes wishes, double? importPrice)
    {
        var hasSeenTank = site.HotWater is { } tank && unit.TankC != tank.StartC;
        var advice = new CurveAdvice(unit, CurveVerdict.Watching)
        {
            TankBand = hasSeenTank ? (unit.TankC - unit.HysteresisK, unit.TankC) : null,
        };
        if (unit.WatchedHours < LeastHours)
        {
            return advice;
        }

        var circuit = Circuit.Of(site, cools: false);
        var (zone, wantedC) = site
            .Zones.Select(each => (Zone: each, WantedC: WantedIn(each, wishes)))
            .MaxBy(each => NeededC(circuit, each.Zone, each.WantedC));
        var neededC = NeededC(circuit, zone, wantedC);
        var excessK = unit.Curve.AimC(OutdoorC, zone.Comfort.SetpointC - wantedC, UnitOrder.None) - neededC;

        // A warmer room needs more flow, and the unit's room influence gives it less.
        var flowPerRoomK = NeededC(circuit, zone, wantedC + 1) - neededC + unit.Curve.RoomInfluence;
        advice = advice with { HeldC = wantedC + (excessK / flowPerRoomK), WantedC = wantedC };
        if (Math.Abs(excessK) <= (DeadBandK * flowPerRoomK) + (site.Buffer is null ? 0 : BufferPlayK))
        {
            return advice with { Verdict = CurveVerdict.WellSet };
        }

        if (excessK < 0)
        {
            return advice with { Verdict = CurveVerdict.TooLow, FlowChangeK = -excessK };
        }

        // A mixing valve or the zones' valves may keep the rooms from overheating, so only the COP counts there.
        var leftK = excessK - LoweredK(site);
        var warmerC = wantedC + (leftK / flowPerRoomK);
        var roomC = site is { Buffer: null, Zones.Count: 1 } ? warmerC : wantedC;
        var savedKw =
            ElectricKw(circuit, roomC, NeededC(circuit, zone, warmerC)) - ElectricKw(circuit, wantedC, neededC);
        double? kwh = leftK > 0 && savedKw > 0 ? savedKw * SavingDays * NodaConstants.HoursPerDay : null;
        var paysImport = site.Tariff.HeatPump is null && !site.Grid.IsIsland && importPrice > 0;
        return advice with
        {
            Verdict = CurveVerdict.TooHigh,
            FlowChangeK = -excessK,
            SavingKwh = kwh,
            Saving = paysImport ? kwh * importPrice : null,
        };
    }

    /// <summary>The curve must serve the warmest time of a schedule. Holidays do not count.</summary>
    private static double WantedIn(Zone zone, Wishes wishes)
    {
        var belowK = wishes.BandOf(zone).BelowK;
        return wishes.Schedules.TryGetValue(zone.Name, out var schedule)
            ? schedule.Points.Max(point => zone.Comfort.Allowed(point.SetpointC) - (point.BelowK ?? belowK))
            : zone.Comfort.Allowed(wishes.SetpointsC.GetValueOrDefault(zone.Name, zone.Comfort.SetpointC)) - belowK;
    }

    /// <summary>What plans take off the curve by themselves.</summary>
    private static double LoweredK(Site site) =>
        site.HeatPump is { Control: HeatPumpControl.Offset, OnlyRaises: false, HeatsByItself: false }
        && !site.Control.ObserveOnly
            ? site.HeatPump.RaiseK
            : 0;

    private static double HeatKw(Zone zone, double roomC) =>
        ((zone.LossWPerK * (roomC - OutdoorC)) - zone.InternalGainW) / 1000;

    /// <summary>The unit's flow that holds this zone at a temperature.</summary>
    private static double NeededC(Circuit circuit, Zone zone, double roomC)
    {
        double LiftK(Zone each) => HeatKw(each, roomC) * (circuit.KPerKw(each) + (1000 / each.SlabToRoomWPerK));
        var flowC = OwnCurve.NeededC(circuit, roomC, OutdoorC) + LiftK(zone) - LiftK(circuit.Whole);
        return circuit.Store is null ? flowC : flowC + WaterStore.ApproachK;
    }

    /// <summary>Below its least load, the unit runs for a part of the time.</summary>
    private static double ElectricKw(Circuit circuit, double roomC, double flowC)
    {
        var kw = HeatKw(circuit.Whole, roomC);
        var runningKw = Math.Max(kw, circuit.LeastKw);
        return kw > 0 ? kw / runningKw * circuit.ElectricKw(runningKw, OutdoorC, flowC) : 0;
    }
}
