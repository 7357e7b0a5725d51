using Hems.Configuration;
using Hems.Model.Sites;
using Hems.Runtime.State;
using Hems.Storage;
using Microsoft.Extensions.Hosting;
using NodaTime;

namespace Hems.Runtime.Notifications;

/// <summary>
/// Sends alarms to the targets of <c>notify</c>. A notice is stored before it is sent, and until it is taken.
/// </summary>
internal sealed class NotifyLoop(
    Site site,
    IReadOnlyList<NotifyTarget> targets,
    Alarms alarms,
    Store store,
    ServiceClock clock
) : BackgroundService
{
    private const string Name = "notices";
    private const int MostPerHour = 20;

    private static readonly TimeSpan Period = TimeSpan.FromSeconds(15);
    private static readonly Duration FirstPause = Duration.FromSeconds(15);
    private static readonly Duration LongestPause = Duration.FromMinutes(10);
    private static readonly Duration Hour = Duration.FromHours(1);

    /// <summary>A request that is under way at a stop may finish, or it would be sent again after the start.</summary>
    private static readonly TimeSpan LastChance = TimeSpan.FromSeconds(2);

    private static readonly AlarmText NotSent = new(
        new("Alarms cannot be sent to your phone just now.", "Störungsmeldungen erreichen Ihr Telefon gerade nicht."),
        new(
            "They wait, and are sent later. Check the internet connection. If this stays, tell your installer.",
            "Sie werden später zugestellt. Prüfen Sie die Internetverbindung. Bleibt die Meldung, sagen Sie Ihrem "
                + "Fachbetrieb Bescheid."
        )
    );

    private List<Recipient> recipients = [];

    public WakeSignal Due { get; } = new();

    /// <summary>None for a site without targets.</summary>
    public static NotifyLoop[] Of(
        Site site,
        IReadOnlyList<NotifyTarget> targets,
        Alarms alarms,
        Store store,
        ServiceClock clock
    ) => targets.Count == 0 ? [] : [new(site, targets, alarms, store, clock)];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var stored = store.Find<StoredNotices>(Name)?.Targets ?? [];
        recipients =
        [
            .. targets.Select(
                (target, index) =>
                    new Recipient(
                        NoticeSender.NameOf(index),
                        target,
                        new AlarmNews(site, target, stored.GetValueOrDefault(target.Fingerprint), clock)
                    )
            ),
        ];
        using var sender = new NoticeSender(site);
        using var abort = new CancellationTokenSource();
        using var stopping = stoppingToken.Register(() => abort.CancelAfter(LastChance));
        while (true)
        {
            var standing = alarms.All.Where(alarm => !recipients.Exists(each => each.Name == alarm.Part)).ToList();
            if (recipients.ConvertAll(each => each.News.Observe(standing)).Contains(true))
            {
                Keep();
            }

            foreach (var recipient in recipients)
            {
                while (
                    !stoppingToken.IsCancellationRequested && MaySend(recipient) && recipient.News.Next is { } notice
                )
                {
                    Note(recipient, notice, await sender.SendAsync(recipient.Target, notice, abort.Token));
                }
            }

            await clock.WaitAsync(Period, Due, stoppingToken);
        }
    }

    private bool MaySend(Recipient recipient)
    {
        recipient.Sent.RemoveAll(time => clock.Steady - time >= Hour);
        return recipient.Sent.Count < MostPerHour && !(clock.Steady < recipient.NotBefore);
    }

    private void Note(Recipient recipient, StoredNotice notice, Undelivered? failure)
    {
        alarms.Set(AlarmKind.Network, recipient.Name, failure?.Why, NotSent);
        if (failure is null)
        {
            recipient.Pause = Duration.Zero;
            recipient.Sent.Add(clock.Steady);
            recipient.News.Delivered(notice);
            Keep();
            return;
        }

        var asked = Duration.Min(Hour, Duration.FromTimeSpan(failure.RetryAfter ?? TimeSpan.Zero));
        recipient.Pause = Duration.Min(LongestPause, Duration.Max(FirstPause, recipient.Pause * 2));
        recipient.NotBefore = clock.Steady + Duration.Max(recipient.Pause, asked);
    }

    private void Keep() =>
        store.Put(
            Name,
            new StoredNotices(recipients.ToDictionary(each => each.Target.Fingerprint, each => each.News.Stored))
        );

    /// <summary>Its times are by the steady clock.</summary>
    private sealed record Recipient(string Name, NotifyTarget Target, AlarmNews News)
    {
        public List<Duration> Sent { get; } = [];

        public Duration Pause { get; set; }

        public Duration? NotBefore { get; set; }
    }
}
