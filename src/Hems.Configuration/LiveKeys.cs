using Hems.Drivers;
using Hems.Files;
using Hems.Model;
using Hems.Model.Sites;

namespace Hems.Configuration;

internal static class LiveKeys
{
    /// <param name="folder">The site file's, from which relative paths count.</param>
    public static LiveSettings Read(Section file, Site site, string folder)
    {
        var homeAssistant = file.Child("home_assistant", section => HomeAssistantKeys.Read(section, folder));
        var keys = new DeviceKeys(site, folder, homeAssistant is not null);
        var devices = file.Children("devices", keys.Read);
        var contacts = file.Children("contacts", new ContactKeys(keys).Read);
        var twice = devices
            .Select(device => device.Name)
            .Concat(contacts.Select(contact => contact.Name))
            .CountBy(name => name)
            .FirstOrDefault(count => count.Value > 1)
            .Key;
        file.Check(twice is null, "devices", $"two devices or contacts are named {twice}. Rename one.");
        BatteryKeys.CheckDevices(file, site, devices);
        var accounts = file.Children("accounts", account => FlatAccount.Read(account, site, folder));
        var hasFlats = accounts.Count > 0;
        var providers = new ProviderKeys(site, folder, homeAssistant is not null);
        var live = (file.Child("forecast", providers.Read) ?? new LiveSettings()) with
        {
            Mqtt = file.Child("mqtt", mqtt => MqttSettings.Read(mqtt, folder, hasFlats))
                ?? MqttSettings.Usual(hasFlats),
            Web = file.Child("web", web => WebSettings.Read(web, folder, hasFlats)),
            HomeAssistant = homeAssistant,
            Accounts = accounts,
            Devices = devices,
            Contacts = contacts,
            Notify = NotifyTarget.ReadAll(file, folder),
            OpenAdr = file.Child("openadr", ven => VenSettings.Read(ven, folder, site.Id)),
            Ocpp = file.Child("ocpp", ocpp => OcppSettings.Read(ocpp, folder)),
            Eebus = file.Child("eebus", EebusSettings.Read),
        };
        ChargerKeys.Check(file, site, live);
        EebusKeys.Check(file, live.Eebus, devices);
        var sensorKeys = new SensorKeys(live, folder);
        live = live with { Sensors = file.Child("sensors", sensors => sensorKeys.Read(sensors, site)) ?? [] };
        FlatAccount.Check(file, site, live);
        live = live with { Outputs = file.Child("outputs", new OutputKeys(site, live, keys).Read) ?? [] };
        DeviceSettings Cooling(DeviceSettings device) =>
            keys.Profiles.IsOwn(device.Profile.Name) ? device : BuiltInCooling.WhereItIsMeant(device, site, live);
        return live with { Devices = [.. devices.Select(Cooling)] };
    }

    /// <summary>The message leaves the text out, since an address may hold a password.</summary>
    public static Uri? Address(Section section, string key, string example, params string[] schemes) =>
        section.Text(key) is not { } text ? null
        : Uri.TryCreate(text, UriKind.Absolute, out var uri)
        && schemes.Contains(uri.Scheme)
        && uri is { Host: not "", UserInfo: "" }
            ? uri
        : throw new InputException(
            section.WhereIs(key),
            $"{key} is not an address that can be used. Write it as in {example}."
        );
}
