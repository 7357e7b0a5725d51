using Hems.Model;
using Hems.Runtime.State;

namespace Hems.Runtime.Devices;

internal enum DeviceFault
{
    Silent,
    Refuses,
    GivesNothing,
    Absurd,
    Contested,

    /// <summary>A setting got a default, because the owner's value is lost.</summary>
    LostSetting,
}

/// <summary>A device's trouble as residents read it, with advice that fits the fault.</summary>
internal static class DeviceWords
{
    /// <summary>Ids that say no more than the kind of device does.</summary>
    private static readonly string[] Generic =
    [
        "pump",
        "heat-pump",
        "inverter",
        "relays",
        "wallbox",
        "charger",
        "meter",
    ];

    public static AlarmText Of(DeviceFault fault, string id, SiteDevice device)
    {
        var name = NameOf(id, device);
        Words Says(string english, string german) => new($"{name.English} {english}.", $"{name.German} {german}.");
        static Words Installer(string english, string german) =>
            new($"Ask your installer to check {english}.", $"Lassen Sie vom Fachbetrieb {german} prüfen.");
        return fault switch
        {
            DeviceFault.Silent => new(
                Says("does not answer", "antwortet nicht"),
                new(
                    "Check that it has power and that its cable is in. If this stays, tell your installer.",
                    "Prüfen Sie Strom und Kabel. Bleibt die Meldung, sagen Sie Ihrem Fachbetrieb Bescheid."
                )
            )
            {
                Silent = name,
            },
            DeviceFault.Refuses => new(
                Says("does not take what Hems tells it", "nimmt die Vorgaben von Hems nicht an"),
                Installer("that it allows remote control", "die Freigabe der Fernsteuerung")
            ),
            DeviceFault.GivesNothing => new(
                Says("answers, but gives no readings", "antwortet, liefert aber keine Messwerte"),
                Installer("how it is set up in Hems", "die Einrichtung in Hems")
            ),
            DeviceFault.Absurd => new(
                Says("reports a value that cannot be right", "meldet einen Wert, der nicht stimmen kann"),
                Installer("its sensors, and how it is set up in Hems", "die Fühler und die Einrichtung in Hems")
            ),
            DeviceFault.Contested => new(
                Says("keeps being set by something else", "wird immer wieder von anderer Seite verstellt"),
                new(
                    "Switch off any other app or controller that steers it, or tell your installer.",
                    "Schalten Sie andere Apps oder Regler ab, die das Gerät steuern, oder fragen Sie Ihren Fachbetrieb."
                )
            ),
            _ => new(
                Says(
                    "has a default in place of one of your settings",
                    "hat statt einer Ihrer Einstellungen eine Vorgabe"
                ),
                Installer("its settings", "die Einstellungen")
            ),
        };
    }

    private static Words NameOf(string id, SiteDevice device)
    {
        bool Gives(params string[] readings) => readings.Any(device.Readings.Contains);
        Words kind = device switch
        {
            _ when Gives("flow_c", "tank_c", "compressor_running") => new("The heat pump", "Die Wärmepumpe"),
            _ when Gives("pv_kw", "battery_kw") => new("The inverter", "Der Wechselrichter"),
            { GoesToSafeCurrent: true } => new("The car charger", "Die Wallbox"),
            { CanBlock: true } => new("The heat pump's control box", "Die Steuerung der Wärmepumpe"),
            _ when Gives("grid_kw") => new("The meter", "Der Zähler"),
            _ => new("The device", "Das Gerät"),
        };
        var label = Labels.Of(null, id);
        return Generic.Contains(id) && kind.English != "The device"
            ? kind
            : new($"{kind.English} “{label.English}”", $"{kind.German} „{label.German}“");
    }
}
