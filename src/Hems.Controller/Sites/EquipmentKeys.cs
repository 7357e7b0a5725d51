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

    public static HotWaterTank Tank(Section tank)
    {
        var read = new HotWaterTank { VolumeL = tank.Required("volume_l", 30, 20_000, 300, "Is it in m³?") };
        var days = tank.Whole("disinfect_every_days", 0, 60) ?? read.DisinfectEveryDays;
        read = read with
        {
            MinC = tank.Number("min_c", 20, 70) ?? read.MinC,
            MaxC = tank.Number("max_c", 25, 90) ?? read.MaxC,
            LossWPerK = tank.Number("loss_w_k", 0, 100) ?? read.LossWPerK,
            AmbientC = tank.Number("ambient_c", 0, 35) ?? read.AmbientC,
            DailyKwh = tank.Number("daily_kwh", 0, 1000) ?? read.DailyKwh,
            DisinfectEveryDays = days == 0 ? null : days,
        };
        tank.Check(
            read.MinC < read.MaxC,
            "min_c",
            $"min_c ({read.MinC}) is not below max_c ({read.MaxC}). Lower it, or raise max_c."
        );
        return read;
    }

    public static PvArray Pv(Section pv)
    {
        var read = new PvArray { PeakKw = pv.Required("peak_kw", 0, 500, 7, InWatts) };
        return read with
        {
            TiltDeg = pv.Number("tilt_deg", 0, 90) ?? read.TiltDeg,
            AzimuthDeg = pv.Number("azimuth_deg", 0, 360, "It runs clockwise from north, so south is 180.")
                ?? read.AzimuthDeg,
            Losses = pv.Share("losses") ?? read.Losses,
            TemperatureCoefficientPerK = pv.Share("temperature_coefficient_per_k", -0.01, 0)
                ?? read.TemperatureCoefficientPerK,
            InverterEfficiency = pv.Share("inverter_efficiency", 0.5) ?? read.InverterEfficiency,
            InverterKw = pv.Number("inverter_kw", 0, 500, InWatts),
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
