using System.Text.RegularExpressions;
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
            new(time),
            [new([.. new[] { state, Column("current_temperature") }.OfType<int>()])]
        )
        {
            Entity = entity,
            Zone = options.TimeZone ?? DateTimeZone.Utc,
        };
        var reader = TableRows.Of(path, text, layout, quantities, options);
        var changes = new TableSeries(path, layout, quantities[..1], options, reader).Table();
        var rows = Enumerable
            .Range(0, changes.Seconds.Count)
            .Where(row => changes.Seconds[row] != TimeColumn.None)
            .OrderBy(row => changes.Seconds[row])
            .ToLookup(row => reader.Entities[row]);
        var entities = rows.Select(group => group.Key).ToList();
        var chosen = quantities
            .Select(quantity => Choose($"{path}:{header.Line}", entities, quantity, quantity == quantities[0], options))
            .ToArray();
        var steps = HeldValues.Steps(
            changes,
            chosen[0].Select(name => rows[name].First()).MinBy(row => changes.Seconds[row]),
            changes.Seconds.Max(),
            HeldValues.UsualStep
        );
        List<double> Means(string name) =>
            HeldValues.Means(
                [.. rows[name].Select(row => (changes.Seconds[row], changes.Columns[0]!.Values[row]))],
                steps,
                HeldValues.UsualStep,
                long.MaxValue
            );
        var columns = chosen.Select(
            (names, i) =>
                names.Count == 0
                    ? null
                    : new RawColumn(
                        string.Join(" + ", names),
                        names.Select(Means).Aggregate((sums, means) => [.. sums.Zip(means, (sum, mean) => sum + mean)])
                    )
                    {
                        LikelyUnit =
                            quantities[i].Flows.Length > 0 ? new Heading(names[0]).AnyUnit(quantities[i]) : null,
                    }
        );
        return new RawTable(path, layout.Format, steps, [.. columns])
        {
            Warnings = changes.Warnings,
            ChosenBy = changes.ChosenBy,
        };
    }

    /// <returns>The entities that add up to the quantity.</returns>
    private static List<string> Choose(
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
            return [];
        }

        var parts = named?.Split('+', StringSplitOptions.TrimEntries);
        var fitting = entities.FindAll(id =>
            parts?.Contains(id, StringComparer.OrdinalIgnoreCase)
            ?? Regex.IsMatch(Heading.KeyOf(id), $"(^|_)({quantity.Name}|{quantity.Aliases})$")
        );
        if (named is null && fitting.Count == 0)
        {
            var registers = MeterWords.Of(quantity, entities.ConvertAll(MeterWords.FlowOf), isRequired);
            var whole = registers.Count < 2 ? registers : MeterWords.Whole(registers, i => entities[i]);
            if (whole is [_, ..])
            {
                return whole.ConvertAll(i => entities[i]);
            }
        }

        return fitting.Count == (parts?.Length ?? 1) ? fitting
            : (named is null && !isRequired) || options.IsElsewhere(quantity) ? []
            : named is null && entities is [_] ? entities
            : throw new InputException(
                where,
                entities.Count == 0
                    ? "there are no rows of data. Export a period in which the entities have states."
                    : $"which entity is {quantity.Name}? Name it with --column {quantity.Name}=ENTITY; here are "
                        + $"{Advice.Listed(entities)}."
            );
    }
}
