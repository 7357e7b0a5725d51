namespace Hems.Drivers;

/// <summary>One socket of a charger that speaks OCPP.</summary>
/// <param name="Id">The charger's, with which its address ends.</param>
/// <param name="Number">From 1.</param>
internal sealed record OcppConnector(string Id, int Number)
{
    /// <summary>Hems starts the session of a car that waits for authorisation.</summary>
    public bool StartsRemotely { get; init; } = true;

    /// <summary>The installer has accepted a pause that cannot expire.</summary>
    public bool PauseMayStay { get; init; }

    public override string ToString() => Number == 1 ? $"OCPP id {Id}" : $"OCPP id {Id}, connector {Number}";
}
