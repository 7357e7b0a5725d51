using System.Collections.Immutable;
using Hems.Forecast;
using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Model.Tariffs;
using Hems.Simulation.Plants;
using NodaTime;

namespace Hems.Simulation.Results;

/// <summary>Sums a plant's cycles into steps, and into the indicators of each day.</summary>
public sealed class Ledger(Site site, Conditions conditions, Duration cycle)
{
    private readonly double hours = cycle.TotalHours;
    private readonly int cyclesPerStep = (int)Math.Round(conditions.Step / cycle);
    private readonly int cyclesPerPeak = (int)Math.Ceiling(Duration.FromMinutes(15) / cycle);
    private readonly MonthlyCharges charges = new(site.Tariff, site.Location.TimeZone);
    private readonly ZoneLedger[] zones =
    [
        .. site.Zones.Select(zone => new ZoneLedger(zone, site.Control.Season != Season.Heating, cycle.TotalHours)),
    ];

    /// <summary>For each SG Ready state by its number, the cycles of this step that had it.</summary>
    private readonly int[] stateCycles = new int[(int)SgReady.Forced + 1];

    private readonly MatchingLedger matching = new(site, conditions.Exposure, cycle.TotalHours);
    private ImmutableList<Indicators> earlierDays = [];
    private Indicators sums = new() { Date = conditions.Start.InZone(site.Location.TimeZone).Date };
    private (int Hour, double PvKwh, double LoadKwh) netted;
    private (double Heating, double Cooling) spaceCost;
    private double charged;
    private Means means;
    private bool cooled;
    private int cycles;
    private double quarterKw;
    private double storedKwh;
    private (bool Running, int Since) compressor = (false, int.MinValue / 2);

    public Indicators Indicators =>
        Totals.OfDays(earlierDays.Add(sums with { })) with
        {
            Zones = ZoneShares(),
            MonthlyPeakImportKw = charges.MeanImportPeakKw,
        };

    /// <summary>They set the band by which comfort is judged.</summary>
    internal Wishes Wishes { get; set; } = Wishes.None;

    /// <returns>The step that this cycle completes, if it does.</returns>
    public TraceStep? Add(in PlantCycle flows, Command command, IReadOnlyList<GridSignal>? signals = null)
    {
        var now = conditions.Start + (cycle * cycles);
        if (cycles % cyclesPerStep == 0)
        {
            TurnTo(now.InZone(site.Location.TimeZone).LocalDateTime);
        }

        charges.Add(now, now + cycle, flows.MeterKw(site));
        AddObedience(flows, GridOrders.At(signals ?? [], now));
        stateCycles[(int)command.HeatPump.SgReady]++;
        means.Add(flows, flows.MeterKw(site), 1.0 / cyclesPerStep);
        AddComfort(flows, now + cycle);
        matching.Add(flows, cycles / cyclesPerStep, sums);
        AddSpaceCost(flows, cycles / cyclesPerStep);
        sums.CarKwh += flows.Loads.CarsKw * hours;
        sums.CarShortfallKwh += flows.Loads.ShortfallKwh;
        AddWear(flows.CompressorRunning);
        quarterKw += flows.GridKw / cyclesPerPeak;
        if (++cycles % cyclesPerPeak == 0)
        {
            sums.PeakImportKw = Math.Max(sums.PeakImportKw, quarterKw);
            sums.PeakExportKw = Math.Max(sums.PeakExportKw, -quarterKw);
            quarterKw = 0;
        }

        if (cycles % cyclesPerStep != 0)
        {
            return null;
        }

        var released = signals?.Any(signal => signal.Kind == SignalKind.Release && signal.Covers(now)) == true;
        var sgReady = (SgReady)Array.IndexOf(stateCycles, stateCycles.Max());
        Array.Clear(stateCycles);
        var step = new TraceStep(
            StepOf((cycles / cyclesPerStep) - 1, flows, released, sgReady),
            sgReady,
            means.Import,
            means.Export
        )
        {
            Charges = charges.Total - charged,
            DistrictPrice = site.DistrictHeat?.PricePerKwh ?? 0,
        };
        charged = charges.Total;
        AddEnergy(step, flows.Inverter);
        AddNetted(step.Step);
        means = default;
        return step;
    }

    /// <summary>A step belongs to the day and the hour in which it starts.</summary>
    private void TurnTo(LocalDateTime time)
    {
        netted = time.Hour == netted.Hour ? netted : (time.Hour, 0, 0);
        if (time.Date > sums.Date)
        {
            (earlierDays, sums) = (earlierDays.Add(sums), new Indicators { Date = time.Date });
        }
    }

