using System.Text.Json;
using Hems.Files;
using Hems.Forecast.Files;
using Hems.Model;
using Hems.Model.Control;
using Hems.Runtime.Residents;
using Hems.Simulation;
using NodaTime;

namespace Hems.Controller.Commands;

/// <summary>A simulation's wishes, one JSON object a line.</summary>
internal static class WishFile
{
    private const string Example = """{"time": "2024-01-31T06:00Z", "path": "zone/house/setpoint", "value": 22}""";

    public static Scenario AddTo(Scenario scenario, string path)
    {
        var lines = TextFile
            .Read(path, limitMegabytes: 16)
            .Split('\n')
            .Index()
            .Where(each => !string.IsNullOrWhiteSpace(each.Item));
        var changes = lines
            .Select(each => Parse(each.Item, $"{path}:{each.Index + 1}", scenario.Site.Location.TimeZone))
            .OrderBy(each => each.Time)
            .Select(each => new WishChange(each.Time, wishes => each.Wish.ApplyTo(wishes, scenario.Site, each.Time)))
            .ToList();

        // A wrong wish is refused before the simulation starts.
        _ = changes.Aggregate(Wishes.None, (wishes, change) => change.Apply(wishes));
        return scenario with { Wishes = changes };
    }

    public static string[] Warnings(Scenario scenario, string path) =>
        scenario.Wishes.Count(change => change.Time >= scenario.Period.End) switch
        {
            _ when scenario.Wishes.Count == 0 => [$"{path} holds no wish."],
            0 => [],
            var late => [$"{path}: {late} of its wishes come after the period's end, and change nothing."],
        };

    private static (Instant Time, WishLine Wish) Parse(string line, string where, DateTimeZone zone)
    {
        try
        {
            var root = JsonElement.Parse(
                line,
                new JsonDocumentOptions { MaxDepth = 8, AllowDuplicateProperties = false }
            );
            var stamp = root.GetProperty("time").GetString() ?? throw new FormatException();
            var time = Stamps.Parse(stamp, zone)
                ?? throw new InputException(where, $"{Typed.Quote(stamp)} is no time. Write it as in 2024-01-31T06:00Z.");
            var path = root.GetProperty("path").GetString() ?? throw new FormatException();
            return (time, WishLine.Of(path, root.GetProperty("value"), where));
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException(
                where,
                $"the line is not JSON with a time, a path and a value. Write it as in {Example}"
            );
        }
    }
}
