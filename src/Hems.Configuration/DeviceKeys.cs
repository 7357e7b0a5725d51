using Hems.Drivers;
using Hems.Drivers.Gpio;
using Hems.Drivers.Modbus;
using Hems.Drivers.Profiles;
using Hems.Files;
using Hems.Model;
using NodaTime;

namespace Hems.Configuration;

/// <summary>Reads the devices of one site file.</summary>
/// <param name="folder">The site file's. Its subfolder <c>profiles</c> holds the user's own.</param>
internal sealed class DeviceKeys(string folder)
{
    public const int HighestPin = 27;

    private readonly Dictionary<(string, int?), ModbusLink> links = [];

    public DeviceSettings Read(Section device)
    {
        var profile = ProfileOf(device);
        var highest = profile.OnGpio ? HighestPin : ushort.MaxValue;
        int Relay(string text) =>
            int.TryParse(text, out var n) && n >= 0 && n <= highest
                ? n
                : throw device.Wrong("sg_ready", $"two numbers from 0 to {highest}");
        var read = new DeviceSettings(device.Name("name") ?? profile.Name, profile)
        {
            Link = LinkOf(device, profile.Port, profile.Baud),
            Unit = device.Whole("unit", 0, 255),
            SgReady = [.. device.Texts("sg_ready").Select(Relay)],
            OnlyLimits = device.Word("sg_ready_version", "1.0", "1.1") == "1.1",
            ActiveLow = device.Flag("active_low") ?? false,
        };
        device.Check(
            profile.OnGpio || read.Link is not null,
            "modbus",
            $"{read.Name} has no address. Add modbus: \"tcp://host:{profile.Port}\"."
        );
        device.Check(
            !profile.OnGpio || read.Link is null,
            "modbus",
            $"{profile.Name} is not on Modbus. Remove modbus."
        );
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

    public Contact Contact(Section contact)
    {
        var kind = contact.Word<ContactKind>("kind") ?? contact.Missing("kind", ContactKind.Block, "block");
        var (pin, link, unit) = (
            contact.Whole("gpio", 0, HighestPin),
            LinkOf(contact, 502, 9600),
            contact.Whole("unit", 0, 255) ?? 1
        );
        var (input, coil) = (contact.Whole("input", 0, ushort.MaxValue), contact.Whole("coil", 0, ushort.MaxValue));
        contact.Check(
            pin is null ? link is not null && input is null != coil is null : link is null && (input ?? coil) is null,
            "gpio",
            "a contact needs either gpio, or modbus with one input or coil."
        );
        IBus Open() =>
            link is null
                ? new GpioBus(activeLow: false)
                : new ModbusBus(link, (byte)unit, new Pacing(TimeSpan.FromSeconds(2)));
        return new Contact(
            contact.Name("name") ?? Spelling.Word(kind),
            kind,
            Open,
            coil is null ? Table.Discrete : Table.Coil,
            pin ?? input ?? coil ?? 0
        )
        {
            OnGpio = link is null,
            ActiveWhenOpen = contact.Word("active", "closed", "open") == "open",
            Debounce = Duration.FromMilliseconds(contact.Number("debounce_ms", 0, 600_000) ?? 500),
        };
    }

    private Profile ProfileOf(Section device)
    {
        var own = Path.Combine(folder, "profiles");
        var names = Directory.Exists(own)
            ? Directory.GetFiles(own, $"*{ProfileFile.Extension}").Select(Path.GetFileNameWithoutExtension).ToList()
            : [];
        var name =
            device.Text("profile") is { } text && names.Contains(text)
                ? text
                : device.Word("profile", [.. ProfileFile.BuiltInNames.Union(names.OfType<string>())])
                    ?? device.Missing("profile", "luxtronik", "luxtronik");
        return names.Contains(name)
            ? ProfileFile.Load(Path.Combine(own, name + ProfileFile.Extension))
            : ProfileFile.BuiltIn(name);
    }

    /// <summary>The message leaves the text out, since an address may hold a password.</summary>
    public ModbusLink? LinkOf(Section device, int port, int baud)
    {
        if (device.Text("modbus") is not { } text)
        {
            return null;
        }

        var address = ModbusAddress.Parse(text, port, baud)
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
}
