using System.Text.Json.Nodes;
using Hems.Drivers;
using Hems.Model;
using Hems.Model.Loads;
using NodaTime;

namespace Hems.Runtime.Ocpp;

/// <summary>
/// The charging profiles of one connector, during one visit: a lasting one with the safe current, and over it one that
/// expires. A charger with only stack level 0 has the lasting one alone, which then carries each limit.
/// </summary>
internal sealed class ChargingProfiles(OcppLink link, int connector, ChargerConfiguration charger)
{
    private const string Purpose = "TxDefaultProfile";

    /// <summary>A profile starts this far back, so that it holds at once in a charger whose clock is slow.</summary>
    private static readonly Duration Lead = Duration.FromMinutes(1);

    private bool isRelative = charger.Quirks.NeedsRelativeProfile;
    private (double Amps, int Phases)? lasting;
    private (double Amps, int Phases, Instant Time)? expiring;
    private bool isExpiringCleared;
    private bool hasStacked;

    public required Duration Lifetime { get; init; }

    public required Duration Repeat { get; init; }

    public bool Stacks { get; private set; } = charger.Stacks;

    /// <summary>What another server has left could outrank ours.</summary>
    public Task ClearOthersAsync(CancellationToken cancellation) =>
        link.CallAsync("ClearChargingProfile", new() { ["connectorId"] = connector }, cancellation);

    public async Task SetLastingAsync(double amps, int phases, Instant now, CancellationToken cancellation)
    {
        if (lasting == (amps, phases))
        {
            return;
        }

        lasting = null;
        var isTaken = await TrySetAsync(0, amps, phases, now, cancellation);
        if (!isTaken && !charger.Quirks.NeedsRelativeProfile)
        {
            // Some chargers that are not known by name take only the other kind.
            isRelative = !isRelative;
            isTaken = await TrySetAsync(0, amps, phases, now, cancellation);
            isRelative = isTaken ? isRelative : !isRelative;
        }

        lasting = isTaken ? (amps, phases) : throw Refusal();
    }

    /// <summary>A charger that has never taken such a profile is from then on one that does not stack.</summary>
    /// <param name="renews">Without a car, the profile is left to expire, which spares the charger's flash.</param>
    public async Task SetExpiringAsync(
        double amps,
        int phases,
        bool renews,
        Instant now,
        CancellationToken cancellation
    )
    {
        var isFresh = now >= expiring?.Time && now - expiring.Value.Time < Repeat;
        if ((expiring?.Amps, expiring?.Phases) == (amps, phases) && (isFresh || !renews))
        {
            return;
        }

        expiring = null;
        isExpiringCleared = false;
        if (await TrySetAsync(1, amps, phases, now, cancellation))
        {
            expiring = (amps, phases, now);
            hasStacked = true;
            return;
        }

        if (hasStacked)
        {
            throw Refusal();
        }

        Stacks = false;
    }

    public bool HasExpired(Instant now) => now - expiring?.Time >= Lifetime;

    public async Task ClearExpiringAsync(CancellationToken cancellation)
    {
        if (!isExpiringCleared)
        {
            expiring = null;
            await link.CallAsync("ClearChargingProfile", new() { ["id"] = IdOf(1) }, cancellation);
            isExpiringCleared = true;
        }
    }

    private int IdOf(int level) => (10 * connector) + level;

    private DeviceException Refusal() =>
        new(
            charger.Lacks("SmartCharging")
                ? "it has no smart charging, so it cannot be steered. Ask its maker for a firmware that has"
                : "it refuses its charging profile. Check that smart charging is on, and its own load management off"
        )
        {
            Refused = true,
        };

    private async Task<bool> TrySetAsync(
        int level,
        double amps,
        int phases,
        Instant now,
        CancellationToken cancellation
    )
    {
        var watts = Math.Floor(Math.Round(1000 * amps * phases * Car.KwPerAmp, 3));
        var period = new JsonObject
        {
            ["startPeriod"] = 0,
            ["limit"] = charger.TakesWatts ? watts : Math.Round(amps, 1),
        };
        var schedule = new JsonObject
        {
            ["chargingRateUnit"] = charger.TakesWatts ? "W" : "A",
            ["chargingSchedulePeriod"] = new JsonArray(period),
        };
        var profile = new JsonObject
        {
            ["chargingProfileId"] = IdOf(level),
            ["stackLevel"] = level,
            ["chargingProfilePurpose"] = Purpose,
            ["chargingProfileKind"] = isRelative ? "Relative" : "Absolute",
            ["chargingSchedule"] = schedule,
        };

        // Without numberPhases there are three.
        if (phases == 1 || charger.SwitchesPhases)
        {
            period["numberPhases"] = phases;
        }

        if (!isRelative)
        {
            schedule["startSchedule"] = Spelling.Time(now - Lead);
        }

        // Both end it, for a charger that knows only one. A relative schedule counts from the start of the session.
        if (level > 0)
        {
            profile["validTo"] = Spelling.Time(now + Lifetime);
            if (!isRelative)
            {
                schedule["duration"] = (int)(Lead + Lifetime).TotalSeconds;
            }
        }

        var request = new JsonObject { ["connectorId"] = connector, ["csChargingProfiles"] = profile };
        return (await link.CallAsync("SetChargingProfile", request, cancellation))?.Text("status") == "Accepted";
    }
}
