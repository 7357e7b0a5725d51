using Hems.Configuration;
using Hems.Drivers;
using Hems.Drivers.Profiles;
using Hems.Grid.Eebus.Ship;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Loads;
using Hems.Model.Sites;
using Hems.Runtime.State;
using NodaTime;

namespace Hems.Grid.Eebus;

/// <summary>A heat pump or charger that is paired with the service's node. All that it is told is a limit.</summary>
internal sealed class EebusDevice : IDevice
{
    /// <summary>After our start, a device has this long to connect before its absence is an alarm.</summary>
    private static readonly Duration DialPatience = Duration.FromMinutes(1);

    private static readonly Duration Lifetime = Duration.FromMinutes(3);
    private static readonly Duration Repeat = Duration.FromMinutes(1);

    /// <summary>A share that follows the household's load would otherwise be written in every cycle.</summary>
    private static readonly Duration RaisePause = Duration.FromSeconds(10);

    private readonly DeviceSettings settings;
    private readonly Site site;
    private readonly ServiceClock clock;
    private readonly EnergyGuard guard;
    private readonly DeviceFailsafe failsafe;
    private readonly ChargerOrders? orders;
    private readonly Duration opened;
    private readonly bool isSteered;
    private Written? last;

    public EebusDevice(DeviceSettings settings, Site site, string? stateFolder, ServiceClock clock)
    {
        this.settings = settings;
        this.site = site;
        this.clock = clock;
        opened = clock.Steady;
        orders = settings.Car is { } car ? new(car) { CanPause = true, Phases = car.PhasesAt(car.MaxKw) } : null;
        isSteered = !site.Control.ObserveOnly && (settings.Profile.IsCharger() ? orders is not null : site.HasHeating);

        // A heat pump's own failsafe must leave it enough to heat on, since nothing watches the rooms then.
        var heatingKw = Math.Min(site.HeatPump.RatingKw, Section14a.MinimumKw(1, site.HeatPump.ConnectionKw ?? 0));
        var ski = EebusKeys.SkiOf(settings)!;
        failsafe = new(SafeKw ?? heatingKw, SafeKw ?? double.PositiveInfinity, new RaisedFailsafeFile(stateFolder, ski));
        guard = new EnergyGuard(isSteered ? failsafe : null, clock);
        Peer = new PairedPeer(ski, settings.Name, guard, clock);
    }

    public PairedPeer Peer { get; }

    public string? Contested => null;

    private double? SafeKw => orders is null ? null : KwAt(Math.Floor(orders.Car.SafeAmps));

    public async Task<Dictionary<string, double>> ReadAsync(CancellationToken cancellation)
    {
        if (guard.Offer is not { } offer)
        {
            return clock.Steady - opened < DialPatience && last is null ? [] : throw Absence();
        }

        var kw = await TalkAsync(guard.PowerKwAsync(offer), cancellation);
        return kw is null ? [] : settings.Profile.Readings.Keys.ToDictionary(name => name, _ => kw.Value);
    }

    public async Task ApplyAsync(Command command, Instant now, CancellationToken cancellation)
    {
        if (!isSteered)
        {
            return;
        }

        var steeredKw = LimitKw(command, now);
        if (guard.Offer is not { } offer)
        {
            var holdsLimit = last is { Expires: true } && clock.Steady - last.At < Lifetime;
            if (steeredKw is null && !holdsLimit)
            {
                return;
            }

            throw new DeviceException(Absence().Message) { Refused = last is null, IsPending = last is null };
        }

        var next = new Written(
            offer,
            offer.Session.HasBeaten,
            steeredKw ?? SafeKw,
            steeredKw is not null,
            clock.Steady
        );
        if (offer.Limit is not null && IsDue(next))
        {
            // If no answer comes, the device may hold either limit.
            last = next with
            {
                IsAccepted = null,
                Expires = next.Expires || last?.Expires == true,
            };
            var writing = EnergyGuard.LimitAsync(offer, next.Kw, next.Expires ? Lifetime : null);
            last = next with { IsAccepted = await TalkAsync(writing, cancellation) };
        }

        var refusal = last?.Kw is { } kw ? $"it refuses a limit of {kw:0.##} kW" : "it refuses to lift its limit";
        if ((last?.To == offer && last.IsAccepted == false ? refusal : offer.Trouble) is { } trouble)
        {
            throw new DeviceException(trouble) { Refused = true };
        }
    }

    /// <summary>Puts its own failsafe limit back. Hands off does not, since Hems is still there then.</summary>
    public async Task RestoreAsync(CancellationToken cancellation)
    {
        if (!isSteered || failsafe.ToRestore is not { } raised)
        {
            return;
        }

        var offer = guard.Offer;
        if (
            offer?.Failsafe is not { } key
            || !await TalkAsync(failsafe.RestoreAsync(offer.Session, key, raised), cancellation)
        )
        {
            throw new DeviceException(
                $"{(offer is null ? "it is not connected" : "it refuses")}, so its failsafe limit stays at "
                    + $"{raised.OursKw:0.##} kW. Its own was {raised.OwnKw:0.##} kW"
            );
        }
    }

    /// <summary>The node owns the connection.</summary>
    public void Dispose() { }

    private static async Task<T> TalkAsync<T>(Task<T> talk, CancellationToken cancellation)
    {
        try
        {
            return await talk.WaitAsync(cancellation);
        }
        catch (PeerException error)
        {
            throw new DeviceException(error.Message, error);
        }
        catch (OperationCanceledException error) when (!cancellation.IsCancellationRequested)
        {
            throw new DeviceException("it has closed the connection", error);
        }
    }

    private DeviceException Absence() => new($"it is not connected: {Peer.Trouble}");

    private double KwAt(double amps) => amps * orders!.Phases!.Value * Car.KwPerAmp;

    /// <returns>Null if the command leaves the device alone.</returns>
    private double? LimitKw(Command command, Instant now)
    {
        if (orders is not null)
        {
            var order = orders.Next(command.AssetsKw[orders.Car.Name], measuredKw: null, now);
            return order is { } known ? KwAt(settings.Profile.Current()!.Setting.Fit(known.Amps)) : null;
        }

        return Intents
            .Of(command, site.HeatPump.Control, settings.Profile)
            .Where(each => each.Intent is Intent.Block or Intent.GridLimit)
            .Min(each => (double?)(each.Intent == Intent.Block ? 0 : each.Value));
    }

    private bool IsDue(Written next)
    {
        if (
            last is not { IsAccepted: { } isAccepted }
            || (last.To, last.HadBeat, last.Expires) != (next.To, next.HadBeat, next.Expires)
        )
        {
            return true;
        }

        var age = next.At - last.At;
        return next.Kw == last.Kw
            ? age >= Repeat && (next.Expires || !isAccepted)
            : age >= RaisePause || next.Kw < last.Kw || last.Kw == 0;
    }

    /// <param name="HadBeat">Whether our heartbeat had reached the device before.</param>
    private sealed record Written(Offer To, bool HadBeat, double? Kw, bool Expires, Duration At)
    {
        public bool? IsAccepted { get; init; }
    }
}
