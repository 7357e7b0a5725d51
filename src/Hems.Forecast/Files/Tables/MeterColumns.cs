namespace Hems.Forecast.Files.Tables;

/// <summary>Finds a flow of electricity among columns that do not have the usual names.</summary>
/// <param name="free">The columns that hold neither the time nor what the user has named.</param>
internal sealed class MeterColumns(Sample sample, List<int> free)
{
    private readonly List<int> numeric = free.FindAll(sample.IsNumeric);

    /// <param name="isFirst">It is what the file is for, so a column that says nothing else will do.</param>
    /// <returns>The columns that could be it, and whether they add up to it.</returns>
    public (List<int> Columns, bool AddUp) Find(Quantity quantity, bool isFirst)
    {
        var filled = numeric.FindAll(sample.HasNumbers);
        var found = Of(quantity, filled, isFirst);
        if (found.Count == 0 && isFirst)
        {
            found = filled.FindAll(column => IsUnnamed(column) && StatesValue(column));
        }

        // A meter's first days may be empty.
        found = found.Count > 0 ? found : Of(quantity, numeric, isFirst);
        if (found.Count == 0 && isFirst)
        {
            found = numeric.FindAll(column => IsUnnamed(column) && StatesValue(column));
        }

        if (found.Count == 0 && isFirst)
        {
            found = filled.FindAll(IsUnnamed);

            // What stays the same for many rows is a meter's number or the like.
            if (found.Count > 1 && sample.Rows.Count >= 24)
            {
                found = found.FindAll(column => sample.Cells(column).Distinct().Count() > 1);
            }
        }

        // The energy of each step is more exact than a count beside it, and as good as a power.
        var counts = found.FindAll(column => MeterWords.NamesCount(Name(column)));
        found = counts.Count < found.Count ? [.. found.Except(counts)] : found;
        var units = found.ConvertAll(column => sample.Header.Headings[column].AnyUnit(quantity));
        if (units is [{ } one, { } other] && one.IsSum != other.IsSum)
        {
            return ([found[one.IsSum ? 0 : 1]], false);
        }

        return found.Count > 1 && MeterWords.Whole(found, Name) is { } whole ? (whole, true) : (found, false);
    }

    /// <summary>The columns of the count that goes with a column of energies, if it has one.</summary>
    public List<int>? CountOf(int energy)
    {
        static bool IsExport(string name) => MeterWords.FlowOf(name) is Flow.Export or Flow.Production or Flow.Pv;
        var counts = numeric.FindAll(column =>
            MeterWords.NamesCount(Name(column))
            && MeterWords.FlowOf(Name(column)) != Flow.Other
            && IsExport(Name(column)) == IsExport(Name(energy))
            && sample.HasNumbers(column)
        );
        return counts.Count == 0 || counts.Contains(energy) ? null : MeterWords.Whole(counts, Name);
    }

    public bool Has(Flow flow) => With(flow).Count > 0;

    public List<int> With(Flow flow) =>
        [.. numeric.Zip(Flows(numeric)).Where(each => each.Second == flow).Select(each => each.First)];

    /// <summary>The columns in this unit whose names tell nothing.</summary>
    public List<int> UnnamedIn(Unit unit) =>
        numeric.FindAll(column =>
            IsUnnamed(column)
            && !MeterWords.NamesCount(Name(column))
            && sample.Header.Headings[column].AnyUnit(Quantity.Load) == unit
            && sample.HasNumbers(column)
        );

    public bool HasCount => numeric.Exists(column => MeterWords.NamesCount(Name(column)));

    private string Name(int column) => sample.Header.Headings[column].Text;

    private List<int> Of(Quantity quantity, List<int> columns, bool isFirst) =>
        MeterWords.Of(quantity, Flows(columns), isFirst).ConvertAll(i => columns[i]);

    /// <summary>The columns that are taken count too, since a name may depend on the others.</summary>
    private List<Flow> Flows(List<int> columns)
    {
        var all = MeterWords.FlowsOf([.. sample.Header.Headings.Select(heading => heading.Text)]);
        return columns.ConvertAll(column => all[column]);
    }

    private bool StatesValue(int column) =>
        sample.Header.Headings[column].AnyUnit(Quantity.Load) is not null
        || MeterWords.NamesValue(Name(column))
        || MeterWords.NamesCount(Name(column));

    /// <summary>Whether its header names no other flow, and no other quantity or unit that Hems knows.</summary>
    private bool IsUnnamed(int column) =>
        sample.Header.Headings[column] is var heading
        && MeterWords.FlowOf(heading.Text) == Flow.Unknown
        && !Quantity.All.Any(other =>
            other.Flows.Length == 0
            && (
                heading.Key == other.Name
                || heading.Names(other)
                || (other.Units != Unit.Powers && heading.StatedUnit(other) is not null)
            )
        );
}
