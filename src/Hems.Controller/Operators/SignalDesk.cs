using Hems.Controller.Json;
using Hems.Controller.Mqtt;
using Hems.Controller.Service;
using Hems.Controller.Storage;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Mpc.Guards;

namespace Hems.Controller.Operators;

/// <param name="Reason">Why it was refused, or what keeps it from being followed in full.</param>
internal sealed record Acknowledgement(string? Id, bool Accepted, string? Reason)
{
    public byte[] Json =>
        JsonText.Bytes(writer =>
        {
            writer.WriteStartObject();
            writer.WriteString("id", Id);
            writer.WriteBoolean("accepted", Accepted);
            writer.WriteString("reason", Reason);
            writer.WriteEndObject();
        });
}

/// <summary>Takes operators' signals, one at a time. The devices come first, and the disk before the acknowledgement.</summary>
internal sealed class SignalDesk(Site site, Board board, Store store, Outbox outbox, ServiceClock clock)
{
    private readonly Lock gate = new();

    /// <summary>Whether any device can stop the heat pump.</summary>
    public bool CanBlock { get; init; }

    public bool BlockOnlyLimits { get; init; }

    public Acknowledgement Take(byte[] payload)
    {
        lock (gate)
        {
            var acknowledgement = Decide(payload);
            outbox.Send("grid/signal/ack", acknowledgement.Json);
            return acknowledgement;
        }
    }

    private Acknowledgement Decide(byte[] payload)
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

        if (problem is not null)
        {
            return new(id, false, problem);
        }

        board.Changed();
        var caveat =
            !store.Keep(board.Signals) ? "followed, but not stored: a restart would forget it"
            : signal?.Kind == SignalKind.Block && BlockOnlyLimits
                ? "under SG Ready 1.1 the heat pump is limited, not stopped"
            : null;
        return new(id, true, caveat);
    }
}
