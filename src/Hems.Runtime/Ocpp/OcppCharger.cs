using Hems.Drivers;
using Hems.Drivers.Profiles;
using Hems.Files;
using Hems.Model.Control;
using Hems.Runtime.State;
using NodaTime;

namespace Hems.Runtime.Ocpp;

/// <summary>One connector of a charger that dials the site's server.</summary>
internal sealed class OcppCharger : IDevice
{
    /// <summary>After our start, a charger has this long to dial before its absence is an alarm.</summary>
    private static readonly Duration DialPatience = Duration.FromMinutes(1);

    /// <summary>Most chargers start a session by themselves within this time.</summary>
    private static readonly Duration StartPatience = Duration.FromSeconds(10);

    /// <summary>For a request that has had no effect.</summary>
    private static readonly Duration Retry = Duration.FromSeconds(30);

    private readonly OcppServer server;
    private readonly ServiceClock clock;
    private readonly OcppConnector connector;
    private readonly Setting current;
    private readonly ChargerOrders? orders;
    private readonly Station station;
    private readonly Duration opened;
    private readonly Dictionary<string, Duration> asked = [];
    private (Visit Visit, ChargerConfiguration Charger, ChargingProfiles Profiles)? met;
    private readonly bool isSteered;
    private bool hasSteered;

    /// <remarks>Without a car, or where it is only observed, it only undoes what an earlier run has left.</remarks>
    public OcppCharger(DeviceSettings settings, OcppServer server, ServiceClock clock)
    {
        this.server = server;
        this.clock = clock;
        connector = settings.Ocpp!;
        current = settings.Profile.Current()!.Setting;
        station = server.StationOf(connector.Id);
        opened = clock.Steady;
        isSteered = settings is { Car: not null, OnlyObserved: false };
        orders = settings.Car is { } car
            ? new ChargerOrders(car) { Phases = Note?.Phases ?? car.PhasesAt(car.MaxKw) }
            : null;
    }

    public string? Contested => null;

    /// <summary>It may hold a limit of an earlier run that does not expire.</summary>
    public bool HoldsLimit => Note?.HoldsLimit == true;

    /// <summary>Null before the charger has told it.</summary>
    public ChargerConfiguration? Configuration => met?.Charger;

    private string Key => $"{connector.Id}/{connector.Number}";

    private ConnectorNote? Note => server.Notes.Of(Key);

    private ConnectorState State => station[connector.Number];

    /// <summary>For commands, which have no later cycle. It returns once the charger has told its state.</summary>
    public async Task MeetAsync(CancellationToken cancellation)
    {
        while (await ReadAsync(cancellation) is { Count: 0 })
        {
            if (clock.Steady - opened > DialPatience + Retry)
            {
                throw new DeviceException($"it tells nothing of connector {connector.Number}. Check connector");
            }

            await Task.Delay(TimeSpan.FromMilliseconds(100), cancellation);
        }
    }

    public async Task<Dictionary<string, double>> ReadAsync(CancellationToken cancellation)
    {
        if (!await TryMeetAsync(cancellation))
        {
            return [];
        }

        var (visit, charger, _) = met!.Value;
        var isStale = !(clock.Now - State.SampledAt <= Duration.FromSeconds((2 * charger.Quirks.MeterSeconds) + 5));
        if (State.Status is null && IsDue("StatusNotification"))
        {
            await StationSetup.TriggerAsync(visit.Link, "StatusNotification", connector.Number, cancellation);
        }

        if (State.Status == "Charging" && isStale && IsDue("MeterValues"))
        {
            await StationSetup.TriggerAsync(visit.Link, "MeterValues", connector.Number, cancellation);
        }

        return State.Readings(clock.Now);
    }

    public async Task ApplyAsync(Command command, Instant now, CancellationToken cancellation)
    {
        if (orders is null || !(isSteered || HoldsLimit))
        {
            return;
        }

        var kw = isSteered ? command.AssetsKw[orders.Car.Name] : null;
        if (kw is null && station.Visit is null && !hasSteered && !HoldsLimit)
        {
            return;
        }

        if (!await TryMeetAsync(cancellation))
        {
            throw new DeviceException("it has yet to connect") { Refused = true, IsPending = true };
        }

        var (visit, charger, profiles) = met!.Value;
        if (Note is null)
        {
            await profiles.ClearOthersAsync(cancellation);
        }

        if (kw is null)
        {
            await ReleaseAsync(now, cancellation);
            return;
        }

        // The limit comes first, since a slow charger takes seconds over its meter's set-up.
        var trouble = await SteerAsync(kw.Value, now, cancellation);
        await server.SetupOf(connector.Id).ConfigureAsync(visit.Link, charger, cancellation);
        await StartSessionAsync(cancellation);
        if (trouble is not null)
        {
            throw new DeviceException(trouble) { Refused = true };
        }
    }

    public void Dispose() => server.Dispose();

