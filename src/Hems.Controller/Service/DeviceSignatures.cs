using System.Security.Cryptography;
using System.Text;
using Hems.Configuration;
using Hems.Drivers;
using Hems.Drivers.Outputs;
using Hems.Drivers.Profiles;
using Hems.Files;
using Hems.Mqtt;

namespace Hems.Controller.Service;

/// <summary>For each device, a hash of all in a site file that bears on how it is reached and what it is sent.</summary>
internal sealed class DeviceSignatures(Dictionary<string, string> byName)
{
    /// <summary>Outputs are made from the whole plant, but not from these.</summary>
    private static readonly string[] ApartFromOutputs =
    [
        "accounts",
        "contacts",
        "devices",
        "economics",
        "eebus",
        "forecast",
        "household",
        "indicators",
        "openadr",
        "other_loads",
        "pv",
        "sensors",
        "tariff",
        "web",
        "zones",
    ];

    public static DeviceSignatures None { get; } = new([]);

    private Dictionary<string, string> ByName => byName;

    /// <param name="root">What the file was read from.</param>
    public static DeviceSignatures Of(SiteFile file, YamlNode root)
    {
        var (site, live) = (file.Site, file.Live);
        var folder = Path.GetDirectoryName(Path.GetFullPath(file.Path))!;
        string Section(string key) => Flat(root.Keys!.GetValueOrDefault(key), folder);
        var listed = root.Keys!.GetValueOrDefault("devices");
        var items = (listed?.Items ?? [listed!]).Where(item => item is { IsNull: false }).ToList();
        string OfDevice(DeviceSettings device, int index) =>
            string.Join(
                '\n',
                Flat(items[index], folder),
                $"{site.Control.ObserveOnly} {site.HeatPump.Control} {string.Join(' ', device.Profile.Intents.Keys)}",
                Abilities.TakesBatteryModes(device.Profile) ? Section("battery") + Section("batteries") : "",
                device.Profile.IsCharger() ? Section("cars") + Section("ocpp") : "",
                device.Profile.Transport == Transport.Mqtt ? Section("mqtt") : "",
                device.Profile.Transport == Transport.HomeAssistant ? Section("home_assistant") : ""
            );
        var ofOutputs =
            string.Join('\n', root.Keys!.Keys.Except(ApartFromOutputs).Order(StringComparer.Ordinal).Select(Section))
            + string.Join(' ', site.Zones.Select(zone => $"{zone.Name} {zone.Radiators?.MaxC} {zone.SlabMaxC}"));
        var outputs = live.OutputDevices.ToList();

        // Those at one address share a connection and their notes, so they stay or go together.
        var byPlace = live
            .Devices.Select((device, index) => (Place: PlaceOf(device), Text: OfDevice(device, index)))
            .Concat(outputs.Select(output => (Place: PlaceOf(output), Text: ofOutputs)))
            .ToLookup(each => each.Place, each => each.Text);
        var all = new Dictionary<string, string>();
        foreach (var device in live.Devices)
        {
            var sharesWithOutputs = outputs.Exists(output => PlaceOf(output) == PlaceOf(device));
            all[device.Name] = Hash(
                (sharesWithOutputs ? outputs : [device]).SelectMany(each => byPlace[PlaceOf(each)])
            );
        }

        foreach (var name in outputs.Select(output => output.Name).Concat([ContactPair.Name, MqttOutputs.Name]))
        {
            all[name] = Hash(outputs.SelectMany(output => byPlace[PlaceOf(output)]).Append(ofOutputs));
        }

        return new(all);
    }

    public bool AreAlike(DeviceSignatures other, string device) =>
        byName.TryGetValue(device, out var own) && own == other.ByName.GetValueOrDefault(device);

    private static string PlaceOf(DeviceSettings device) =>
        device switch
        {
            { Ocpp: not null } => "the OCPP server",
            { Link.Address: var address } => $"{address.Place} {address.Port}",
            _ => device.Remote?.Place ?? "pins",
        };

    private static string Hash(IEnumerable<string> texts) =>
        Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', texts))));

    /// <summary>With the content of the secrets and own profiles that it names.</summary>
    private static string Flat(YamlNode? node, string folder, string key = "")
    {
        var named =
            key == "profile" ? Path.Combine(folder, "profiles", node?.Text + ProfileFile.Extension)
            : key.EndsWith("_file", StringComparison.Ordinal) ? Path.Combine(folder, node?.Text ?? "")
            : null;
        return node switch
        {
            { Keys: { } keys } =>
                $"{{{string.Join(',', keys.Select(each => $"{each.Key}:{Flat(each.Value, folder, each.Key)}"))}}}",
            { Items: { } list } => $"[{string.Join(',', list.Select(item => Flat(item, folder)))}]",
            _ => File.Exists(named) ? TextFile.Read(named, limitMegabytes: 1) : node?.Text ?? "",
        };
    }
}