    private Step StepOf(int i, in PlantCycle end, bool released, SgReady sgReady) =>
        new()
        {
            Time = conditions.Start + (conditions.Step * i),
            Minutes = site.Control.StepMinutes,
            OutdoorC = conditions.Exposure.OutdoorC[i],
            Zones = CloseZones(i, end.Zones),
            TankC = end.TankC,
            BufferC = end.BufferC,
            ColdStoreC = end.ColdStoreC,
            DewPointC = end.DewPointC,
            Socs = end.Inverter.Socs.With(Battery.FirstKey, end.Inverter.Soc),
            HeatKw = means.Heat,
            HotWaterKw = means.HotWater,
            HotWaterDrawKw = means.Draw,
            HeatPumpKw = means.HeatPump,
            AssetsKw = means.Second.SourcesKw.Plus(means.Batteries, 1).Plus(means.EachLoad, 1),
            LoadsKw = means.Loads,
            Connected = end.Loads.Connected,
            CollectorToTankKw = means.Second.CollectorToTankKw,
            CollectorToBufferKw = means.Second.CollectorToBufferKw,
            UpwardKw = means.Second.UpwardKw,
            HouseholdKw = conditions.HouseholdKw[i] - means.Unserved,
            UnservedKw = means.Unserved,
            PvKw = means.Pv,
            CurtailedKw = means.Curtailed,
            BatteryKw = means.Battery,
            ImportPrice = conditions.Prices.Import[i],
            ExportPrice = conditions.Prices.Export[i],
            PriceEstimated = conditions.Prices.Estimated[i],
            HeatPumpPrice = conditions.Prices.HeatPump?[i],
            SgReady = site.HasHeating ? sgReady : null,
            Surplus = released || conditions.Exposure.WindSurplus[i],
        };

    private ZoneStep[] CloseZones(int i, IReadOnlyList<ZoneCycle> end) =>
        [.. zones.Select((zone, z) => zone.Close(end[z], conditions.Exposure.GainKwOf(z)[i]))];

    private ZoneIndicators[] ZoneShares()
    {
        var (heatKwh, coolingKwh) = (zones.Sum(zone => zone.HeatKwh), zones.Sum(zone => zone.CoolingKwh));
        var heatPrice = heatKwh > 0 ? spaceCost.Heating / heatKwh : 0;
        var coolingPrice = coolingKwh > 0 ? spaceCost.Cooling / coolingKwh : 0;
        return [.. zones.Select(zone => zone.Indicators(heatPrice, coolingPrice))];
    }

    /// <summary>The rooms' electricity is the last load: imported as far as anything is, else not exported.</summary>
    private void AddSpaceCost(in PlantCycle flows, int i)
    {
        var electricKw = flows.Cools ? flows.CoolingElectricKw : flows.HeatPumpKw - flows.HotWaterElectricKw;
        var importKw = site.Tariff.HeatPump is null ? Math.Clamp(flows.GridKw, 0, Math.Max(0, electricKw)) : electricKw;
        var perHour =
            (importKw * (conditions.Prices.HeatPump ?? conditions.Prices.Import)[i])
            + ((electricKw - importKw) * (site.Grid.IsIsland ? 0 : conditions.Prices.Export[i]))
            + site.BoughtPerHour(flows.Second.SourcesKw);
        (flows.Cools ? ref spaceCost.Cooling : ref spaceCost.Heating) += perHour * hours;
        sums.CoolingElectricKwh += flows.CoolingElectricKw * hours;
        sums.CoolingImportKwh += flows.Cools ? importKw * hours : 0;
    }

    private void AddObedience(in PlantCycle flows, GridOrders orders)
    {
        var steeredKw = flows.HeatPumpKw + flows.Loads.CarsKw + Math.Max(0, flows.Inverter.BatteryKw);
        var controllableKw = Section14a.DrawKw(steeredKw, flows.GridKw);
        var blockedKw = orders.BlockedUntil is not null && flows.CompressorRunning ? flows.HeatPumpKw : 0;
        var importKw = Math.Max(controllableKw - orders.ControllableKw ?? 0, flows.GridKw - orders.SiteKw ?? 0);
        sums.SignalExcessKwh += Math.Max(Math.Max(blockedKw, importKw), -flows.GridKw - orders.ExportKw ?? 0) * hours;
    }

    private void AddComfort(in PlantCycle flows, Instant end)
    {
        var (zoneHours, meanC) = (hours / zones.Length, 0.0);
        for (var z = 0; z < zones.Length; z++)
        {
            var (roomC, comfort) = (flows.Zones[z].RoomC, Wishes.ComfortAt(site.Zones[z], end, site.Location.TimeZone));
            var (coldK, warmK) = zones[z].Add(flows.Zones[z], comfort, flows.Cools, 1.0 / cyclesPerStep);
            sums.ColdKh += coldK * zoneHours;
            sums.WarmKh += warmK * zoneHours;
            sums.ColdCost += comfort.ColdCost * coldK * coldK * hours;
            sums.WarmCost += comfort.WarmCost * warmK * warmK * hours;
            sums.OverheatingHours += roomC > site.Indicators.OverheatingC ? zoneHours : 0;
            sums.RoomMinC = Math.Min(sums.RoomMinC, roomC);
            sums.RoomMaxC = Math.Max(sums.RoomMaxC, roomC);
            meanC += roomC / zones.Length;
        }

        sums.Hours += hours;
        sums.RoomMeanC += (meanC - sums.RoomMeanC) * hours / sums.Hours;
        sums.BelowDewPointKh += flows.BelowDewPointK * hours;
        sums.SeasonChanges += cycles > 0 && flows.Cools != cooled ? 1 : 0;
        cooled = flows.Cools;
        sums.HotWaterDemandKwh += (flows.DrawKw + flows.ShortfallKw) * hours;
        sums.HotWaterShortfallKwh += flows.ShortfallKw * hours;
    }

