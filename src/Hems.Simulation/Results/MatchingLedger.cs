using Hems.Forecast;
using Hems.Model.Assets;
using Hems.Model.Sites;
using Hems.Simulation.Plants;

namespace Hems.Simulation.Results;

/// <summary>
/// Follows the site's own energy through the battery and the heat pump. What a battery took from the grid is still
/// the grid's when it comes out, and heat is the site's own as far as its electricity was.
/// </summary>
internal sealed class MatchingLedger(Site site, Exposure exposure, double hours)
{
    private double storedKwh;
    private double ownShareStored;

    public void Add(in PlantCycle flows, int step, Indicators sums)
    {
        var (pvKw, batteryKw) = (flows.Inverter.PvKw, flows.Inverter.BatteryKw);
        var sharesPv = site.Tariff.HeatPump is null;
        var reachedKw = flows.HouseholdKw + flows.Loads.Kw + (sharesPv ? flows.HeatPumpKw : 0);
        var directKw = Math.Min(pvKw, reachedKw);
        var storedKw = Math.Clamp(batteryKw, 0, pvKw - directKw);
        var releasedKw = Math.Clamp(-batteryKw, 0, reachedKw - directKw);
        var soldFromStoreKw = Math.Max(0, -batteryKw) - releasedKw;
        var coveredKw = directKw + (ownShareStored * releasedKw);
        var electricity = new Matching(
            LoadKwh: flows.HouseholdKw + flows.HeatPumpKw + flows.Loads.Kw + flows.UnservedKw,
            CoveredKwh: coveredKw,
            MadeKwh: pvKw + flows.Inverter.CurtailedKw,
            KeptKwh: directKw + storedKw - (ownShareStored * soldFromStoreKw)
        );
        sums.Electricity = sums.Electricity.Plus(electricity, hours);
        Mix(batteryKw, storedKw, flows.Inverter);
        AddThermal(flows, step, ownShare: sharesPv && reachedKw > 0 ? coveredKw / reachedKw : 0, sums);
    }

    private void Mix(double chargeKw, double ownKw, in InverterCycle inverter)
    {
        if (chargeKw > 0)
        {
            ownShareStored = ((ownShareStored * storedKwh) + (ownKw * hours)) / (storedKwh + (chargeKw * hours));
        }

        storedKwh = Math.Max(0, inverter.StoredKwh(site, (_, battery) => battery.MinSoc));
    }

    /// <summary>Heat and cold cannot leave the site, so all that is made counts as load, losses too.</summary>
    private void AddThermal(in PlantCycle flows, int step, double ownShare, Indicators sums)
    {
        var coldKw = flows.Cools ? Math.Max(0, -flows.HeatKw) : 0;
        var madeKw = flows.HeatKw + coldKw + flows.HotWaterKw + flows.Second.SourcesKw.Electric();
        var sunKw = flows.Second.CollectorToTankKw + flows.Second.CollectorToBufferKw;

        // A defrost takes heat back, which no one has supplied.
        var ownKw = sunKw + (ownShare * Math.Max(0, madeKw));
        var loadKw = sunKw + Math.Max(0, madeKw) + flows.Second.SourcesKw.Bought();
        sums.Heat = sums.Heat.Plus(new Matching(loadKw, ownKw, ownKw + RefusedKw(flows, step, sunKw), ownKw), hours);
        var ownColdKw = ownShare * coldKw;
        sums.Cold = sums.Cold.Plus(new Matching(coldKw, ownColdKw, ownColdKw, ownColdKw), hours);
    }

    /// <summary>What the collectors would give even to the warmest store, beyond what they gave.</summary>
    private double RefusedKw(in PlantCycle flows, int step, double givenKw)
    {
        if (site.Collector is not { } collector)
        {
            return 0;
        }

        var storeC = Math.Max(flows.TankC ?? 0, flows.BufferC ?? 0);
        return Math.Max(0, collector.GainKw(exposure.CollectorWM2[step], storeC, exposure.OutdoorC[step]) - givenKw);
    }
}
