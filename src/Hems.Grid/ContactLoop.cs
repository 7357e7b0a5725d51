using Hems.Configuration;
using Hems.Drivers;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Mpc.Guards;
using Hems.Runtime.Operators;
using Hems.Runtime.State;
using Microsoft.Extensions.Hosting;
using NodaTime;

namespace Hems.Grid;

/// <summary>
/// Turns a contact into a signal. That is renewed while the contact is active, so it ends by itself if the input is lost.
/// </summary>
internal sealed class ContactLoop(Contact contact, Site site, SignalIntake intake, ISiteView view, ServiceClock clock)
    : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(200);
    private static readonly Duration Lease = Duration.FromMinutes(30);

    /// <summary>Operators limit the import, or force it, for a few hours at a time.</summary>
    private static readonly Duration LongestLikely = Duration.FromHours(12);

    private (bool Active, Duration Since)? seen;
    private Instant? started;

    public required Alarms Alarms { get; init; }

    public WakeSignal Due { get; } = new();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var bus = contact.Open();
        while (true)
        {
            try
            {
                var closed = (await bus.ReadAsync(contact.Table, contact.Address, 1, stoppingToken))[0] != 0;
                Follow(closed != contact.ActiveWhenOpen);
            }
            catch (DeviceException error)
            {
                seen = null;
                Alarms.Set(AlarmKind.Device, contact.Name, error.Message);
            }

            await clock.WaitAsync(Period, Due, stoppingToken);
        }
    }

    private void Follow(bool active)
    {
        seen = seen?.Active == active ? seen : (active, clock.Steady);
        if (clock.Steady - seen!.Value.Since < contact.Debounce)
        {
            return;
        }

        var now = clock.Now;
        var running = view.Signals.FirstOrDefault(signal => signal.Id == contact.Id && signal.Covers(now));
        if (!active)
        {
            started = null;
            _ = running is null ? null : intake.Take(new SignalMessage(contact.Id));
        }

        Alarms.Set(AlarmKind.Device, contact.Name, active ? Renew(running, now) : null);
    }

    /// <returns>What is wrong, if anything.</returns>
    private string? Renew(GridSignal? running, Instant now)
    {
        var blocks = contact.Kind == ContactKind.Block;
        started = running?.Start ?? (started <= now && blocks ? started : now);
        var end = blocks ? Instant.Min(now + Lease, started.Value + SignalRules.LongestBlock) : now + Lease;
        if (end <= now)
        {
            return "it has blocked for over two hours, and is ignored until it lets go. Check its wiring and polarity";
        }

        var isDue = running is null || (running.End != end && running.End <= now + (Lease / 2));
        var message = new SignalMessage(contact.Id, contact.Signal(site, started.Value, end));
        if (isDue && intake.Take(message, isContact: true) is { Accepted: false } refused)
        {
            return $"its signal is refused: {refused.Reason}";
        }

        return contact.Kind is ContactKind.FnnW4 or ContactKind.Force && now - started > LongestLikely
            ? "it has been active for over 12 hours, and is still followed. Check its wiring and polarity"
            : null;
    }
}
