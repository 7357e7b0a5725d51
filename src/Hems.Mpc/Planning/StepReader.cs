using Hems.Model.Planning;
using Hems.Solver;
using static Hems.Mpc.Planning.Problem;

namespace Hems.Mpc.Planning;

/// <summary>Reads a solution as the steps of a plan.</summary>
internal static class StepReader
{
    public static Step ReadStep(this Problem problem, in Solution solution, int k)
    {
        ref readonly var slot = ref problem.Slots[k];
        var (grid, battery, circuit, site) = (problem.Grid, problem.Battery, problem.Circuit, problem.Request.Site);
        var lackKw = Math.Max(0, grid.GridKw(solution, k));
        var curtailedKw = Tidy(Math.Max(0, grid.CurtailedKw(solution, k) - lackKw));
        var flowKw = Tidy(battery is null ? 0 : battery.ChargeKw(solution, k) - battery.DischargeKw(solution, k));

        // What an island lacks beyond the household's load is the standby draw of an inverter that has gone off.
        var unservedKw = problem.Island is null ? 0 : Math.Min(lackKw, slot.Outlook.HouseholdKw);
        var standbyKw = ((site.Battery?.StandbyW ?? 0) / 1000) - (problem.Island is null ? 0 : lackKw - unservedKw);
        var (heaterKw, directKw) = (problem.Heater.OutputKw(solution, k), problem.Direct.OutputKw(solution, k));
        var coldKw = problem.Passive.OutputKw(solution, k) + problem.Split.OutputKw(solution, k);
        var coolerKw = problem.Passive.ElectricKw(solution, k) + problem.Split.ElectricKw(solution, k);
        var (storeC, collected) = (problem.Store?.StoreC(solution, k), problem.Collector.Read(solution, k));
        return new Step
        {
            Time = slot.Start,
            Minutes = slot.Minutes,
            OutdoorC = slot.Outlook.OutdoorC,
            DewPointC = slot.Outlook.DewPointC,
            Zones = problem.Building.Read(problem, solution, k),
            TankC = problem.Tank?.TankC(solution, k),
            BufferC = circuit.Cools ? null : storeC,
            ColdStoreC = circuit.Cools ? storeC : null,
            Soc = battery is null ? null : Math.Max(0, battery.StoredKwh(solution, k) / site.Battery!.CapacityKwh),
            HeatKw = Tidy(circuit.Sign * (problem.HeatPump.HeatKw(solution, k) + coldKw)),
            HotWaterKw = Tidy(solution[problem.HeatPump.HotWater(k)]),
            HotWaterDrawKw = problem.Tank is null ? 0 : slot.Outlook.DrawKw,
            HeaterKw = heaterKw,
            DirectKw = directKw,
            DistrictKw = problem.District.OutputKw(solution, k),
            CollectorToTankKw = collected.ToTankKw,
            CollectorToBufferKw = collected.ToBufferKw,
            UpwardKw = problem.CombinedTank.UpwardKw(k),
            HeatPumpKw = Tidy(problem.HeatPump.ElectricKw(solution, k)) + heaterKw + directKw + coolerKw,
            CoolerKw = coolerKw,
            HouseholdKw = slot.Outlook.HouseholdKw - unservedKw,
            UnservedKw = unservedKw,
            PvKw = slot.Outlook.PvKw - curtailedKw,
            CurtailedKw = curtailedKw,
            BatteryKw = flowKw + standbyKw,
            ImportPrice = slot.Outlook.ImportPrice,
            ExportPrice = slot.Outlook.ExportPrice,
            HeatPumpPrice = slot.Outlook.HeatPumpPrice,
            PriceEstimated = slot.Outlook.PriceEstimated,
            Surplus = slot.Outlook.Surplus,
        };
    }
}
