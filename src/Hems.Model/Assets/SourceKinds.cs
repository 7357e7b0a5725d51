namespace Hems.Model.Assets;

/// <summary>Each kind of second source, with its defaults. A new kind needs only an entry here.</summary>
internal static class SourceKinds
{
    public static SecondSource Heater { get; } =
        new(
            "heater",
            "immersion_heater",
            new("Immersion heater", "Heizstab"),
            new("The immersion heater is on", "Der Heizstab läuft")
        )
        {
            IsElectric = true,
            HeatsTank = true,
            Modulates = false,
            PowerKw = 3,
            LargestKw = 100,
        };

    public static SecondSource Direct { get; } =
        new(
            "direct",
            "direct_heat",
            new("Direct heat", "Elektroheizung"),
            new("Heating with the electric heater now", "Geheizt wird jetzt elektrisch")
        )
        {
            IsElectric = true,
            PowerKw = 6,
            LargestKw = 300,
        };

    public static SecondSource District { get; } =
        new(
            "district",
            "district_heat",
            new("District heat", "Fernwärme"),
            new("Heating with district heat now", "Geheizt wird jetzt mit Fernwärme")
        )
        {
            PowerKw = 10,
            LargestKw = 1000,
            PricePerKwh = 0.14,
            Co2GPerKwh = 180,
        };

    /// <summary>In the order of columns, and of their claim to power that is short.</summary>
    public static IReadOnlyList<SecondSource> All { get; } = [Heater, Direct, District];
}
