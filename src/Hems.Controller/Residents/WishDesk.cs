using System.Text;
using Hems.Controller.Mqtt;
using Hems.Controller.Service;
using Hems.Controller.Storage;
using Hems.Model.Control;
using Hems.Model.Sites;
using Microsoft.Extensions.Hosting;
using NodaTime;

namespace Hems.Controller.Residents;

/// <summary>
/// Takes residents' wishes from MQTT and HTTP, one at a time, and keeps their topics true as time passes. A wish is on
/// disk before anything shows it.
/// </summary>
internal sealed class WishDesk(Site site, Board board, Store store, Outbox outbox, ServiceClock clock)
    : BackgroundService
{
    private readonly Lock gate = new();

    public IReadOnlyList<WishTopic> Topics { get; } = WishTopic.Of(site);

    public ZonedDateTime Now => clock.Now.InZone(site.Location.TimeZone);

    /// <summary>The away of a site's only zone is the site's.</summary>
    public WishTopic? Find(string path) =>
        site.Zones is [var only] && path == $"zone/{only.Name}/away"
            ? Find("away")
            : Topics.FirstOrDefault(topic => topic.Path == path);

    /// <summary>On a site with several zones, the one that a path lies under.</summary>
    public string? FlatOf(string path) =>
        site.Zones.Count > 1 && path.Split('/') is ["zone", var name, _, ..]
            ? site.Zones.FirstOrDefault(zone => zone.Name == name)?.Name
            : null;

    /// <returns>Why it was refused, or null.</returns>
    public string? Take(string path, byte[] payload)
    {
        if (Find(path) is not { } topic)
        {
            // A flat's residents see this too, and must learn nothing of their neighbours from it.
            var flat = FlatOf(path);
            var paths = Topics.Select(known => known.Path).Where(known => FlatOf(known) == flat);
            return
                path.StartsWith("zone/", StringComparison.Ordinal)
                && Find($"zone/{path.Split('/')[1]}/setpoint") is null
                ? $"there is no such zone; the site has {string.Join(", ", site.Zones.Select(zone => zone.Name))}"
                : $"there is no such topic; residents can set {string.Join(", ", paths)}";
        }

        lock (gate)
        {
            try
            {
                Adopt(topic.Take(board.Wishes, Encoding.UTF8.GetString(payload), Now));
            }
            catch (Exception error) when (error is RefusalException or InvalidOperationException)
            {
                // The second is JSON's answer to half a surrogate pair.
                return error is RefusalException ? error.Message : "the payload is not valid text";
            }

            outbox.Retain(topic.Path, Encoding.UTF8.GetBytes(topic.Payload(board.Wishes, Now)));
            return null;
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            lock (gate)
            {
                if (clock.Now < board.Wishes.BoostUntil && board.State?.TankC >= site.HotWater?.BoostedC)
                {
                    Adopt(board.Wishes with { BoostUntil = null });
                }

                foreach (var topic in Topics)
                {
                    outbox.RetainIfChanged(topic.Path, Encoding.UTF8.GetBytes(topic.Payload(board.Wishes, Now)));
                }
            }

            await board.WishDesk.WaitAsync(stoppingToken);
        }
    }

    private void Adopt(Wishes wishes)
    {
        store.Keep(wishes);
        board.Wishes = wishes;
        board.Changed();
    }
}
