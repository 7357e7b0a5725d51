using Hems.Configuration;
using Hems.Model;
using Hems.Model.Sites;
using Hems.Runtime.Notifications;
using Hems.Runtime.State;

namespace Hems.Web;

/// <summary>The installer's test message to the targets of alarms.</summary>
internal static class NotifyRoute
{
    public static void AddTo(
        InstallerRoutes routes,
        Site site,
        IReadOnlyList<NotifyTarget> targets,
        ServiceClock clock
    ) =>
        routes.Add(
            "PUT",
            "notify/test",
            async _ =>
            {
                if (targets.Count == 0)
                {
                    return Reply.Refusal(400, "the site file has no notify");
                }

                var results = await NoticeSender.TestAsync(site, targets, clock.Now, CancellationToken.None);
                return Reply.Json(
                    Array.ConvertAll(
                        results,
                        each => new Fields
                        {
                            ["target"] = each.Name,
                            ["sent"] = each.Trouble is null,
                            ["reason"] = each.Trouble,
                        }
                    )
                );
            }
        );
}
