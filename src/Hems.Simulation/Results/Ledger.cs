using Hems.Forecast;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Model.Tariffs;
using Hems.Simulation.Plants;
using NodaTime;

namespace Hems.Simulation.Results;

/// <summary>Sums a plant's cycles into steps and indicators.</summary>
public sealed class Ledger(Site site, Conditions conditions, Duration cycle)
{
    private readonly Indicators sums = new();
    private readonly double hours = cycle.TotalHours;
    private readonly int cyclesPerStep = (int)Math.Round(conditions.Step / cycle);
    private readonly int cyclesPerPeak = (int)Math.Ceiling(Duration.FromMinutes(15) / cycle);
    private readonly MonthlyCharges charges = new(site.Tariff, site.Location.TimeZone);
    private double charged;
    private Means means;
    private SgReady sgReady;
    private int cycles;
    private double quarterKw;
    private double batteryKwh;
    private double storedKwh;
    private (bool Running, int Since) compressor = (false, int.MinValue / 2);

    public Indicators Indicators =>
        sums with
        {
            RoomMeanC = sums.RoomMeanC / cycles,
            BatteryLossKwh = batteryKwh - storedKwh,
            MonthlyPeakImportKw = charges.MeanImportPeakKw,
            Co2Kg = sums.ImportKwh * site.Grid.Co2GPerKwh / 1000,
        };

    /// <returns>The step that this cycle completes, if it does.</returns>
    public TraceStep? Add(in PlantCycle flows, Command command, IReadOnlyList<GridSignal>? signals = null)
    {
        var now = conditions.Start + (cycle * cycles);
        charges.Add(now, now + cycle, flows.MeterKw(site));
        AddObedience(flows, GridOrders.At(signals ?? [], now));
        sgReady = cycles % cyclesPerStep == 0 ? command.HeatPump.SgReady : sgReady;
        means.Add(flows, flows.MeterKw(site), 1.0 / cyclesPerStep);
        AddComfort(flows);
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
        var step = new TraceStep(
            StepOf((cycles / cyclesPerStep) - 1, flows, released),
            sgReady,
            means.Import,
            means.Export
        )
        {
            Charges = charges.Total - charged,
        };
        charged = charges.Total;
        AddEnergy(step);
        means = default;
        return step;
    }

    private Step StepOf(int i, in PlantCycle end, bool released) =>
        new()
        {
            Time = conditions.Start + (conditions.Step * i),
            Minutes = site.Control.StepMinutes,
            OutdoorC = conditions.Exposure.OutdoorC[i],
            Zones =
            [
                new ZoneStep(end.RoomC, end.SlabC, means.Heat, conditions.Exposure.SolarGainKw[i])
                {
                    LowC = site.Zones[0].Comfort.LowC,
                    HighC = site.Zones[0].Comfort.HighC,
                },
            ],
            TankC = end.TankC,
            Soc = end.Inverter.Soc,
            HeatKw = means.Heat,
            HotWaterKw = means.HotWater,
            HotWaterDrawKw = means.Draw,
            HeatPumpKw = means.HeatPump,
            HouseholdKw = conditions.HouseholdKw[i],
            PvKw = means.Pv,
            CurtailedKw = means.Curtailed,
            BatteryKw = means.Battery,
            ImportPrice = conditions.Prices.Import[i],
            ExportPrice = conditions.Prices.Export[i],
            PriceEstimated = conditions.Prices.Estimated[i],
            HeatPumpPrice = conditions.Prices.HeatPump?[i],
            Surplus = released || conditions.Exposure.WindSurplus[i],
        };

    private void AddObedience(in PlantCycle flows, GridOrders orders)
    {
        var controllableKw = Section14a.DrawKw(flows.HeatPumpKw + Math.Max(0, flows.Inverter.BatteryKw), flows.GridKw);
        var blockedKw = orders.BlockedUntil is not null && flows.CompressorRunning ? flows.HeatPumpKw : 0;
        var importKw = Math.Max(controllableKw - orders.ControllableKw ?? 0, flows.GridKw - orders.SiteKw ?? 0);
        sums.SignalExcessKwh += Math.Max(Math.Max(blockedKw, importKw), -flows.GridKw - orders.ExportKw ?? 0) * hours;
    }

    private void AddComfort(in PlantCycle flows)
    {
        var comfort = site.Zones[0].Comfort;
        sums.ColdKh += Math.Max(0, comfort.LowC - flows.RoomC) * hours;
        sums.WarmKh += Math.Max(0, flows.RoomC - comfort.HighC) * hours;
        sums.RoomMinC = Math.Min(sums.RoomMinC, flows.RoomC);
        sums.RoomMaxC = Math.Max(sums.RoomMaxC, flows.RoomC);
        sums.RoomMeanC += flows.RoomC;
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

    private void AddEnergy(TraceStep trace)
    {
        var (step, h) = (trace.Step, trace.Step.Hours);
        sums.HeatKwh += step.HeatKw * h;
        sums.HotWaterKwh += step.HotWaterKw * h;
        sums.SolarGainKwh += step.Zones[0].SolarGainKw * h;
        sums.HeatPumpKwh += step.HeatPumpKw * h;
        sums.HouseholdKwh += step.HouseholdKw * h;
        sums.PvKwh += step.PvKw * h;
        sums.CurtailedKwh += step.CurtailedKw * h;
        sums.ImportKwh += trace.ImportKw * h;
        sums.ExportKwh += trace.ExportKw * h;
        sums.ImportOutsideSurplusKwh += step.Surplus ? 0 : trace.ImportKw * h;
        sums.Bill += trace.Bill;
        batteryKwh += step.BatteryKw * h;
        storedKwh = (step.Soc - site.Battery?.MinSoc) * site.Battery?.CapacityKwh ?? 0;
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
            Export;

        public void Add(in PlantCycle flows, double meterKw, double weight)
        {
            Heat += flows.HeatKw * weight;
            HotWater += flows.HotWaterKw * weight;
            Draw += flows.DrawKw * weight;
            HeatPump += flows.HeatPumpKw * weight;
            Pv += flows.Inverter.PvKw * weight;
            Curtailed += flows.Inverter.CurtailedKw * weight;
            Battery += flows.Inverter.BatteryKw * weight;
            Import += (Math.Max(0, meterKw) + (flows.GridKw - meterKw)) * weight;
            Export += Math.Max(0, -meterKw) * weight;
        }
    }
}