    private void AddWear(bool running)
    {
        if (running == compressor.Running)
        {
            return;
        }

        var least = running ? site.HeatPump.MinimumRest : site.HeatPump.MinimumRun;
        sums.ShortCycles +=
            site.HeatPump.MinLoad > 0 && (cycles - compressor.Since) * hours < least.TotalHours - 1e-9 ? 1 : 0;
        sums.CompressorStarts += running ? 1 : 0;
        compressor = (running, cycles);
    }

    private void AddEnergy(TraceStep trace, in InverterCycle end)
    {
        var (step, h) = (trace.Step, trace.Step.Hours);
        sums.HeatKwh += (step.HeatKw + means.Cooling) * h;
        sums.CoolingKwh += means.Cooling * h;
        sums.SourcesKwh = sums.SourcesKwh.Plus(means.Second.SourcesKw, h);
        sums.CollectorKwh += (step.CollectorToTankKw + step.CollectorToBufferKw) * h;
        sums.UnservedKwh += step.UnservedKw * h;
        sums.HotWaterKwh += step.HotWaterKw * h;
        sums.SolarGainKwh += step.Zones.Sum(zone => zone.SolarGainKw) * h;
        sums.HeatPumpKwh += step.HeatPumpKw * h;
        sums.HouseholdKwh += step.HouseholdKw * h;
        sums.LoadsKwh += step.LoadsKw * h;
        sums.PvKwh += step.PvKw * h;
        sums.CurtailedKwh += step.CurtailedKw * h;
        sums.ImportKwh += trace.ImportKw * h;
        sums.ExportKwh += trace.ExportKw * h;
        sums.ImportOutsideSurplusKwh += step.Surplus ? 0 : trace.ImportKw * h;
        sums.Bill += trace.Bill;
        sums.PvAndBatterySaving += trace.PvAndBatterySaving;
        var gridG = trace.ImportKw * site.Grid.Co2At(step.Time, step.End, site.Location.TimeZone);
        sums.Co2Kg += (gridG + site.Sources.Sum(source => step.KwOf(source) * source.Co2GPerKwh)) * h / 1000;
        var nowKwh = end.StoredKwh(site, Inverter.StartSoc);
        sums.BatteryLossKwh += (step.BatteryKw * h) - (nowKwh - storedKwh);
        storedKwh = nowKwh;
    }

    private void AddNetted(Step step)
    {
        var beforeKwh = Math.Min(netted.PvKwh, netted.LoadKwh);
        netted.PvKwh += (step.PvKw + step.CurtailedKw) * step.Hours;
        netted.LoadKwh += (step.HouseholdKw + step.HeatPumpKw + step.LoadsKw + step.UnservedKw) * step.Hours;
        sums.NettedByHourKwh += Math.Min(netted.PvKwh, netted.LoadKwh) - beforeKwh;
    }

    private struct Means
    {
        public double Heat,
            HotWater,
            Draw,
            HeatPump,
            Pv,
            Curtailed,
            Battery,
            Import,
            Export,
            Cooling,
            Loads,
            Unserved;

        public SecondHeat Second;
        public AssetValues<double> Batteries;
        public AssetValues<double> EachLoad;

        public void Add(in PlantCycle flows, double meterKw, double weight)
        {
            Heat += flows.HeatKw * weight;
            Cooling -= flows.Cools ? flows.HeatKw * weight : 0;
            Unserved += flows.UnservedKw * weight;
            Second = Second.Plus(flows.Second, weight);
            HotWater += flows.HotWaterKw * weight;
            Draw += flows.DrawKw * weight;
            HeatPump += flows.HeatPumpKw * weight;
            Pv += flows.Inverter.PvKw * weight;
            Curtailed += flows.Inverter.CurtailedKw * weight;
            Battery += flows.Inverter.BatteryKw * weight;
            Batteries = Batteries.Plus(flows.Inverter.BatteriesKw, weight);
            Loads += flows.Loads.Kw * weight;
            EachLoad = EachLoad.Plus(flows.Loads.EachKw, weight);
            Import += (Math.Max(0, meterKw) + (flows.GridKw - meterKw)) * weight;
            Export += Math.Max(0, -meterKw) * weight;
        }
    }
}
