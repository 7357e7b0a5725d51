using System.Globalization;
using System.Text;
using Hems.Controller.Json;
using Hems.Controller.Service;
using Hems.Controller.Storage;
using Hems.Files;
using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Mpc.Guards;
using Microsoft.Extensions.Logging;

namespace Hems.Controller.Mqtt;

/// <summary>Takes sensors' values, residents' wishes and operators' signals, one message at a time.</summary>
internal sealed class Inbox(
    Site site,
    Board board,
    SensorValues sensors,
    Outbox outbox,
    Store store,
    ServiceClock clock,
    ILogger log
)
{
    public const int MostBytes = 65_536;

    private const int MostCommandBytes = 4096;
    private const int MostCommandsPerSecond = 20;
    private const string SignalTopic = "grid/signal/set";

    private readonly string prefix = $"hems/{site.Id}/";

    /// <summary>Counted apart, so that a flood from residents cannot crowd out an operator.</summary>
    private readonly Dictionary<bool, (long Second, int Count)> rates = [];

    /// <summary>Whether any device can stop the heat pump.</summary>
    public bool CanBlock { get; init; }

    public bool BlockOnlyLimits { get; init; }

    public IEnumerable<string> Topics => [$"{prefix}zone/+/setpoint/set", prefix + SignalTopic, .. sensors.Topics];

    public void PublishWishes()
    {
        foreach (var zone in site.Zones)
        {
            var setpointC = board.Wishes.ComfortOf(zone).SetpointC;
            outbox.Retain(
                $"zone/{zone.Name}/setpoint",
                Encoding.UTF8.GetBytes(setpointC.ToString(CultureInfo.InvariantCulture))
            );
        }
    }

    public void Take(string topic, byte[] payload, bool retained)
    {
        if (sensors.ListensTo(topic))
        {
            if (payload.Length <= MostBytes && sensors.Take(topic, payload, retained))
            {
                board.FastLoop.Give();
            }

            return;
        }

        var isSignal = topic == prefix + SignalTopic;
        var count = Count(isSignal);
        if (count > MostCommandsPerSecond + 1)
        {
            return;
        }

        if (retained)
        {
            log.IgnoredRetained(isSignal ? topic : $"{prefix}zone/+/setpoint/set");
            return;
        }

        var problem =
            count > MostCommandsPerSecond ? $"over {MostCommandsPerSecond} messages a second; the rest are dropped"
            : payload.Length > MostCommandBytes ? $"the payload is over {MostCommandBytes} bytes"
            : isSignal ? TakeSignal(payload)
            : TakeSetpoint(topic.Split('/')[^3], Encoding.UTF8.GetString(payload));
        if (problem is not null)
        {
            outbox.Send(
                "error",
                JsonText.Bytes(writer =>
                {
                    writer.WriteStartObject();
                    writer.WriteString("topic", topic);
                    writer.WriteString("reason", problem);
                    writer.WriteEndObject();
                })
            );
        }
    }

    private int Count(bool isSignal)
    {
        var (second, last) = (clock.Now.ToUnixTimeSeconds(), rates.GetValueOrDefault(isSignal));
        return (rates[isSignal] = (second, second == last.Second ? last.Count + 1 : 1)).Count;
    }

    private string? TakeSetpoint(string zone, string text)
    {
        if (!site.Zones.Any(known => known.Name == zone))
        {
            return $"there is no such zone; the site has {string.Join(", ", site.Zones.Select(known => known.Name))}";
        }

        if (
            Typed.Number(text.Trim().Trim('"').TrimEnd('C', 'c').TrimEnd('°'))
            is not ({ } setpointC and >= Comfort.LowestSetpointC and <= Comfort.HighestSetpointC)
        )
        {
            return $"{Typed.Quote(text)} is not a temperature from {Comfort.LowestSetpointC} to {Comfort.HighestSetpointC} °C";
        }

        board.Wishes = board.Wishes with { SetpointsC = board.Wishes.SetpointsC.SetItem(zone, setpointC) };
        board.Changed();
        store.Keep(board.Wishes);
        PublishWishes();
        return null;
    }

    private string? TakeSignal(byte[] payload)
    {
        var now = clock.Now;
        var (id, signal, problem) = SignalMessage.Parse(payload, now);
        if (signal?.Kind == SignalKind.Block && !CanBlock)
        {
            problem = "no device of this site can stop the heat pump, or the site only observes";
        }
        else if (signal is not null)
        {
            (board.Signals, problem) = SignalRules.Add(board.Signals, signal, now, site.Location.TimeZone);
        }
        else if (problem is null)
        {
            problem = board.Signals.Any(known => known.Id == id) ? null : "there is no signal with this id";
            board.Signals = SignalRules.Cancel(board.Signals, id!, now);
        }

        // The devices come first, and the disk before the acknowledgement.
        var reason = problem;
        if (problem is null)
        {
            board.Changed();
            reason =
                !store.Keep(board.Signals) ? "followed, but not stored: a restart would forget it"
                : signal?.Kind == SignalKind.Block && BlockOnlyLimits
                    ? "under SG Ready 1.1 the heat pump is limited, not stopped"
                : null;
        }

        outbox.Send(
            "grid/signal/ack",
            JsonText.Bytes(writer =>
            {
                writer.WriteStartObject();
                writer.WriteString("id", id);
                writer.WriteBoolean("accepted", problem is null);
                writer.WriteString("reason", reason);
                writer.WriteEndObject();
            })
        );
        return problem;
    }
}
