using Hems.Drivers.Profiles;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Mpc.Guards;
using Hems.Mpc.Limits;
using Hems.Runtime.State;
using Hems.Storage;

namespace Hems.Runtime.Operators;

/// <param name="Reason">Why it was refused, or what keeps it from being followed in full.</param>
internal sealed record Acknowledgement(string? Id, bool Accepted, string? Reason);

/// <summary>Takes operators' signals, one at a time. The devices come first, and the disk before the acknowledgement.</summary>
internal sealed class SignalIntake(Site site, SiteState shared, Store store, ServiceClock clock)
{
    // Where the least that a heat pump can run on is at its highest.
    private const double FrostC = -10;
    private const double HotWaterFlowC = 55;

    private readonly Lock gate = new();

    /// <summary>For each signal that came as a message.</summary>
    public event Action<Acknowledgement>? Acknowledged;

    /// <summary>What the site's devices can be told. Nothing while it only observes.</summary>
    public required IReadOnlySet<Intent> Abilities { get; init; }

    /// <summary>Null freezes no plan for the statement.</summary>
    public Baselines? Baselines { get; init; }

    private bool CanBlock => Abilities.Contains(Intent.Block) || Abilities.Contains(Intent.SgBlocked);

    private bool CanForce =>
        Abilities.Contains(Intent.SgForced)
        || (Abilities.Contains(Intent.SpaceHeat) && site.HeatPump.Control.OrdersHeat())
        || (Abilities.Contains(Intent.CurveOffset) && site.HeatPump.Control == HeatPumpControl.Offset);

    public Acknowledgement Take(byte[] payload)
    {
        var acknowledgement = Take(SignalMessage.Parse(payload, clock.Now, site));
        Acknowledged?.Invoke(acknowledgement);
        return acknowledgement;
    }

    /// <summary>An operator's prices and CO₂ factors, which replace all earlier ones.</summary>
    public void Take(List<Quote> quotes)
    {
        if (!quotes.SequenceEqual(shared.Quotes))
        {
            shared.Quotes = quotes;
            shared.Changed();
        }
    }

    /// <param name="isContact">No number of scheduled signals crowds out a wired contact's.</param>
    public Acknowledgement Take(SignalMessage message, bool isContact = false)
    {
        lock (gate)
        {
            var (id, signal, problem) = message;
            problem ??= signal is null ? null : Impossibility(signal);
            if (problem is null)
            {
                shared.ChangeSignals(signals =>
                {
                    (var changed, problem) = message.ApplyTo(signals, clock.Now, alwaysHasRoom: isContact);
                    if (problem is null)
                    {
                        FreezePlan(message, signals);
                    }

                    return changed;
                });
            }

            if (problem is not null)
            {
                return new(id, false, shared.ClockIsSet ? problem : $"{problem}, and the site's clock is not set");
            }

            shared.Changed();
            return new(
                id,
                true,
                store.Keep(shared.Signals) ? Shortcoming(signal) : "followed, but not stored: a restart would forget it"
            );
        }
    }

    /// <summary>Why the site would refuse it at any time.</summary>
    public string? Impossibility(GridSignal signal) =>
        signal.Kind switch
        {
            SignalKind.Release => null,
            _ when Abilities.Count == 0 => "the site only observes, or has no device that takes commands",
            SignalKind.Block when !site.HasHeating => "this site has no heat pump",
            SignalKind.Block when !CanBlock => "no device of this site can stop the heat pump",
            _ => null,
        };

    /// <summary>What the site's devices lack to follow it in full.</summary>
    public string? Inability(GridSignal signal) =>
        signal.Kind switch
        {
            SignalKind.Force when !site.HasHeating && !site.Batteries.Any(battery => battery.GridCharging) =>
                "the site has no heat pump, and no battery that may charge from the grid",
            SignalKind.ImportLimit or SignalKind.Force when !site.HasHeating => null,
            SignalKind.ImportLimit when site.HeatPump.Limiting == Limiting.Contact => null,
            SignalKind.ImportLimit when !CanBlock && !Abilities.Overlaps([Intent.PowerLimit, Intent.GridLimit]) =>
                "no device can limit the heat pump; only the battery complies",
            SignalKind.ExportLimit when site.Pv.Count > 0 && !Abilities.Contains(Intent.ExportLimit) =>
                "no device can curtail PV; the stores take what they can",
            SignalKind.Force when !CanForce => "no device can start the heat pump",
            _ => null,
        };

    /// <summary>Before the signals change, so that no plan can know of it yet.</summary>
    private void FreezePlan(SignalMessage message, IReadOnlyList<GridSignal> before)
    {
        if (message.Signal is not { } signal)
        {
            Baselines?.Cancel(message.Id!, clock.Now);
            return;
        }

        var isFollowed = shared is { Latest.Cycle.Mode: ControlMode.Mpc, Plan.Outdated: false };
        var isUnrecorded =
            Baselines?.Of(signal) is null && before.Any(known => known.Id == signal.Id && known.End > clock.Now);
        Baselines?.Freeze(signal, isFollowed && !isUnrecorded ? shared.Plan?.Plan : null, clock.Now);
    }

    private string? TroubledDevice() => shared.Alarms.All.FirstOrDefault(alarm => alarm.Kind == AlarmKind.Device)?.Part;

    private bool StopsHeatPump(GridSignal limit)
    {
        var pump = site.HeatPump;
        var leastKw = pump.Limiting == Limiting.Stop ? pump.RatingKw : pump.MinHeatKw / pump.Cop(FrostC, HotWaterFlowC);
        return limit.LimitKw < leastKw;
    }

    private string? Shortcoming(GridSignal? signal) =>
        signal?.Kind switch
        {
            SignalKind.Block
            or SignalKind.ImportLimit when signal.Covers(clock.Now) && shared.Latest?.Overruled is { } why =>
                OperatorGuard.Describe(why),
            not (null or SignalKind.Release) when signal.Covers(clock.Now) && TroubledDevice() is { } name =>
                $"there is trouble with the device {name}, so it may not be obeyed until that is over",
            not null when Inability(signal) is { } lack => lack,
            SignalKind.ImportLimit when !site.HasHeating => null,
            SignalKind.Block or SignalKind.ImportLimit when site.HeatPump.Limiting == Limiting.Contact =>
                "under SG Ready 1.1 the heat pump is limited to the power that is set on it",
            SignalKind.ImportLimit when StopsHeatPump(signal) && signal.End - signal.Start > SignalRules.LongestBlock =>
                "this limit can stop the heat pump, and then counts as a block: after 2 hours on end, or 6 in a day, "
                    + "the heat pump runs if the home needs heat",
            SignalKind.ImportLimit
                when site.HeatPump is { Limiting: Limiting.Stop, ConnectionKw: null } pump
                    && shared.Latest?.Readings.HeatPumpKw is null =>
                "the heat pump has neither a meter nor connection_kw, and can only be stopped. It is taken to draw "
                    + $"{pump.RatingKw:0.0} kW, and is stopped while the limit leaves it less",
            _ => null,
        };
}
