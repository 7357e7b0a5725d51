using Hems.Drivers;
using Hems.Drivers.Profiles;
using Hems.Files;

namespace Hems.Configuration;

/// <summary>The SKIs in a site file. Naming one there is how the installer approves a peer.</summary>
internal static class EebusKeys
{
    public const string ExampleSki = "\"<the 40 hex digits on the device>\"";

    private const int SkiDigits = 40;

    /// <summary>Labels show it in groups, and often in capitals.</summary>
    /// <returns>Null unless the text is a SKI.</returns>
    public static string? Normalised(string text)
    {
        var digits = string.Concat(text.Where(each => !char.IsWhiteSpace(each) && each is not (':' or '-')));
        return digits.Length == SkiDigits && digits.All(char.IsAsciiHexDigit) ? digits.ToLowerInvariant() : null;
    }

    public static string? Ski(Section section, string key) =>
        section.Text(key) is { } text
            ? Normalised(text) ?? throw section.Wrong(key, $"a SKI of {SkiDigits} hex digits, as hems eebus lists them")
            : null;

    /// <returns>Null for a device that is not on EEBUS.</returns>
    public static string? SkiOf(DeviceSettings device) =>
        device.Remote is { Transport: Transport.Eebus } remote ? remote.Place : null;

    public static void Check(Section file, EebusSettings? eebus, IEnumerable<DeviceSettings> devices)
    {
        var skis = devices.Select(SkiOf).Append(eebus?.ControlBoxSki).OfType<string>().ToList();
        file.Check(
            skis.Count == 0 || eebus is not null,
            "devices",
            "a device on EEBUS needs a node to pair with. Add eebus: {listen: \"0.0.0.0:4712\"}."
        );
        file.Check(
            skis.Distinct().Count() == skis.Count,
            "devices",
            "two devices, or a device and the control box, have the same SKI. Give each its own."
        );
        var stray = eebus?.Addresses.Keys.Except(skis).FirstOrDefault();
        file.Check(
            stray is null,
            "eebus",
            $"{stray} has an address, but is not paired. Name it as control_box_ski or as a device's ski, or remove it."
        );
    }
}
