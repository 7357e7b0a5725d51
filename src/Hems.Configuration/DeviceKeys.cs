using System.IO.Ports;
using Hems.Drivers;
using Hems.Drivers.Http;
using Hems.Drivers.Modbus;
using Hems.Drivers.P1;
using Hems.Drivers.Profiles;
using Hems.Drivers.Remote;
using Hems.Files;
using Hems.Model;
using Hems.Model.Sites;

namespace Hems.Configuration;

/// <summary>Reads the devices of one site file.</summary>
/// <param name="folder">The site file's, from which relative paths count.</param>
internal sealed class DeviceKeys(Site site, string folder, bool hasHomeAssistant)
{
    public const int HighestPin = 27;

    public const string NoHomeAssistant =
        "the site file does not say where Home Assistant is. Add home_assistant: "
        + "{url: \"http://homeassistant.local:8123\", token_file: ha.secret}.";

    private const string Modbus = "modbus";

    private readonly Dictionary<(string, int?), ModbusLink> links = [];

    public string Folder => folder;

    public ProfileKeys Profiles { get; } = new(folder);

    /// <summary>What the site file leaves out of a sign-in comes from the profile.</summary>
    public static HttpAccess AccessFor(Profile profile, HttpAccess given) =>
        given with
        {
            Username = given.Username ?? (given.Password is null ? null : profile.SignIn.Username ?? "admin"),
            TokenHeader = given.TokenHeader ?? profile.SignIn.TokenHeader,
            SendsBasicAtOnce = profile.SignIn.SendsBasicAtOnce,
        };

    public DeviceSettings Read(Section device)
    {
        var kind = Profiles.NameIn(device) ?? device.Missing("profile", "luxtronik", "luxtronik");
        var name = device.Name("name") ?? kind;
        var car = ChargerKeys.CarFor(site, name);
        var profile = Profiles.Read(kind, device, DeviceBinding.Of(site, name).Battery, car);
        var accepted = device.Words<LastingState>("may_stay");
        var highest = profile.OnGpio ? HighestPin : ushort.MaxValue;
        int Relay(string text) =>
            int.TryParse(text, out var n) && n >= 0 && n <= highest
                ? n
                : throw device.Wrong("sg_ready", $"two numbers from 0 to {highest}");
        var read = new DeviceSettings(name, profile)
        {
            Link = LinkOf(device, profile.Port, profile.Baud, profile.Parity),
            Unit = device.Whole("unit", 0, 255),
            SgReady = [.. device.Texts("sg_ready").Select(Relay)],
            OnlyLimits = device.Word("sg_ready_version", "1.0", "1.1") == "1.1",
            ActiveLow = device.Flag("active_low") ?? false,
            Car = profile.IsCharger() ? car : null,
            Ocpp = ChargerKeys.Connector(device, profile, accepted.Contains(LastingState.Car)),
        };
        read = WithLastingStates(WithRemote(read, device), accepted);
        CheckAddress(read, device);
        device.Check(profile.OnGpio || !read.ActiveLow, "active_low", "active_low is for relays on GPIO. Remove it.");
        device.Check(
            profile.HasRelays || read.SgReady.Count == 0,
            "sg_ready",
            $"{profile.Name} has no relays. Remove sg_ready."
        );
        var twoRelays = read.SgReady is [var first, var second] && first != second;
        device.Check(
            !profile.HasRelays || twoRelays,
            "sg_ready",
            "sg_ready must list two different relays, as in [0, 1]."
        );
        return read;
    }

    /// <summary>The message leaves the text out, since an address may hold a password.</summary>
    public ModbusLink? LinkOf(Section device, int port, int baud, Parity parity = Parity.None)
    {
        if (device.Text("modbus") is not { } text)
        {
            return null;
        }

        var address =
            ModbusAddress.Parse(text, port, baud, parity)
            ?? throw new InputException(
                device.WhereIs("modbus"),
                $"modbus is not an address that can be used. Write it as in {ModbusAddress.Examples}."
            );
        links.TryAdd((address.Place, address.Port), new ModbusLink(address));
        var link = links[(address.Place, address.Port)];
        device.Check(
            link.Address == address,
            "modbus",
            $"another device uses {link.Address} with other settings. Give both the same."
        );
        return link;
    }

