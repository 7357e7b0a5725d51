using System.Net;
using System.Text.RegularExpressions;
using Hems.Configuration;
using Hems.Controller.Commissioning;
using Hems.Controller.Service;
using Hems.Files;
using Hems.Grid.Eebus;
using Hems.Model;
using Hems.Runtime.Messages;
using Hems.Runtime.State;
using Hems.Web;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace Hems.Controller.Setup;

/// <summary>The installer's routes that change the site. They live as long as the process, and so outlast each reload.</summary>
internal sealed partial class SetupRoutes(SiteSource source, ServiceControl control, ILogger log)
{
    private static readonly TimeSpan LongestReading = TimeSpan.FromSeconds(60);
    private static readonly Reply Busy = Reply.Refusal(
        409,
        "the devices are being read or exercised, or the service is reloading. Wait for that"
    );
    private static readonly Reply Outdated = Reply.Refusal(
        409,
        "the site file has changed since it was shown. Look at it again"
    );

    private readonly Lock changing = new();
    private readonly ChangeLog changes = new(source.Folder, log);
    private volatile ExerciseJob? exercise;
    private int isReading;

    public SetupToken? Token { get; init; }

    /// <summary>Where the set-up page is served, if it is.</summary>
    public IPEndPoint? Listen { get; init; }

    /// <summary>False if the service is another process's.</summary>
    public bool RunsService { get; init; } = true;

    public void AddTo(Routes routes)
    {
        routes.Gate.Setup = routes.HasService && Token is not { NeedsIngress: true } ? null : Token;
        var all = routes.Installer;
        all.Add("GET", "status", _ => SetupJson.Reply(Status()));
        all.Add("PUT", "form", request => SetupJson.Reply(FormOf(request).Describe()));
        all.Add("PUT", "draft", request => SetupJson.Reply(Preview(FormOf(request))));
        all.Add("PUT", "readings", ReadAsync);
        all.Add("PUT", "site", request => Exclusive(() => Save(request)));
        all.Add("GET", "changes", _ => SetupJson.Reply(History()));
        all.Add("PUT", "undo", request => Exclusive(() => Undo(request)));
        all.Add("GET", "exercise", _ => SetupJson.Reply(exercise?.State ?? ExerciseJob.Idle));
        all.Add("PUT", "exercise", Exercise);
        all.Add("GET", "eebus", _ => SetupJson.Reply(Pairing()));
        all.Add(
            "GET",
            "access",
            request => SetupJson.Reply(ResidentAccess.Of(InForce().Live, $"{request.Query["host"]}"))
        );
    }

    private static SiteDraft Runnable(SiteDraft draft) =>
        SiteReview.Obstacle(draft.File) is { } obstacle ? throw obstacle : draft;

    private static DraftMessage Preview(SiteForm form)
    {
        static List<string> Lines(string? text, string? without)
        {
            var others = (without ?? "").Split('\n').ToHashSet();
            return
            [
                .. (text ?? "")
                    .Split('\n')
                    .Where(line => line != "" && !others.Contains(line))
                    .Select(line => InlineSecret().Replace(SecretInAddress().Replace(line, "$1…"), "$1…")),
            ];
        }

        var draft = Runnable(form.Draft());
        var site = draft.File.Site;
        return new(
            Lines(form.Text, draft.Text),
            Lines(draft.Text, form.Text),
            draft.Overwritten,
            [.. draft.Warnings],
            site.HasHeating
                ? new(
                    site.Zones.Sum(zone => zone.LossWPerK),
                    SiteReview.DesignLoadKw(site),
                    SiteReview.DesignOutdoorC(site)
                )
                : null
        );
    }

    [GeneratedRegex("""((?:password|token|secret|ntfy|webhook)["']?: +)(?:"(?:[^"\\]|\\.)*"|'[^']*'|[^,}]*)""")]
    private static partial Regex InlineSecret();

