using Hems.Drivers;
using Hems.Drivers.Profiles;
using Hems.Files;
using Hems.Model.Loads;
using Hems.Model.Sites;

namespace Hems.Configuration;

/// <summary>Which car each charger has, and the keys of a device on OCPP.</summary>
internal static class ChargerKeys
{
    /// <summary>What OCPP allows for an id.</summary>
    private const int LongestId = 48;
    private const string Marks = "-_.*+@=|";

    private static readonly string[] OfOcpp = ["id", "connector", "remote_start"];

    /// <summary>The car that a device would have as a charger. An only car needs no <c>device</c>.</summary>
    public static Car? CarFor(Site site, string device) =>
        DeviceBinding.Of(site, device).Car ?? (site.Cars.ToList() is [{ Device: null } only] ? only : null);

    /// <summary>Each car names its charger, also where the site file has left that out.</summary>
    public static Site WithChargers(Site site, LiveSettings live)
    {
        ILoad Bound(ILoad load) =>
            load is Car car && live.ChargerOf(car) is { } charger ? car with { Device = charger.Name } : load;
        return site with { Loads = [.. site.Loads.Select(Bound)] };
    }

    /// <returns>Null unless the profile is on OCPP.</returns>
    public static OcppConnector? Connector(Section device, Profile profile, bool pauseMayStay)
    {
        var (id, number, starts) = (device.Text("id"), device.Whole("connector", 1, 8), device.Flag("remote_start"));
        if (profile.Transport != Transport.Ocpp)
        {
            OutputKeys.Refuse(device, "a device that is not on OCPP", OfOcpp);
            return null;
        }

        id ??= device.Missing("id", "CP1", "CP1");
        return
            id.Length is > 0 and <= LongestId && id.All(each => char.IsAsciiLetterOrDigit(each) || Marks.Contains(each))
            ? new OcppConnector(id, number ?? 1) { StartsRemotely = starts ?? true, PauseMayStay = pauseMayStay }
            : throw device.Wrong("id", $"up to {LongestId} letters, digits and {Marks}");
    }

    public static void Check(Section file, Site site, LiveSettings live)
    {
        var names = live.Devices.Select(device => device.Name).ToList();
        foreach (var car in site.Cars)
        {
            var chargers = live.Devices.Where(device => device.Car?.Name == car.Name).ToList();
            file.Check(
                chargers.Count <= 1,
                "cars",
                $"{string.Join(" and ", chargers.Select(each => each.Name))} are chargers. "
                    + $"Name that of {car.Name} as its device."
            );
            if (car.Device is not { } name || names.Count == 0)
            {
                continue;
            }

            file.Check(
                names.Contains(name),
                "cars",
                $"there is no device {name}. Did you mean {Typed.Nearest(name, names)}?"
            );
            file.Check(
                site.Cars.Count(other => other.Device == name) == 1,
                "cars",
                $"two cars have the device {name}. List each charger as one car, whichever is plugged in."
            );
            file.Check(chargers.Count > 0, "cars", $"the device {name} is no charger. Name the charger of {car.Name}.");
        }

        var connectors = live.Devices.Select(device => device.Ocpp).OfType<OcppConnector>().ToList();
        file.Check(
            connectors.Count == 0 || live.Ocpp is not null,
            "devices",
            "a charger on OCPP needs a server to dial. Add ocpp: {listen: \"0.0.0.0:8887\", password_file: ocpp.secret}."
        );
        file.Check(
            connectors.DistinctBy(each => (each.Id, each.Number)).Count() == connectors.Count,
            "devices",
            "two devices have the same id and connector. Give each its own."
        );
    }
}
