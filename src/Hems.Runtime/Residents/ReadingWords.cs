using Hems.Model;
using Hems.Model.Assets;
using Hems.Model.Sites;
using Hems.Runtime.State;

namespace Hems.Runtime.Residents;

/// <summary>What residents call a reading, as the subject of a sentence.</summary>
internal static class ReadingWords
{
    private static readonly Words Heat = new("The heat meter's reading", "Der Wert des Wärmezählers");
    private static readonly Words Grid = new("The power at the grid connection", "Die Leistung am Netzanschluss");
    private static readonly Words Battery = new("The battery's power", "Die Leistung der Batterie");

    /// <summary>A value comes, and is not believed. The controller's findings name a meter in words.</summary>
    public static bool IsWrong(Alarm alarm) =>
        alarm.Detail.Contains("implausible", StringComparison.Ordinal)
        || alarm.Part == "heat meter"
        || alarm.Part.EndsWith(" power", StringComparison.Ordinal);

    /// <param name="part">A reading's name, with its zone, asset or device in front.</param>
    public static Words Of(string part, Site site)
    {
        var names = part.Split('.', ' ');
        var owner =
            site.Zones.FirstOrDefault(zone => site.Zones.Count > 1 && zone.Name == names[0])?.Label
            ?? site.NamedAssets.FirstOrDefault(asset => names.Length > 1 && asset.Name == names[0])?.Label;
        var plain = names.Reverse().Select(Plain).FirstOrDefault(words => words is not null);
        return (part, plain, owner) switch
        {
            ("heat meter", _, _) => Heat,
            ("grid power", _, _) => Grid,
            (_, null, _) when names is [_, "power"] => Battery,
            (_, { } what, { } whose) => new(
                $"{what.English} of “{whose.English}”",
                $"{what.German} von „{whose.German}“"
            ),
            _ => plain ?? new("A reading", "Ein Messwert"),
        };
    }

    private static Words? Plain(string name) =>
        name switch
        {
            "outdoor_c" => new("The outdoor temperature", "Die Außentemperatur"),
            "wind_m_s" => new("The wind speed", "Die Windgeschwindigkeit"),
            "room_c" => new("The room temperature", "Die Raumtemperatur"),
            "slab_c" => new("The floor temperature", "Die Bodentemperatur"),
            "tank_c" => new("The hot-water temperature", "Die Warmwassertemperatur"),
            "buffer_c" => new("The buffer's temperature", "Die Temperatur des Pufferspeichers"),
            "cold_store_c" => new("The cold store's temperature", "Die Temperatur des Kältespeichers"),
            "dew_point_c" or "humidity_pct" => new("The humidity", "Die Luftfeuchte"),
            "flow_c" => new("The flow temperature", "Die Vorlauftemperatur"),
            "return_c" => new("The return temperature", "Die Rücklauftemperatur"),
            "heat_kw" or "hot_water_kw" or "thermal_kw" => Heat,
            "heat_pump_kw" => new("The heat pump's power", "Die Leistung der Wärmepumpe"),
            "cooler_kw" => new("The cooling's power", "Die Leistung der Kühlung"),
            "collector_kw" => new("The solar collectors' heat", "Die Wärme der Sonnenkollektoren"),
            "compressor_running" => new("The compressor's state", "Der Zustand des Verdichters"),
            "household_kw" => new("The household's power", "Der Verbrauch des Haushalts"),
            "pv_kw" => new("The solar power", "Die Solarleistung"),
            "battery_kw" => Battery,
            "grid_kw" => Grid,
            "soc" => new("The state of charge", "Der Ladestand"),
            "power_kw" or "load_kw" => new("The power", "Die Leistung"),
            "connected" => new("The plug's state", "Der Zustand des Steckers"),
            _ => SourceKinds.All.FirstOrDefault(kind => kind.PowerName == name)?.Label is { } label
                ? new($"The power of “{label.English}”", $"Die Leistung von „{label.German}“")
                : (Words?)null,
        };
}
