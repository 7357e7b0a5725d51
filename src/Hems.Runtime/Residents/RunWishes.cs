using System.Text.Json.Nodes;
using Hems.Model.Control;
using Hems.Model.Loads;
using NodaTime;

namespace Hems.Runtime.Residents;

/// <summary>When an appliance is to run.</summary>
internal static class RunWishes
{
    private const string Example = """{"by": "07:00"}, perhaps with days, or else now or off""";

    public static WishTopic Topic(Appliance appliance) =>
        new(
            $"load/{appliance.Name}/run",
            (wishes, _) =>
                wishes.Runs[appliance.Name] switch
                {
                    null => "off",
                    { By: { } by } => Deadlines.AddTo([], by),
                    _ => (JsonNode)"now",
                },
            (wishes, text, now) => With(wishes, appliance, Run(text, wishes.Runs[appliance.Name], now))
        )
        {
            Load = appliance,
            Tidy = (wishes, state, now) =>
                IsOver(wishes, appliance, state, now) ? With(wishes, appliance, null) : wishes,
            SetAt = wishes => wishes.Runs[appliance.Name]?.Since,
        };

    private static Wishes With(Wishes wishes, Appliance appliance, RunWish? wish) =>
        wish == wishes.Runs[appliance.Name] ? wishes : wishes with { Runs = wishes.Runs.With(appliance.Name, wish) };

    /// <summary>A wish whose run is done stays until its deadline, so that sending it again starts no second run.</summary>
    private static bool IsOver(Wishes wishes, Appliance appliance, LoadState state, Instant now) =>
        wishes.Runs[appliance.Name] is { } wish
        && (wish.By is null || wish.By.At <= now)
        && appliance.Turn(now, state.Session, wishes, DateTimeZone.Utc) is null;

    /// <summary>A run that is under way fulfils a new wish too, so a second <c>now</c> is harmless.</summary>
    private static RunWish? Run(string text, RunWish? present, ZonedDateTime now)
    {
        if (Payloads.IsOff(text))
        {
            return null;
        }

        if (Payloads.Bare(text).Equals("now", StringComparison.OrdinalIgnoreCase))
        {
            return new RunWish(now.ToInstant(), null);
        }

        var by = Deadlines.Of(Payloads.Fields(text, Example, "by", "days"), now, present?.By, clockRepeats: false);
        return present?.By == by ? present : new RunWish(now.ToInstant(), by);
    }
}
