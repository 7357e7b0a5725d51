using Hems.Drivers.Outputs;
using Hems.Files;
using Hems.Model.Assets;
using Hems.Model.Electricity;
using Hems.Model.Loads;
using Hems.Model.Sites;

namespace Hems.Configuration;

/// <summary>The sections <c>cars</c> and <c>loads</c>.</summary>
internal static class LoadKeys
{
    private const int MostCars = 8;
    private const int MostAppliances = 16;
    private const string InWatts = "Is it in W?";

    public static Site AddTo(Site site, Section file)
    {
        HashSet<string> taken =
        [
            Battery.FirstKey,
            .. SourceKinds.All.Select(kind => kind.Key),
            .. site.Batteries.Select(battery => battery.Name),
            .. site.Zones.Select(zone => zone.Name),
            .. OutputSignals.Of(site, _ => false).Concat(PlantOutputs.Of(site)).Select(output => output.Signal.Name),
        ];
        var cars = file.Children("cars", keys => Car(keys, Name(keys, "car", taken)));
        var appliances = file.Children("loads", keys => Appliance(keys, Name(keys, "dishwasher", taken)));
        file.Check(cars.Count <= MostCars, "cars", $"there are over {MostCars} cars. List the others in other_loads.");
        file.Check(
            appliances.Count <= MostAppliances,
            "loads",
            $"there are over {MostAppliances} loads. Keep the largest."
        );
        return site with { Loads = [.. cars, .. appliances] };
    }

    private static string Name(Section keys, string example, HashSet<string> taken)
    {
        var name = keys.Name("name") ?? keys.Missing("name", "", example);
        keys.Check(taken.Add(name), "name", $"a zone, an output or other equipment is named {name}. Rename this one.");
        return name;
    }

    private static Car Car(Section keys, string name)
    {
        var usual = new Car(name);
        var maxKw = keys.Number("max_kw", 1.3, 44, InWatts) ?? usual.MaxKw;
        var leastKw = maxKw > Model.Loads.Car.MostOnOnePhaseKw ? usual.MinKw : Math.Min(maxKw, 1.4);
        var car = usual with
        {
            GivenLabel = keys.Label(),
            CapacityKwh = keys.Number("capacity_kwh", 1, 300, "Is it in Wh?") ?? usual.CapacityKwh,
            MaxKw = maxKw,
            MinKw = keys.Number("min_kw", 1.3, 44, "6 A are 1.4 kW on one phase, and 4.2 kW on three.") ?? leastKw,
            SafeAmps = keys.Number("safe_a", 6, 32, "A car takes nothing below 6 A.") ?? usual.SafeAmps,
            FromBattery = keys.Flag("from_battery") ?? usual.FromBattery,
            AnnualKwh = keys.Number("annual_kwh", 0, 20000) ?? usual.AnnualKwh,
            Device = keys.Name("device"),
        };
        keys.Check(car.MinKw <= car.MaxKw, "min_kw", "min_kw is above max_kw. Lower it, or raise max_kw.");
        keys.Check(
            car.SafeAmps <= car.AmpsAt(car.MaxKw),
            "safe_a",
            $"safe_a is above the {car.AmpsAt(car.MaxKw):0} A of max_kw. Lower it."
        );
        return car;
    }

    private static Appliance Appliance(Section keys, string name) =>
        new(
            name,
            keys.Required("power_kw", 0.02, 50, 1.1, InWatts),
            keys.Required("minutes", 5, 1440, 120, "Is it in hours?")
        )
        {
            GivenLabel = keys.Label(),
            IsInterruptible = keys.Flag("interruptible") ?? false,
        };
}
