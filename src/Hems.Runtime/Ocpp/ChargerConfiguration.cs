using System.Text.Json;

namespace Hems.Runtime.Ocpp;

/// <summary>What a charger can do, by its configuration keys and its quirks. Keys come in any letter case.</summary>
internal sealed class ChargerConfiguration
{
    public const string Measurands = "MeterValuesSampledData";

    private readonly Dictionary<string, (string? Value, bool IsReadOnly)> keys = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="reply">To <c>GetConfiguration</c>. Null if that has failed.</param>
    /// <param name="quirks">Null if it has not said what it is.</param>
    public ChargerConfiguration(JsonElement? reply, Quirks? quirks)
    {
        Quirks = quirks ?? new Quirks { MustNotGetAvailability = true };
        foreach (var entry in reply?.Items("configurationKey") ?? [])
        {
            keys[entry.Text("key") ?? ""] = (entry.Text("value"), IsTrue(entry.Text("readonly")));
        }
    }

    public Quirks Quirks { get; }

    public int? Connectors => Whole("NumberOfConnectors");

    /// <summary>It can hold an expiring profile over a lasting one.</summary>
    public bool Stacks =>
        !Quirks.OnlyLevelZero && Whole("ChargeProfileMaxStackLevel") != 0 && Whole("MaxChargingProfilesInstalled") != 1;

    public bool TakesWatts =>
        Quirks.TakesWatts
        || (
            List("ChargingScheduleAllowedChargingRateUnit") is { } units
            && (units.Contains("Power") || units.Contains("W"))
            && !(units.Contains("Current") || units.Contains("A"))
        );

    public bool SwitchesPhases =>
        IsTrue(this["ConnectorSwitch3to1PhaseSupported"]) || IsTrue(this["ACPhaseSwitchingSupported"]);

    public string Tag => this["PlugAndChargeIdentifier"] is { Length: > 0 and <= 20 } tag ? tag : "hems";

    public int MostMeasurands => Math.Min(Quirks.MostMeasurands, Whole($"{Measurands}MaxLength") ?? int.MaxValue);

    /// <summary>Null unless the charger lists them.</summary>
    public HashSet<string>? SupportedMeasurands => List("evb_SupportedMeasurands");

    public string? this[string key] => keys.GetValueOrDefault(key).Value;

    public bool IsReadOnly(string key) => keys.GetValueOrDefault(key).IsReadOnly;

    public bool Lacks(string feature) => List("SupportedFeatureProfiles")?.Contains(feature) == false;

    public HashSet<string>? List(string key) =>
        this[key] is { Length: > 0 } text
            ? new(text.Split(',', StringSplitOptions.TrimEntries), StringComparer.OrdinalIgnoreCase)
            : null;

    private static bool IsTrue(string? text) => string.Equals(text, "true", StringComparison.OrdinalIgnoreCase);

    private int? Whole(string key) => int.TryParse(this[key], out var number) ? number : null;
}
