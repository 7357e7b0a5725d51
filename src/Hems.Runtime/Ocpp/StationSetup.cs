using System.Text.Json.Nodes;
using Hems.Runtime.State;
using NodaTime;

namespace Hems.Runtime.Ocpp;

/// <summary>Learns what a charger can do and sets up its meter, again after each boot. Its connectors share it.</summary>
internal sealed class StationSetup(ServiceClock clock) : IDisposable
{
    /// <summary>Some chargers say what they are only when asked. None does after a mere reconnect.</summary>
    private static readonly Duration BootPatience = Duration.FromSeconds(5);

    /// <summary>The most useful first, since the list may be cut short.</summary>
    private static readonly string[] Wanted =
    [
        MeterSample.Power,
        MeterSample.Energy,
        MeterSample.Charge,
        MeterSample.Current,
        MeterSample.Voltage,
    ];

    private readonly SemaphoreSlim turn = new(1);
    private (OcppLink Link, Duration Time)? askedForBoot;
    private (int Boots, ChargerConfiguration Configuration)? learnt;
    private ChargerConfiguration? configured;

    public static Task TriggerAsync(OcppLink link, string message, int? connector, CancellationToken cancellation)
    {
        var request = new JsonObject { ["requestedMessage"] = message };
        if (connector is not null)
        {
            request["connectorId"] = connector;
        }

        return link.CallAsync("TriggerMessage", request, cancellation);
    }

    /// <returns>Null while the charger still has time to say what it is.</returns>
    public async Task<ChargerConfiguration?> LearnAsync(Visit visit, CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation);
        try
        {
            if (learnt?.Boots == visit.Boots)
            {
                return learnt.Value.Configuration;
            }

            if (visit.Quirks is null && await WaitsForBootAsync(visit, cancellation))
            {
                return null;
            }

            var reply = await visit.Link.CallAsync("GetConfiguration", [], cancellation);
            learnt = (visit.Boots, new ChargerConfiguration(reply, visit.Quirks));
            return learnt.Value.Configuration;
        }
        finally
        {
            turn.Release();
        }
    }

    /// <summary>A charger that refuses any of this may still work, so nothing here is insisted on.</summary>
    public async Task ConfigureAsync(OcppLink link, ChargerConfiguration held, CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation);
        try
        {
            if (configured == held)
            {
                return;
            }

            Task<bool> SetAsync(string key, string value) => ChangeAsync(link, held, key, value, cancellation);
            await SetMeasurandsAsync(
                held,
                list => ChangeAsync(link, null, ChargerConfiguration.Measurands, list, cancellation)
            );
            await SetAsync("MeterValueSampleInterval", $"{held.Quirks.MeterSeconds}");
            await SetAsync("WebSocketPingInterval", "30");
            if (!held.Quirks.MustNotGetAvailability)
            {
                await link.CallAsync(
                    "ChangeAvailability",
                    new() { ["connectorId"] = 0, ["type"] = "Operative" },
                    cancellation
                );
            }

            configured = held;
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();

    /// <summary>One unknown name fails a whole list, so each is tried alone first.</summary>
    private static async Task SetMeasurandsAsync(ChargerConfiguration held, Func<string, Task<bool>> trySet)
    {
        const string Key = ChargerConfiguration.Measurands;
        var isOurs =
            held.List(Key) is { Count: > 1 } list && list.Contains(MeterSample.Power) && list.IsSubsetOf(Wanted);
        if (isOurs || held.IsReadOnly(Key))
        {
            return;
        }

        List<string> taken = [];
        foreach (var name in Wanted.TakeWhile(_ => taken.Count < held.MostMeasurands))
        {
            if (held.SupportedMeasurands?.Contains(name) ?? await trySet(name))
            {
                taken.Add(name);
            }
        }

        while (taken.Count > 0 && !await trySet(string.Join(',', taken)))
        {
            taken.RemoveAt(taken.Count - 1);
        }
    }

    /// <param name="held">Spares the charger's flash a value that it has.</param>
    private static async Task<bool> ChangeAsync(
        OcppLink link,
        ChargerConfiguration? held,
        string key,
        string value,
        CancellationToken cancellation
    )
    {
        if (held is not null && (held[key] == value || held.IsReadOnly(key)))
        {
            return held[key] == value;
        }

        var reply = await link.CallAsync(
            "ChangeConfiguration",
            new() { ["key"] = key, ["value"] = value },
            cancellation
        );
        return reply?.Text("status") is "Accepted" or "RebootRequired";
    }

    private async Task<bool> WaitsForBootAsync(Visit visit, CancellationToken cancellation)
    {
        if (askedForBoot?.Link == visit.Link)
        {
            return clock.Steady - askedForBoot.Value.Time < BootPatience;
        }

        if (clock.Steady - visit.Since >= BootPatience)
        {
            askedForBoot = (visit.Link, clock.Steady);
            await TriggerAsync(visit.Link, "BootNotification", null, cancellation);
        }

        return true;
    }
}
