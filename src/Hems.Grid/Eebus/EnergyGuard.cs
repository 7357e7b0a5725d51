using Hems.Grid.Eebus.Ship;
using Hems.Grid.Eebus.Spine;
using Hems.Runtime.State;
using NodaTime;
using static Hems.Grid.Eebus.Ship.Element;
using static Hems.Grid.Eebus.Spine.SpineValues;

namespace Hems.Grid.Eebus;

/// <summary>One row of a list on a device.</summary>
internal sealed record Row(RemoteFeature Feature, long Id);

/// <summary>What a device offers on one connection.</summary>
internal sealed record Offer(SpineSession Session)
{
    /// <summary>Null if it takes none from us.</summary>
    public Row? Limit { get; init; }

    public Row? Power { get; init; }

    public Row? Failsafe { get; init; }

    /// <summary>What the installer should know.</summary>
    public string? Trouble { get; init; }
}

/// <summary>Our role towards a heat pump or charger: it is given a limit (LPC), and tells its power (MPC).</summary>
/// <param name="failsafe">Null if it is only observed.</param>
internal sealed class EnergyGuard(DeviceFailsafe? failsafe, ServiceClock clock) : IRole
{
    private const string Measurement = "Measurement";
    private const string MeasurementDescriptions = "measurementDescriptionListData";
    private const string Measurements = "measurementListData";
    private const string Controllable = "ControllableSystem";

    /// <summary>A device tells only of changes, so a power that stands still is asked for.</summary>
    private static readonly Duration Refresh = Duration.FromSeconds(20);

    private volatile Offer? offer;
    private volatile Measured? measured;

    public IEnumerable<LocalFeature> Features =>
        [new(3, LoadControl), new(4, DeviceConfiguration), new(5, Measurement), new(6, "ElectricalConnection")];

    /// <summary>A device that saw an energy guard and got no limit from it would stay in its failsafe state.</summary>
    public IEnumerable<UseCase> UseCases =>
        [
            new("MonitoringAppliance", UseCase.Mpc, 1),
            .. failsafe is null ? [] : (UseCase[])[new("EnergyGuard", UseCase.Lpc, 1, 2, 3)],
        ];

    /// <summary>Null while it is not connected.</summary>
    public Offer? Offer => offer is { Session.Ended.IsCancellationRequested: false } standing ? standing : null;

    /// <param name="kw">Null lifts it.</param>
    /// <param name="lasts">Null for one that does not end.</param>
    /// <returns>Whether the device has accepted it.</returns>
    public static Task<bool> LimitAsync(Offer offer, double? kw, Duration? lasts)
    {
        var (feature, id) = offer.Limit!;
        var row = Fields(
            ("limitId", id),
            ("isLimitActive", kw is not null),
            ("timePeriod", lasts is { } length ? Fields(("endTime", Iso(length))) : null),
            ("value", kw is { } known ? Watts(known) : null)
        );
        return offer.Session.WriteAsync(
            feature,
            Limits,
            ("limitId", id),
            row,
            lasts is null
                ?
                [
                    ($"{Limits}Selectors", Fields(("limitId", id))),
                    ("loadControlLimitDataElements", Fields(("timePeriod", Fields()))),
                ]
                : []
        );
    }

    public async Task<double?> PowerKwAsync(Offer offer)
    {
        bool IsFresh() => measured is { } last && last.From == offer && clock.Steady - last.At < Refresh;
        if (offer.Power is { } power && !IsFresh())
        {
            measured = new(offer, null, clock.Steady);
            await offer.Session.ReadAsync(power.Feature, Measurements);
        }

        return measured is { } known && known.From == offer ? known.Kw : null;
    }

    public async Task MeetAsync(SpineSession session, RemoteDevice device)
    {
        var found = new Offer(session) { Power = await FindPowerAsync(session, device) };
        found = failsafe is null ? found : await WithLimitAsync(found, device);
        offer = session.Ended.IsCancellationRequested ? offer : found;
    }

    public void Hear(FeatureAddress source, Element command)
    {
        if (offer is not { Power: { } power } from || power.Feature.Address != source)
        {
            return;
        }

        foreach (var row in command.Rows(Measurements).Where(row => row["measurementId"].Whole == power.Id))
        {
            var isSound = row["valueState"].Text is null or "normal";
            if (row["valueType"].Text is null or "value" && (row["value"].Exists || !isSound))
            {
                measured = new(from, isSound ? row["value"].Kw() : null, clock.Steady);
            }
        }
    }

    private static async Task<Row?> FindAsync(
        SpineSession session,
        RemoteFeature? feature,
        string descriptions,
        string id,
        Func<Element, bool> fits
    ) =>
        feature is not null
        && (await session.ReadAsync(feature, descriptions)).Rows(descriptions).FirstOrDefault(fits)[id].Whole
            is { } found
            ? new(feature, found)
            : null;

    private static async Task<Row?> FindPowerAsync(SpineSession session, RemoteDevice device)
    {
        var power = await FindAsync(
            session,
            device.Server(Measurement, "MonitoredUnit", UseCase.Mpc),
            MeasurementDescriptions,
            "measurementId",
            row => row["scopeType"].Text == "acPowerTotal" && row["unit"].Text is null or "W"
        );
        _ = power is not null && await session.RelateAsync(Relations.Subscription, power.Feature);
        return power;
    }

    private async Task<Offer> WithLimitAsync(Offer found, RemoteDevice device)
    {
        var limit = await FindAsync(
            found.Session,
            device.Server(LoadControl, Controllable, UseCase.Lpc),
            LimitDescriptions,
            "limitId",
            row => row["limitDirection"].Text == "consume" && row["scopeType"].Text == "activePowerLimit"
        );
        if (limit is null)
        {
            return found with
            {
                Trouble = "it announces no limit on consumption (LPC). Switch that on in its settings",
            };
        }

        await found.Session.RelateAsync(Relations.Subscription, limit.Feature);
        return await found.Session.RelateAsync(Relations.Binding, limit.Feature)
            ? await WithFailsafeAsync(found with { Limit = limit }, device)
            : found with
            {
                Trouble = "it does not let us set its limit. Is another energy manager paired with it?",
            };
    }

    private async Task<Offer> WithFailsafeAsync(Offer found, RemoteDevice device)
    {
        var key = await FindAsync(
            found.Session,
            device.Server(DeviceConfiguration, Controllable, UseCase.Lpc),
            KeyDescriptions,
            "keyId",
            row => row["keyName"].Text == FailsafeConsumption
        );
        var isSet = key is not null && await failsafe!.SetAsync(found.Session, key);
        return found with
        {
            Failsafe = key,
            Trouble = isSet
                ? null
                : $"it does not take a failsafe limit of {failsafe!.LeastKw:0.##} kW for the time without Hems. "
                    + "Set that on the device",
        };
    }

    private sealed record Measured(Offer From, double? Kw, Duration At);
}
