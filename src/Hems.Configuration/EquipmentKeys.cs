using Hems.Files;
using Hems.Model.Electricity;

namespace Hems.Configuration;

internal static class EquipmentKeys
{
    private const string InWatts = "Is it in W?";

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
}