    [GeneratedRegex(
        """([?&][\w.-]*(?:key|token|pass|pw|secret|auth|sig|appid)[\w.-]*=)[^&"\s]+""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex SecretInAddress();

    private SiteFile InForce() => control.Running?.File ?? source.Load().File;

    private SiteForm FormOf(InstallerRequest request) =>
        new(source, SetupJson.Read<EditRequest>(request.Body).Answers ?? [], Listen);

    private StatusMessage Status()
    {
        var (isBusy, running, text) = (control.IsBusy, control.Running, SiteForm.TextOf(source));
        return new(
            isBusy ? Phase.Busy
                : running is not null ? Phase.Running
                : text is null ? Phase.Empty
                : Phase.Stopped,
            SiteForm.RevisionOf(text),
            running?.File.Site.Id,
            running?.File.Site.Control.ObserveOnly,
            running?.View.Latest?.Cycle.Mode,
            control.Trouble,
            running is null ? [] : AlarmMessage.Of(running.View.StandingAlarms, running.File.Site)
        );
    }

    private PairingMessage Pairing() =>
        PairingStatus.Read(source.StateFolder) is { } status ? new(status.Ski, status.Peers) : new(null, []);

    private ChangeMessage[] History()
    {
        var all = changes.All();
        var next = ChangeLog.NextUndo(all);
        return
        [
            .. all.Select(each => new ChangeMessage(
                each.Number,
                each.Time,
                each.By,
                each.Kind,
                each.Keys,
                each == next
            )),
        ];
    }

    private Reply Exclusive(Func<Reply> change)
    {
        lock (changing)
        {
            return control.IsBusy || isReading == 1 ? Busy : change();
        }
    }

    private async Task<Reply> ReadAsync(InstallerRequest request)
    {
        var file = FormOf(request).Draft().File;
        if (control.IsBusy || Interlocked.Exchange(ref isReading, 1) == 1)
        {
            return Busy;
        }

        try
        {
            using var limit = new CancellationTokenSource(LongestReading);
            var hasBroker = control.Running is not null || !RunsService;
            return SetupJson.Reply(await new LiveReadings(file, control.Running, hasBroker).TakeAsync(limit.Token));
        }
        catch (OperationCanceledException)
        {
            return Reply.Refusal(504, $"the devices took over {LongestReading.TotalSeconds} s to answer");
        }
        finally
        {
            Volatile.Write(ref isReading, 0);
        }
    }

    private Reply Save(InstallerRequest request)
    {
        var form = FormOf(request);
        if (SetupJson.Read<EditRequest>(request.Body).Revision != SiteForm.RevisionOf(form.Text))
        {
            return Outdated;
        }

        var draft = Runnable(form.Draft());
        var kind = form is { Text: not null, Trouble: null } ? ChangeKind.Changed : ChangeKind.Created;
        return Apply(draft, new SiteChange(kind, request.From, draft.Changed) { Before = form.Text });
    }

    /// <summary>What has been changed by hand since stays, unless the request gives it up.</summary>
    private Reply Undo(InstallerRequest request)
    {
        var (text, wish) = (SiteForm.TextOf(source), SetupJson.Read<EditRequest>(request.Body));
        if (wish.Revision != SiteForm.RevisionOf(text))
        {
            return Outdated;
        }

        if (text is null || ChangeLog.NextUndo(changes.All()) is not { } last)
        {
            return Reply.Refusal(409, "there is no change to undo");
        }

        var merge = new YamlMerge(
            SiteAnswers.WithoutNotes(last.After!),
            SiteAnswers.WithoutNotes(last.Before!),
            SiteAnswers.WithoutNotes(text),
            source.Path
        );
        if (merge.Overwritten.Count > 0 && !wish.Overwrite)
        {
            return Reply.Refusal(
                409,
                $"this replaces values that were set by hand: {string.Join(", ", merge.Overwritten)}"
            );
        }

        var draft = Runnable(new SiteDraft(source, merge.Text, SiteForm.AnswersOf(last.Before!, source)));
        return Apply(
            draft,
            new SiteChange(ChangeKind.Undone, request.From, merge.Changed) { Before = text, Undoes = last.Number }
        );
    }

    private Reply Apply(SiteDraft draft, SiteChange change)
    {
        if (draft.Text != change.Before)
        {
            changes.Note(change with { After = draft.Text }, draft.Write);
        }

        var web = draft.File.Live.Web;
        Token?.Spend(web?.InstallerToken);
        control.Reload();
        return SetupJson.Reply(
            new SavedMessage(
                SiteForm.RevisionOf(draft.Text),
                web?.InstallerToken,
                RunsService ? web?.Scheme : null,
                RunsService ? web?.Listen.Port : null
            )
        );
    }

    private Reply Exercise(InstallerRequest request)
    {
        var wish = SetupJson.Read<ExerciseRequest>(request.Body);
        if (wish.Stop)
        {
            exercise?.Stop();
            return SetupJson.Reply(exercise?.State ?? ExerciseJob.Idle);
        }

        var seconds = wish.HoldSeconds ?? ExerciseRun.UsualHoldSeconds;
        if (seconds is not (>= 0.1 and <= 3600))
        {
            throw new InputException("hold_seconds", "expected a number from 0.1 to 3600.");
        }

        return Exclusive(() =>
        {
            if (!RunsService && source.StateFolder is null)
            {
                return Reply.Refusal(
                    409,
                    "a service may be steering these devices. Stop it, and start hems setup with its --state-dir"
                );
            }

            var job = new ExerciseJob(InForce(), Duration.FromSeconds(seconds), wish.Ticked ?? []);
            var record = Path.Combine(changes.Folder, $"commissioning-{ServiceClock.Real.Now:uuuu-MM-dd-HHmmss}.md");
            changes.Note(
                new SiteChange(ChangeKind.Exercised, request.From, []),
                () => control.PauseFor(stopping => job.RunAsync(source.StateFolder, record, stopping))
            );
            exercise = job;
            return SetupJson.Reply(job.State);
        });
    }
}
