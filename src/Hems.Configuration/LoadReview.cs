using System.Net;
using Hems.Drivers.Outputs;
using Hems.Drivers.Profiles;
using Hems.Model.Loads;

namespace Hems.Configuration;

/// <summary>What a site file leads one to expect of its cars and appliances, and its wiring cannot do.</summary>
internal static class LoadReview
{
    public static string? Problem(SiteFile file) =>
        file.Site.Cars.FirstOrDefault(car =>
            file.Live.Steers(car.PowerName) && file.Live.ChargerOf(car)?.Profile.SteersCar() == true
        )
            is { } twice
            ? $"{twice.Name} would be steered by its charger {twice.Device} and by the output {twice.PowerName}. Keep one."
            : null;

    public static IEnumerable<string> Warnings(SiteFile file)
    {
        var (site, live) = (file.Site, file.Live);
        if (!live.IsWired && live.Sensors.Count == 0)
        {
            return [];
        }

        var ofReadings = site.Cars.SelectMany(car => OfReadings(car, live)).Concat(OfDevices(live));
        return site.Control.ObserveOnly
            ? ofReadings
            : [.. site.Loads.SelectMany(load => OfCommands(load, live)), .. OfSafeCurrents(file), .. ofReadings];
    }

    private static IEnumerable<string> OfReadings(Car car, LiveSettings live)
    {
        bool IsRead(string name, string inProfile) =>
            live.Supplies(name) || live.ChargerOf(car)?.Profile.Readings.ContainsKey(inProfile) == true;
        var isMetered = IsRead(car.PowerName, ChargerProfiles.Power);
        if (!IsRead(car.ConnectedName!, ChargerProfiles.Connected))
        {
            yield return $"Nothing tells whether {car.Name} is plugged in, so it is taken to be "
                + $"{(isMetered ? "always there" : "away")}. Add {car.ConnectedName} to sensors.";
        }

        if (!isMetered)
        {
            yield return $"Nothing measures what {car.Name} takes, so its energy cannot be counted. Add "
                + $"{car.PowerName} to sensors.";
        }
    }

    private static IEnumerable<string> OfDevices(LiveSettings live)
    {
        foreach (var device in live.Devices.Where(device => device.Profile.IsCharger() && device.Car is null))
        {
            yield return $"No car has the charger {device.Name}, so it is left alone. Name it as the device of one of cars.";
        }

        if (live.Ocpp is not null && live.Devices.All(device => device.Ocpp is null))
        {
            yield return "No device is on OCPP, so its server is not started. Add {profile: ocpp, id: CP1} to devices.";
        }
        else if (live.Ocpp is { Password: null } open && !IPAddress.IsLoopback(open.Listen.Address))
        {
            yield return "Without ocpp.password, anyone on the network who knows a charger's id can pose as it.";
        }
    }

    private static IEnumerable<string> OfCommands(ILoad load, LiveSettings live)
    {
        var name = load is Car ? load.PowerName : load.Name;
        if (live.Outputs.FirstOrDefault(output => output.Name == name) is { } output)
        {
            if (!LetsGo(output))
            {
                yield return $"If Hems dies, {name} keeps its last value, unless the receiver has a time-out. "
                    + (load is Car ? "A paused car then stays empty." : "The appliance then stays on or off.");
            }
        }
        else if (load is not Car car)
        {
            yield return $"Nothing can switch {name}, so its runs never start. Add outputs: {{{name}: {{gpio: 17}}}}.";
        }
        else if (live.ChargerOf(car) is not { } charger || !charger.Profile.SteersCar())
        {
            yield return $"No charger can steer {car.Name}, so it charges by itself, outside every limit. Add its "
                + $"charger to devices and name that as its device, or add {name} to outputs.";
        }
        else
        {
            if (!charger.Profile.FallsBack())
            {
                yield return $"{charger.Name} has no failsafe. If Hems dies, it keeps its last current and does not "
                    + "go to safe_a.";
            }

            if (car.SwitchesPhases && !charger.Profile.SwitchesPhases() && charger.Withheld.Count == 0)
            {
                yield return $"{charger.Name} cannot switch phases, so {car.Name} gets {car.OnFixedPhases().MinKw} kW "
                    + "or more. Set min_kw to that.";
            }
        }
    }

    private static IEnumerable<string> OfSafeCurrents(SiteFile file)
    {
        var cars = file.Site.Cars.Where(new Abilities(file).IsSteered).ToList();
        var kw = cars.Sum(car => car.SafeAmps * car.PhasesAt(car.MaxKw) * Car.KwPerAmp);
        if (kw > file.Site.Grid.MaxImportKw)
        {
            yield return $"Without Hems, {string.Join(" and ", cars.Select(car => car.Name))} would take {kw:0.#} kW at "
                + $"safe_a, more than grid.max_import_kw. Check that limit, keep safe_a at 6, or let the "
                + "chargers share the connection by themselves.";
        }
    }

    /// <summary>A pin loses its power with the Pi, and some relays have a timer.</summary>
    private static bool LetsGo(SiteOutput output) =>
        output is BusOutput { Link: null, FailsUnsafe: false } or PointOutput { Lifetime: not null };
}
