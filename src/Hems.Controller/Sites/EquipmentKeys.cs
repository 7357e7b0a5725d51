using Hems.Files;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using NodaTime;

namespace Hems.Controller.Sites;

internal static class EquipmentKeys
{
    private const string InWatts = "Is it in W?";

    public static HeatPump HeatPump(Section pump)
    {
        var read = new HeatPump { MaxHeatKw = pump.Required("max_heat_kw", 0.5, 300, 9, InWatts) };
        return read with
        {
            Control = pump.Word<HeatPumpControl>("control") ?? read.Control,
            Source = pump.Word<HeatSource>("source") ?? read.Source,
            Rated = pump.Child("rated", Rated) ?? read.Rated,
            ExtraLiftK = pump.Number("extra_lift_k", -10, 60) ?? 0,
            FlowLPerMin = pump.Number("flow_l_min", 1, 1000),
            ConstantCop = pump.Number("constant_cop", 1, 10),
            GroundC = pump.Number("ground_c", -10, 25) ?? read.GroundC,
            MinLoad = pump.Share("min_load") ?? read.MinLoad,
            ConnectionKw = pump.Number("connection_kw", 0.2, 500, InWatts),
            QuietLoad = pump.Share("quiet_load", 0.1) ?? read.QuietLoad,
            MinimumRun = Duration.FromMinutes(pump.Number("min_run_minutes", 0, 120) ?? read.MinimumRun.TotalMinutes),
            MinimumRest = Duration.FromMinutes(
                pump.Number("min_rest_minutes", 0, 120) ?? read.MinimumRest.TotalMinutes
            ),
            StartCost = pump.Number("start_cost", 0, 10) ?? read.StartCost,
        };
    }

    public static Battery Battery(Section battery)
    {
        var capacityKwh = battery.Required(
            "capacity_kwh",
            0.1,
            1000,
            8,
            "Is it in Wh? For no battery, leave the section out."
        );
        var read = new Battery
        {
            CapacityKwh = capacityKwh,
            MaxChargeKw = battery.Number("max_charge_kw", 0, 500, InWatts) ?? capacityKwh / 2,
            MaxDischargeKw = battery.Number("max_discharge_kw", 0, 500, InWatts) ?? capacityKwh / 2,
        };
        read = read with
        {
            MinSoc = battery.Share("min_soc") ?? read.MinSoc,
            MaxSoc = battery.Share("max_soc") ?? read.MaxSoc,
            ChargeEfficiency = battery.Share("charge_efficiency", 0.5) ?? read.ChargeEfficiency,
            DischargeEfficiency = battery.Share("discharge_efficiency", 0.5) ?? read.DischargeEfficiency,
            StandbyW = battery.Number("standby_w", 0, 1000) ?? read.StandbyW,
            SelfDischargePerDay = battery.Share("self_discharge_per_day", 0, 0.2) ?? 0,
            ReserveSoc = battery.Share("reserve_soc") ?? read.ReserveSoc,
            WearPerKwh = battery.Number("wear_per_kwh", 0, 10) ?? read.WearPerKwh,
            GridCharging = battery.Flag("grid_charging") ?? read.GridCharging,
            GridExport = battery.Flag("grid_export") ?? read.GridExport,
        };
        battery.Check(
            read.MinSoc < read.MaxSoc,
            "min_soc",
            "min_soc is not below max_soc. Lower it, or raise max_soc."
        );
        return read;
    }

    private static RatedPoint Rated(Section rated) =>
        new(
            rated.Required("cop", 1, 10, 3.5),
            rated.Required("source_c", -25, 20, 2),
            rated.Required("flow_c", 25, 75, 35)
        );
}
