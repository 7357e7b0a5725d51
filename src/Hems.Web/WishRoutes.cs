using System.Text.Json.Nodes;
using Hems.Model;
using Hems.Runtime.Residents;
using Microsoft.AspNetCore.Http;

namespace Hems.Web;

/// <summary>Shows and changes wishes, and tells what a change would cost.</summary>
internal sealed class WishRoutes(WishIntake wishes)
{
    public Reply All(string? flat)
    {
        var all = new JsonObject();
        var states = new JsonObject();
        foreach (var shown in wishes.Show(topic => flat is null || wishes.FlatOf(topic.Path) == flat))
        {
            all[shown.Path] = shown.Value;
            states[shown.Path] = shown.Status.ToJson(shown.Revision);
        }

        all["states"] = states;
        return Reply.Json(all);
    }

    public Reply One(WishTopic topic) => Of(wishes.Show(topic));

    /// <param name="ifMatch">The revision that the sender has seen. Without one, the wish is taken whatever is there.</param>
    public Reply Change(WishTopic topic, byte[] payload, string? ifMatch)
    {
        // A proxy that compresses may have marked the revision as weak.
        var revision = ifMatch?.Replace("W/", "", StringComparison.Ordinal).Trim(' ', '"');
        var answer = wishes.Take(topic.Path, payload, revision is "" or "*" ? null : revision);
        if (answer.Refusal is { } refusal)
        {
            return Reply.Json(refusal.ToJson(), refusal.Code == WishIntake.Conflict ? 412 : 400);
        }

        var shown = wishes.Show(topic);
        if (answer.ReadyAt is { } readyAt && shown.Value is JsonObject fields)
        {
            fields["ready_at"] = Spelling.Time(readyAt);
        }

        return Of(shown) with
        {
            Status = answer.IsStored ? 200 : 202,
            Header = answer.Reason is { } notice ? ("Hems-Notice", notice) : null,
        };
    }

    /// <param name="prefix">Of the paths that the query may name.</param>
    /// <param name="names">Those of the wishes that can be tried there.</param>
    public async Task<Reply> PreviewAsync(IQueryCollection query, string prefix, params string[] names)
    {
        if (query.Any(each => !names.Contains(each.Key) || each.Value.Count != 1))
        {
            return Reply.Refusal(400, $"the query may have {string.Join(", ", names)}, each once");
        }

        if (query.Count == 0)
        {
            return Of(new PlanDifference(0, 0, 0));
        }

        try
        {
            var (present, changed) = wishes.Try(query.Select(each => (prefix + each.Key, $"{each.Value}")));
            if (wishes.Preview.TryStart(present, changed) is not { } started)
            {
                return Reply.Refusal(429, "too many previews. Wait a little") with { Header = ("Retry-After", "1") };
            }

            return await started is { } difference ? Of(difference) : Reply.Refusal(503, "there is no plan");
        }
        catch (RefusalException error)
        {
            return Reply.Json(error.Refusal.ToJson(), 400);
        }
    }

    private static Reply Of(ShownWish shown) =>
        Reply.Json(shown.Value) with
        {
            MoreHeaders =
            [
                ("ETag", $"\"{shown.Revision}\""),
                ("Hems-State", shown.Status.ToJson(shown.Revision).ToJsonString()),
            ],
        };

    private static Reply Of(PlanDifference difference) =>
        Reply.Json(
            new JsonObject
            {
                ["hours"] = Spelling.Figure(difference.Hours),
                ["cost"] = Spelling.Figure(difference.Cost),
                ["electricity_kwh"] = Spelling.Figure(difference.ElectricityKwh),
            }
        );
}
