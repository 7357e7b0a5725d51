using System.Text.RegularExpressions;
using Hems.Files;
using Hems.Model;
using NodaTime;

namespace Hems.Forecast.Files.Tables;

/// <summary>One row for each change of an entity's state. A state holds until the next.</summary>
internal static class HomeAssistantHistory
{
    public static RawTable? Read(string path, string text, Header header, Quantity[] quantities, ReadOptions options)
    {
        int? Column(string key) => header.Find(heading => heading.Key == key);
        if (
            Column("entity_id") is not { } entity
            || Column("state") is not { } state
            || (Column("last_changed") ?? Column("last_updated")) is not { } time
        )
        {
            return null;
        }

        // A thermostat's state is its mode, and what it measures has a column of its own.
        var layout = new Layout(
            "Home Assistant history",
            header,
            [time],
            [new([.. new[] { state, Column("current_temperature") }.OfType<int>()])]
        )
        {
            Entity = entity,
            Zone = options.TimeZone ?? DateTimeZone.Utc,
        };
        var reader = new TableRows(path, layout, quantities);
        var changes = reader.Read(text, options);
        var rows = Enumerable
            .Range(0, changes.Seconds.Count)
            .Where(row => changes.Seconds[row] != TimeColumn.None)
            .OrderBy(row => changes.Seconds[row])
            .ToLookup(row => reader.Entities[row]);
        var entities = rows.Select(group => group.Key).ToList();
        var chosen = quantities
            .Select(quantity => Choose($"{path}:{header.Line}", entities, quantity, quantity == quantities[0], options))
            .ToArray();
        var steps = HeldValues.Steps(changes, rows[chosen[0]!].First(), changes.Seconds.Max(), HeldValues.UsualStep);
        var columns = chosen.Select(name =>
            name is null
                ? null
                : new RawColumn(
                    name,
                    HeldValues.Means(
                        [.. rows[name].Select(row => (changes.Seconds[row], changes.Columns[0]!.Values[row]))],
                        steps,
                        HeldValues.UsualStep,
                        long.MaxValue
                    )
                )
        );
        return new RawTable(path, layout.Format, steps, [.. columns]) { Warnings = changes.Warnings };
    }

    private static string? Choose(
        string where,
        List<string> entities,
        Quantity quantity,
        bool isRequired,
        ReadOptions options
    )
    {
        var named = options.Columns.GetValueOrDefault(quantity.Name);
        if (named is null && quantity.IsExtra)
        {
            // Most humidity sensors are indoors, so none is taken by its name.
            return null;
        }

        var fitting = entities.FindAll(id =>
            named is null
                ? Regex.IsMatch(Heading.KeyOf(id), $"(^|_)({quantity.Name}|{quantity.Aliases})$")
                : id.Equals(named, StringComparison.OrdinalIgnoreCase)
        );
        return fitting is [var only] ? only
            : named is null && !isRequired ? null
            : named is null && entities is [var sole] ? sole
            : throw new InputException(
                where,
                entities.Count == 0
                    ? "there are no rows of data. Export a period in which the entities have states."
                    : $"which entity is {quantity.Name}? Name it with --column {quantity.Name}=ENTITY; here are "
                        + $"{string.Join(", ", entities.Take(8).Select(Typed.Quote))}."
            );
    }
}