    /// <returns>False while the charger still has time to dial, or to say what it is.</returns>
    private async Task<bool> TryMeetAsync(CancellationToken cancellation)
    {
        await server.StartAsync(cancellation);
        if (station.Visit is not { } visit)
        {
            var reason = station.Trouble ?? server.Stranger;
            if (!station.HasDialled && station.Trouble is null && clock.Steady - opened < DialPatience)
            {
                return false;
            }

            throw new DeviceException(
                $"it is not connected{(reason is null ? "" : $": {reason}")}. It must dial {server.AddressOf(connector.Id)}"
            );
        }

        if (met?.Visit == visit)
        {
            return true;
        }

        if (await server.SetupOf(connector.Id).LearnAsync(visit, cancellation) is not { } charger)
        {
            return false;
        }

        if (charger.Connectors < connector.Number)
        {
            throw new DeviceException(
                $"it has no connector {connector.Number}, but {charger.Connectors}. Check connector"
            );
        }

        // A charger that has been away may have lost its profiles.
        var profiles = new ChargingProfiles(visit.Link, connector.Number, charger)
        {
            Lifetime = current.Expires!.Value,
            Repeat = current.Repeat!.Value,
        };
        met = (visit, charger, profiles);
        asked.Clear();
        orders?.Doubt();
        return true;
    }

    /// <returns>What the installer should know, or null.</returns>
    private async Task<string?> SteerAsync(double kw, Instant now, CancellationToken cancellation)
    {
        var (_, charger, profiles) = met!.Value;
        var (car, stacks) = (orders!.Car, profiles.Stacks);
        if (profiles.HasExpired(clock.Now))
        {
            orders.Doubt();
        }

        orders.CanPause = stacks || connector.PauseMayStay;
        orders.CanSwitch = charger.SwitchesPhases;
        var measuredKw = State.Readings(clock.Now).TryGetValue(ChargerProfiles.Power, out var taken)
            ? taken
            : default(double?);
        var order = orders.Next(kw, measuredKw, now)!.Value;
        var (amps, phases) = (current.Fit(order.Amps), order.SwitchTo ?? Phases());
        hasSteered = true;
        server.Notes.Note(Key, new(phases, HoldsLimit: !stacks));
        await profiles.SetLastingAsync(stacks ? current.Release!.Value : amps, phases, clock.Now, cancellation);
        if (stacks)
        {
            await profiles.SetExpiringAsync(amps, phases, State.IsConnected != false, clock.Now, cancellation);
        }

        if (stacks != profiles.Stacks)
        {
            // It has refused the second level, so the order must be made anew for one.
            return await SteerAsync(kw, now, cancellation);
        }

        orders.Confirm(now);
        return State switch
        {
            { Status: "Faulted" } => $"it reports the fault {Typed.Quote(State.ErrorCode ?? "")}",
            _ when !orders.CanPause => "it takes only one charging profile, so a pause would outlast Hems, and the car "
                + "gets 6 A or more. To accept that a pause may stay, add may_stay: [car] to the device",
            _ when car.SwitchesPhases && !charger.SwitchesPhases =>
                $"it cannot switch phases. Set min_kw of {car.Name} to {car.OnFixedPhases().MinKw}",
            { Status: "Finishing" } when amps > 0 => "it has ended the session. Pull the plug, and put it in again",
            _ => orders.Trouble,
        };
    }

    private async Task ReleaseAsync(Instant now, CancellationToken cancellation)
    {
        var profiles = met!.Value.Profiles;
        orders!.Next(null, null, now);
        await profiles.SetLastingAsync(current.Release!.Value, Phases(), clock.Now, cancellation);
        await profiles.ClearExpiringAsync(cancellation);
        server.Notes.Note(Key, new(Phases(), HoldsLimit: false));
        hasSteered = false;
    }

    /// <summary>Those that it has, which every profile keeps until a pause lets them change.</summary>
    private int Phases()
    {
        var (_, charger, profiles) = met!.Value;
        var car = orders!.Car;

        // After a change of the site file, a charger may be left on other phases than a car that never switches has.
        var mayBeUnderLoad = State.Status is null or "Charging";
        var switches = car.SwitchesPhases && (profiles.Stacks || connector.PauseMayStay);
        if (!charger.SwitchesPhases || !(switches || mayBeUnderLoad))
        {
            orders.Phases = car.PhasesAt(car.MaxKw);
        }

        return orders.Phases!.Value;
    }

    /// <summary>A pause never stops the session, so that it need not be authorised again.</summary>
    private async Task StartSessionAsync(CancellationToken cancellation)
    {
        var (visit, charger, _) = met!.Value;
        var waits =
            State is { Status: "Preparing", Transaction: null } state
            && (charger.Quirks.NeedsRemoteStart || clock.Now - state.Since >= StartPatience);
        if (waits && connector.StartsRemotely && IsDue("RemoteStartTransaction"))
        {
            await visit.Link.CallAsync(
                "RemoteStartTransaction",
                new() { ["connectorId"] = connector.Number, ["idTag"] = charger.Tag },
                cancellation
            );
        }
    }

    private bool IsDue(string request)
    {
        if (asked.TryGetValue(request, out var last) && clock.Steady - last < Retry)
        {
            return false;
        }

        asked[request] = clock.Steady;
        return true;
    }
}
