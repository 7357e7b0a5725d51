using System.Text.Json;
using Hems.Drivers.Profiles;
using NodaTime;

namespace Hems.Runtime.Ocpp;

/// <summary>
/// What a charger has said of one socket. Old messages are replayed after an outage, so their stamps count.
/// </summary>
internal sealed record ConnectorState
{
    /// <summary>Twice the slowest charger's interval, and some more.</summary>
    private static readonly Duration MaxAge = Duration.FromSeconds(150);

    /// <summary>How far a charger's stamps may be out of order, or behind our clock, without being a replay.</summary>
    private static readonly Duration Slack = Duration.FromSeconds(5);

    /// <summary>Over less, the steps of an energy register give no useful power.</summary>
    private static readonly Duration LeastSpan = Duration.FromSeconds(25);

    public string? Status { get; private init; }

    /// <summary>When the status came, by our clock.</summary>
    public Instant Since { get; private init; }

    public string? ErrorCode { get; private init; }

    public int? Transaction { get; init; }

    /// <summary>The last start of a transaction, and its id. A charger that missed our answer sends it again.</summary>
    public (string Message, int Id)? Start { get; init; }

    public bool? IsConnected =>
        Status switch
        {
            "Available" or "Unavailable" or "Reserved" => false,
            "Preparing" or "Charging" or "SuspendedEV" or "SuspendedEVSE" or "Finishing" => true,
            _ => null,
        };

    public Instant? SampledAt => Power?.Time;

    private Instant? StatusStamp { get; init; }

    private Stamped? Power { get; init; }

    private Stamped? Energy { get; init; }

    private double? Soc { get; init; }

    /// <summary>The power is the charger's own figure, and not worked out from its energy.</summary>
    private bool IsMetered { get; init; }

    /// <summary>The charger's clock may have been set since, and a transaction that still runs shows itself again.</summary>
    public ConnectorState Reconnected() => this with { Status = null, StatusStamp = null, Transaction = null };

    public ConnectorState WithStatus(JsonElement message, Instant now)
    {
        var stamp = message.Time("timestamp") is { } time ? Instant.Min(time, now) : StatusStamp;
        if (stamp < StatusStamp - Slack)
        {
            return this;
        }

        var status = message.Text("status");
        var next = this with
        {
            Status = status,
            Since = status == Status ? Since : now,
            StatusStamp = stamp,
            ErrorCode = message.Text("errorCode"),
        };

        // The stop of a transaction may be lost.
        return status == "Available" ? next with { Transaction = null, Power = null, Energy = null, Soc = null } : next;
    }

    public ConnectorState WithMeterValues(JsonElement message, Instant now)
    {
        var next = this;
        foreach (var entry in message.Items("meterValue"))
        {
            var time = Instant.Min(entry.Time("timestamp") ?? now, now);
            if (now - time <= MaxAge && !(time < next.SampledAt - Slack))
            {
                // After our restart, this is the only way to learn of a transaction.
                var running = IsConnected == false ? null : message.Whole("transactionId");
                next = next.With(MeterSample.Of(entry), time) with { Transaction = running ?? Transaction };
            }
        }

        return next;
    }

    /// <returns>By their names in profiles.</returns>
    public Dictionary<string, double> Readings(Instant now)
    {
        // Some chargers send no power while idle, so the status tells that the last one is over.
        var isIdle = IsConnected is not null && Status != "Charging";
        var isCurrent = now - SampledAt <= MaxAge && !(isIdle && SampledAt <= Since + Slack);
        (string Name, double? Value)[] readings =
        [
            (ChargerProfiles.Power, isCurrent ? Power!.Value : (isIdle ? 0 : null)),
            (ChargerProfiles.Soc, Soc),
            (ChargerProfiles.Connected, IsConnected is { } isConnected ? Convert.ToDouble(isConnected) : null),
        ];
        return readings.Where(each => each.Value is not null).ToDictionary(each => each.Name, each => each.Value!.Value);
    }

    /// <summary>A charger that gives only its energy has the mean power since an earlier sample.</summary>
    private ConnectorState With(MeterSample sample, Instant time)
    {
        var span = time - Energy?.Time;
        var counts = sample.Kwh is not null && !(span >= Duration.Zero && span < LeastSpan);
        var meanKw = span >= LeastSpan && span <= MaxAge ? (sample.Kwh - Energy!.Value) / span.Value.TotalHours : null;
        var isMetered = sample.Kw is not null || (IsMetered && Power is not null);
        return this with
        {
            Power = (isMetered ? sample.Kw : meanKw) is { } kw ? new(kw, time) : Power,
            IsMetered = isMetered,
            Energy = counts ? new(sample.Kwh!.Value, time) : Energy,
            Soc = sample.Soc ?? Soc,
        };
    }

    private sealed record Stamped(double Value, Instant Time);
}
