using Hems.Drivers;
using Hems.Drivers.Profiles;
using Hems.Drivers.Simulated;
using Hems.Files;
using Hems.Model;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using Hems.Model.Loads;

namespace Hems.Configuration;

/// <summary>Adds each <c>--profile</c> to a site file as a device, so that it is bound like any other.</summary>
internal sealed class SimulatedProfiles
{
    public const string Option = "--profile";

    private readonly SiteFile file;
    private readonly List<(string Name, Profile Profile, Battery? Battery, Car? Car)> devices = [];

    /// <param name="file">As it is without them.</param>
    public SimulatedProfiles(SiteFile file, IEnumerable<string> names)
    {
        this.file = file;
        var batteries = new Queue<Battery>(file.Site.Batteries);
        var cars = new Queue<Car>(file.Site.Cars);
        foreach (var profile in names.Select(Find))
        {
            Check(profile, batteries.Count, cars.Count);
            var battery = profile.TakesBatteryCommands() ? batteries.Dequeue() : null;
            devices.Add((FreeName(profile), profile, battery, profile.SteersCar() ? cars.Dequeue() : null));
        }

        CheckControl([.. devices.Select(each => each.Profile).Where(profile => profile.TakesHeatPumpCommands())]);
    }

    public bool IsAdded(DeviceSettings device) => devices.Exists(each => each.Name == device.Name);

    /// <summary>The addresses only satisfy the site file's rules. Nothing is ever opened.</summary>
    public void AddTo(YamlNode root)
    {
        // A single device may be written without a list.
        var own = root.Keys!.GetValueOrDefault("devices");
        var added = devices.Select((each, i) => YamlText.Parse(Entry(each.Name, each.Profile, i), _ => Option));
        root.Keys!["devices"] = new YamlNode(own?.Where ?? Option)
        {
            Items = [.. own?.Items ?? (own?.Keys is null ? [] : [own]), .. added],
        };
        root.Set("control.mode=mpc", Option);
        var hasEntities = devices.Exists(each => each.Profile.Transport == Transport.HomeAssistant);
        if (hasEntities && file.Live.HomeAssistant is null)
        {
            root.Set("home_assistant={url: \"http://simulated.invalid\", token: none}", Option);
        }

        if (devices.Exists(each => each.Profile.Transport == Transport.Ocpp) && file.Live.Ocpp is null)
        {
            root.Set("ocpp={listen: 127.0.0.1}", Option);
        }

        if (devices.Exists(each => each.Profile.Transport == Transport.Eebus) && file.Live.Eebus is null)
        {
            root.Set("eebus={listen: 127.0.0.1}", Option);
        }

        foreach (var (i, car) in file.Site.Cars.Index())
        {
            var name = devices.Find(each => each.Car?.Name == car.Name).Name;
            var path = root.Keys["cars"].Items is null ? "cars" : $"cars.{i}";
            root.Set($"{path}.device={name ?? file.Live.ChargerOf(car)?.Name ?? "null"}", Option);
        }

        var unnamed = file.Site.Batteries.Count(battery => battery.Name == Battery.FirstKey);
        foreach (var (i, battery) in file.Site.Batteries.Index())
        {
            var path = i < unnamed ? "battery" : $"batteries.{i - unnamed}";
            var name = devices.Find(each => each.Battery?.Name == battery.Name).Name;

            // In a file without devices, a battery's device is only a name for another program.
            if (name is not null || file.Live.Devices.Count == 0)
            {
                root.Set($"{path}.device={name ?? "null"}", Option);
            }
        }
    }

    private static string Entry(string name, Profile profile, int index)
    {
        var place = $"simulated-{index}";
        var address = profile.Transport switch
        {
            Transport.Http => $", http: \"http://{place}.invalid\"",
            Transport.Mqtt => $", mqtt: {place}",
            Transport.Ocpp => $", id: {place}",
            Transport.Eebus => $", ski: \"{index:x40}\"",
            null when !profile.OnGpio => $", modbus: \"tcp://{place}.invalid\"",
            _ => "",
        };
        var relays = profile.HasRelays ? ", sg_ready: [0, 1]" : "";
        var stays = string.Join(", ", profile.Stays.Select(state => Spelling.Word(state)));
        return $"{{name: {name}, profile: \"{profile.Name}\", may_stay: [{stays}]{address}{relays}}}";
    }

    /// <summary>Messages call a device by its name, so that is the profile's wherever it can be.</summary>
    private string FreeName(Profile profile)
    {
        var taken = file
            .Live.Devices.Select(device => device.Name)
            .Concat(file.Live.Contacts.Select(contact => contact.Name))
            .Concat(devices.Select(each => each.Name));
        var isPlain = profile.Name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-');
        return isPlain && !taken.Contains(profile.Name) ? profile.Name : $"simulated-{devices.Count + 1}";
    }

    private Profile Find(string typed)
    {
        var keys = new ProfileKeys(Path.GetDirectoryName(file.Path) ?? "");
        var name =
            keys.Names.FirstOrDefault(known => known.Equals(typed.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                Option,
                $"there is no profile {Typed.Quote(typed)}. {Typed.Hint(typed, keys.Names, "See docs/devices.md.")}"
            );
        return ProfileFile.Read(name, keys.TextOf(name));
    }

    private void Check(Profile profile, int batteriesLeft, int carsLeft)
    {
        var problem = profile switch
        {
            { Intents.Count: 0 } => "only reads, so no command would pass through it. Leave it out",
            _ when profile.TakesHeatPumpCommands() && !file.Site.HasHeating =>
                "steers a heat pump, and the site has none. Add zones and heat_pump, or leave it out",
            _ when profile.TakesBatteryCommands() && file.Site.Battery is null =>
                "steers a battery, and the site has none. Add one, or leave it out",
            _ when profile.TakesBatteryCommands() && batteriesLeft == 0 =>
                "steers a battery, and each of the site's has its profile already. Leave one out",
            _ when profile.SteersCar() && !file.Site.Cars.Any() =>
                "steers a charger, and the site has no car. Add one to cars, or leave it out",
            _ when profile.SteersCar() && carsLeft == 0 =>
                "steers a charger, and each of the site's cars has its profile already. Leave one out",
            _ => null,
        };
        if (problem is not null)
        {
            throw new InputException(Option, $"{profile.Name} {problem}.");
        }
    }

    private void CheckControl(List<Profile> pumps)
    {
        var control = file.Site.HeatPump.Control;
        if (pumps.Count == 0 || pumps.Exists(profile => profile.Supports(control)))
        {
            return;
        }

        var possible = Enum.GetValues<HeatPumpControl>()
            .Where(each => pumps.Exists(profile => profile.Supports(each)))
            .Select(each => Spelling.Word(each))
            .ToList();
        var remedy =
            possible.Count == 0
                ? "Add a profile that can."
                : $"It can do {string.Join(" or ", possible)}, as with --set heat_pump.control={possible[0]}.";
        throw new InputException(
            Option,
            $"{pumps[0].Name} cannot steer the heat pump by control: {Spelling.Word(control)}. {remedy}"
        );
    }
}
