namespace Hems.Runtime.Ocpp;

/// <summary>Where a charger departs from OCPP without saying so. docs/chargers.md has the same table.</summary>
internal sealed record Quirks
{
    public bool OnlyLevelZero { get; init; }

    public bool NeedsRelativeProfile { get; init; }

    /// <summary>It never starts a session by itself, so there is nothing to wait for.</summary>
    public bool NeedsRemoteStart { get; init; }

    public bool TakesWatts { get; init; }

    public bool MustNotGetAvailability { get; init; }

    public int MostMeasurands { get; init; } = int.MaxValue;

    public int MeterSeconds { get; init; } = 10;

    /// <summary>By the fields of its <c>BootNotification</c>.</summary>
    public static Quirks Of(string vendor, string model, string firmware)
    {
        var maker = vendor.Replace(" ", "", StringComparison.Ordinal);
        bool Is(string name) => maker.StartsWith(name, StringComparison.OrdinalIgnoreCase);
        return vendor switch
        {
            _ when Is("ABB") => new() { OnlyLevelZero = true },
            _ when Is("Wallbox") && firmware.StartsWith("5.", StringComparison.Ordinal) => new()
            {
                NeedsRelativeProfile = true,
                OnlyLevelZero = true,
                NeedsRemoteStart = true,
            },
            _ when Is("Wallbox") => new() { NeedsRelativeProfile = true },
            _ when Is("Easee") => new()
            {
                NeedsRemoteStart = true,
                MostMeasurands = 3,
                MeterSeconds = 30,
            },
            _ when Is("Autel") => new() { NeedsRemoteStart = true },
            _ when Is("Huawei") => new() { TakesWatts = true },
            _ when Is("EN+") => new() { MustNotGetAvailability = true },
            _ when Is("Mennekes") && model.Contains("ACU", StringComparison.OrdinalIgnoreCase) => new()
            {
                MeterSeconds = 60,
            },
            _ => new(),
        };
    }
}