    /// <summary>Once a battery's state may stay, the timer that would end it is no longer insisted on.</summary>
    private static DeviceSettings WithLastingStates(DeviceSettings read, IReadOnlyList<LastingState> accepted)
    {
        Setting Eased(Setting setting) =>
            setting.IsTimer && accepted.Contains(LastingState.Battery)
                ? setting with
                {
                    IsTimer = false,
                    IsOptional = true,
                }
                : setting;
        List<LastingState> withheld = [.. read.Profile.Stays.Except(accepted)];
        return read with { Withheld = withheld, Profile = read.Profile.Without(withheld).WithSettings(Eased) };
    }

    private static DeviceSettings WithHttp(DeviceSettings read, Section device, Uri address, HttpAccess access)
    {
        device.Check(
            address.PathAndQuery == "/",
            "http",
            $"the profile knows the paths, so http is only the device's address. Write it as {address.GetLeftPart(UriPartial.Authority)}"
        );
        return read with
        {
            Remote = new RemoteAddress(Transport.Http, address.GetLeftPart(UriPartial.Authority)),
            Access = AccessFor(read.Profile, access),
        };
    }

    private DeviceSettings WithRemote(DeviceSettings read, Section device)
    {
        var (http, topic, port) = (
            HttpKeys.Read(device, folder),
            SensorKeys.Topic(device)?.TrimEnd('/'),
            device.Text("p1")
        );
        var ski = EebusKeys.Ski(device, "ski");
        device.Check(
            topic is not ("" or "hems") && !$"{topic}/".StartsWith($"hems/{site.Id}/", StringComparison.Ordinal),
            "mqtt",
            $"mqtt must be the device's own topic, which cannot be hems or lie under hems/{site.Id}."
        );
        device.Check(
            port is null || P1Address.Parse(port) is not null,
            "p1",
            $"p1 is not an address that can be used. Write it as in {P1Address.Examples}."
        );
        return read.Profile.Transport switch
        {
            Transport.Http when http is var (address, access) => WithHttp(read, device, address, access),
            Transport.Mqtt when topic is not null => read with { Remote = new(Transport.Mqtt, topic) },
            Transport.P1 when port is not null => read with { Remote = new(Transport.P1, port) },
            Transport.Eebus when ski is not null => read with { Remote = new(Transport.Eebus, ski) },
            Transport.HomeAssistant => read with { Remote = RemoteAddress.HomeAssistant },
            _ => read,
        };
    }

    private void CheckAddress(DeviceSettings read, Section device)
    {
        var profile = read.Profile;
        var (key, example) = profile.Transport switch
        {
            Transport.Http => ("http", "\"http://192.168.1.20\""),
            Transport.Mqtt => ("mqtt", "its base topic"),
            Transport.P1 => ("p1", "\"serial:///dev/ttyUSB0\""),
            Transport.Eebus => ("ski", EebusKeys.ExampleSki),
            null when !profile.OnGpio => (Modbus, $"\"tcp://host:{profile.Port}\""),
            _ => (null, null),
        };
        var stray = ((string[])[Modbus, "http", "mqtt", "p1", "ski"]).FirstOrDefault(other =>
            other != key && device.Has(other)
        );
        var bus = stray switch
        {
            Modbus => "Modbus",
            "ski" => "EEBUS",
            _ => stray?.ToUpperInvariant(),
        };
        var remedy = key is null || device.Has(key) ? $"Remove {stray}." : $"Replace {stray} with {key}: {example}.";
        device.Check(stray is null, stray ?? "", $"{profile.Name} is not on {bus}. {remedy}");
        device.Check(key is null || device.Has(key), key ?? "", $"{read.Name} has no address. Add {key}: {example}.");
        device.Check(profile.Transport is null || read.Unit is null, "unit", "unit is for Modbus. Remove it.");
        device.Check(profile.Transport != Transport.HomeAssistant || hasHomeAssistant, "profile", NoHomeAssistant);
    }
}
