using Hems.Drivers;
using Hems.Drivers.Profiles;
using Hems.Files;
using Hems.Model.Assets;
using Hems.Model.Costs;
using Hems.Model.Electricity;
using Hems.Model.Sites;

namespace Hems.Configuration;

internal static class BatteryKeys
{
    private const int MostBatteries = 8;
    private const string InWatts = "Is it in W?";

    public static List<Battery> Read(Section file, Money money)
    {
        var first = file.Child("battery", keys => One(keys, money));
        var names = new HashSet<string>();
        var named = file.Children("batteries", keys => Named(keys, money, names));
        List<Battery> all = [.. first is null ? [] : new[] { first }, .. named];
        file.Check(
            all.Count <= MostBatteries,
            "batteries",
            $"there are over {MostBatteries} batteries. Give those on one inverter as one."
        );
        file.Check(
            all.Count(battery => battery.HybridInverterKw is not null) <= 1,
            "batteries",
            "two batteries have hybrid_inverter_kw, and all PV is taken to be on one inverter. Keep it for the one with the most PV."
        );
        return all;
    }

    /// <summary>A file without devices is for plans, or for another program, so there any name will do.</summary>
    public static void CheckDevices(Section file, Site site, IReadOnlyList<DeviceSettings> devices)
    {
        var names = devices.Select(device => device.Name).ToList();
        foreach (var battery in site.Batteries.Where(battery => battery.Device is not null))
        {
            var (key, name) = (battery.Name == Battery.FirstKey ? "battery" : "batteries", battery.Device!);
            file.Check(
                site.Batteries.Count(other => other.Device == name) == 1,
                key,
                $"two batteries have the device {name}. Give those on one inverter as one."
            );
            if (names.Count > 0 && !names.Contains(name))
            {
                var hint = Typed.Hint(name, names, "Give the name of one of devices.");
                file.Check(false, key, $"there is no device {name}. {hint}");
            }

            var profile = devices.FirstOrDefault(device => device.Name == name)?.Profile;
            file.Check(
                profile?.Readings.ContainsKey("soc") != false || Abilities.TakesBatteryModes(profile),
                key,
                $"the device {name} has no battery. Name the battery's inverter."
            );
        }

        var shared = devices
            .Where(device =>
                device.Profile.Transport != Transport.HomeAssistant && device.Profile.Readings.ContainsKey("soc")
            )
            .GroupBy(device => (device.Place, device.Unit ?? device.Profile.Unit, device.Profile.Name))
            .FirstOrDefault(same =>
                same.Select(device => DeviceBinding.Of(site, device.Name).Battery?.Name)
                    .OfType<string>()
                    .Distinct()
                    .Count() > 1
            );
        file.Check(
            shared is null,
            "devices",
            $"{string.Join(" and ", shared?.Select(device => device.Name) ?? [])} have one profile, address and unit, and so are "
                + "one inverter. Give each battery's device its own."
        );
    }

    private static Battery Named(Section keys, Money money, HashSet<string> before)
    {
        var name = keys.Name("name") ?? keys.Missing("name", "", "garage");
        var isKept = name == Battery.FirstKey || SourceKinds.All.Any(kind => kind.Key == name);
        keys.Check(!isKept, "name", $"the name {name} is kept for other equipment. Rename that battery.");
        keys.Check(before.Add(name), "name", $"two batteries are named {name}. Rename one.");
        return One(keys, money) with { Name = name };
    }

    private static Battery One(Section battery, Money money)
    {
        var capacityKwh = battery.RequiredSize(
            "capacity_kwh",
            0.1,
            1000,
            8,
            "Is it in Wh? For no battery, leave the section out."
        );
        var read = new Battery
        {
            CapacityKwh = capacityKwh,
            MaxChargeKw = battery.Size("max_charge_kw", 0, 500, InWatts) ?? capacityKwh / 2,
            MaxDischargeKw = battery.Size("max_discharge_kw", 0, 500, InWatts) ?? capacityKwh / 2,
        };
        read = read with
        {
            MinSoc = battery.Share("min_soc") ?? read.MinSoc,
            MaxSoc = battery.Share("max_soc") ?? read.MaxSoc,
            ChargeEfficiency = battery.Share("charge_efficiency", 0.5) ?? read.ChargeEfficiency,
            DischargeEfficiency = battery.Share("discharge_efficiency", 0.5) ?? read.DischargeEfficiency,
            StandbyW = battery.Size("standby_w", 0, 1000) ?? read.StandbyW,
            SelfDischargePerDay = battery.Share("self_discharge_per_day", 0, 0.2) ?? 0,
            ReserveSoc = battery.Share("reserve_soc") ?? read.ReserveSoc,
            WearPerKwh = battery.Amount(money, "wear_per_kwh", 0, 10) ?? money.FromEuros(read.WearPerKwh),
            GridCharging = battery.Flag("grid_charging") ?? read.GridCharging,
            GridExport = battery.Flag("grid_export") ?? read.GridExport,
            HybridInverterKw = battery.Size("hybrid_inverter_kw", 0.3, 500, InWatts),
            Device = battery.Name("device"),
        };
        battery.Check(
            read.MinSoc < read.MaxSoc,
            "min_soc",
            "min_soc is not below max_soc. Lower it, or raise max_soc."
        );
        return read;
    }
}
