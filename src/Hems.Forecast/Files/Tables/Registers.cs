using Hems.Model;

namespace Hems.Forecast.Files.Tables;

/// <summary>Rows that form one series of their own.</summary>
/// <param name="Quantity">Its place among the quantities that were asked for.</param>
internal sealed record Register(int Quantity, string Name, List<int> Rows);

/// <summary>Sorts the rows of a table that has several for each stamp, by what its other columns say.</summary>
/// <param name="chosen">The columns by which the user has chosen rows.</param>
internal sealed class Registers(
    string path,
    Header header,
    List<Labels> labels,
    List<int> chosen,
    List<int> lines,
    Quantity[] quantities
)
{
    /// <summary>Rows of export that a household's load has no use for.</summary>
    public List<int> ExportRows { get; } = [];

    /// <param name="byFlow">A column may name import and export.</param>
    public List<Register> Of(List<int> rows, bool byFlow) => [.. Named(rows, byFlow).SelectMany(InParts)];

    /// <summary>A further column may name tariffs or phases, which add up.</summary>
    private IEnumerable<Register> InParts(Register whole) =>
        quantities[0].Flows.Length > 0 && labels.Find(each => MeterWords.AreParts(each.In(whole.Rows))) is { } parts
            ? whole
                .Rows.GroupBy(row => parts[row])
                .Select(part => whole with { Name = $"{whole.Name} {part.Key}".Trim(), Rows = [.. part] })
            : [whole];

    private List<Register> Named(List<int> rows, bool byFlow)
    {
        var naming = labels
            .Where(each => byFlow && quantities[0].Flows.Length > 0 && NamesFlows(each.In(rows)))
            .Where(each => rows.TrueForAll(row => each[row] != ""))
            .MaxBy(each => each.In(rows).Count);
        if (naming is not null)
        {
            return ByFlow(naming, rows);
        }

        // Where the user chooses several registers, they add up.
        var several = labels.Find(each => chosen.Contains(each.Column) && each.In(rows).Count > 1);
        return several is null || quantities[0].Flows.Length == 0
            ? [new(0, "", rows)]
            : [.. rows.GroupBy(row => several[row]).Select(group => new Register(0, group.Key, [.. group]))];
    }

    /// <summary>From a column of units, or from the register's name.</summary>
    public Unit? UnitOf(Quantity quantity, int column, List<int> rows)
    {
        // Of several such columns, a value's own is the next after it.
        foreach (var each in labels.OrderBy(each => (each.Column < column, Math.Abs(each.Column - column))))
        {
            var (texts, isNamed) = (each.In(rows), MeterWords.NamesUnit(each.Header));
            var units = texts.ConvertAll(text => UnitIn(quantity, text, isNamed));
            if (texts.Count == 0 || (units.Contains(null) && !(isNamed && quantity.Units == Unit.Powers)))
            {
                continue;
            }

            if (units.Distinct().ToList() is [{ } only])
            {
                return only;
            }

            var where = $"{path}:{lines[rows[0]]}";
            throw units.FindIndex(unit => unit is not null) is >= 0 and var known
                ? new InputException(
                    where,
                    $"the rows are in several units, {Advice.Listed(texts)}. {Choose(each, texts[known])}"
                )
                : new InputException(
                    where,
                    $"{Advice.Whole(each.Header)} says {Advice.Listed(texts)}, which is no unit of {quantity.Name}. "
                        + quantity.HowToStateUnit("kWh")
                );
        }

        return null;
    }

    /// <summary>How to choose between two rows of the same time, if any column tells them apart.</summary>
    public string? TellApart(int first, int second, List<long> seconds)
    {
        var rows = Enumerable.Range(0, seconds.Count).Where(row => seconds[row] != TimeColumn.None).ToList();
        var best = labels
            .Where(each => each[first] != each[second])
            .Select(each => (Labels: each, Apart: rows.DistinctBy(row => (seconds[row], each[row])).Count()))
            .OrderByDescending(each => each.Apart)
            .ThenBy(each => each.Labels.Texts.Count)
            .FirstOrDefault()
            .Labels;
        return best is null
            ? null
            : $"They differ in {Advice.Whole(best.Header)}, which has {Advice.Listed(best.In(rows))}. "
                + $"{Choose(best, best[first])}";
    }

    private static Unit? UnitIn(Quantity quantity, string text, bool isNamed) =>
        // A status may be a single letter too.
        text.Length == 1
        && !isNamed
            ? null
            : Unit.Find(quantity.Units, text)
                ?? (quantity.Units == Unit.Powers ? new Heading(text).AnyUnit(quantity) : null);

    private static bool NamesFlows(List<string> texts) =>
        MeterWords.FlowsOf(texts) is var flows
        && flows.Exists(flow => flow is not (Flow.Unknown or Flow.Other))
        && (!flows.Contains(Flow.Unknown) || flows.Contains(Flow.Export));

    private string Choose(Labels column, string value) =>
        column.Column == Labels.OfTitles
            ? "Keep only one of the tables."
            : $"Choose the rows, as in {Advice.Option("--where", $"{header.NameOf(column.Column)}={value}")}.";

    private List<Register> ByFlow(Labels naming, List<int> rows)
    {
        var (names, byName) = (naming.In(rows), rows.ToLookup(row => naming[row]));
        var (flows, isChosen) = (MeterWords.FlowsOf(names), chosen.Contains(naming.Column));
        var registers = new List<Register>();
        foreach (var (i, quantity) in quantities.Index())
        {
            var found = MeterWords.Of(quantity, flows, isFirst: i == 0);
            if (i == 0 && isChosen && (found.Count == 0 || !quantities.Contains(Quantity.Export)))
            {
                return [.. names.Select(name => new Register(0, name, [.. byName[name]]))];
            }

            if (i == 0 && (found.Count == 0 || (flows.Contains(Flow.Unknown) && !isChosen)))
            {
                throw Unclear(naming, names, quantity, found.FirstOrDefault());
            }

            found =
                found.Count < 2 || isChosen
                    ? found
                    : MeterWords.Whole(found, each => names[each]) ?? throw Unclear(naming, names, quantity, found[0]);
            registers.AddRange(found.Select(each => new Register(i, names[each], [.. byName[names[each]]])));
        }

        if (quantities[0] == Quantity.Load && !(flows.Contains(Flow.Use) && flows.Contains(Flow.Import)))
        {
            ExportRows.AddRange(
                names.Where((_, i) => flows[i] is Flow.Export or Flow.Production).SelectMany(name => byName[name])
            );
        }

        return registers;
    }

    private InputException Unclear(Labels naming, List<string> names, Quantity quantity, int likeliest) =>
        new(
            $"{path}:{header.Line}",
            $"{Advice.Whole(naming.Header)} has {Advice.Listed(names)}, which does not tell the rows of {quantity.Name}. "
                + Choose(naming, names[likeliest])
        );
}
