using static System.FormattableString;

namespace Hems.Solver;

/// <summary>Free-format MPS with a QUADOBJ section. Variables are x0, x1, … and equations r0, r1, ….</summary>
public static class MpsFile
{
    public static void Write(QuadraticProgram program, TextWriter writer)
    {
        var columns = program.Columns.ToArray();
        var rightSides = program.RightSides.ToArray();
        var terms = program.Positions.ToArray().Zip(program.Coefficients.ToArray()).ToLookup(term => term.First.Column);

        writer.WriteLine("NAME hems");
        Section(writer, "ROWS", rightSides.Select((_, i) => Invariant($"E r{i}")).Prepend("N cost"));
        Section(
            writer,
            "COLUMNS",
            columns.SelectMany(
                (column, j) =>
                    terms[j]
                        .Select(term => Invariant($"x{j} r{term.First.Row} {term.Second:R}"))
                        .Prepend(Invariant($"x{j} cost {column.Cost:R}"))
            )
        );
        Section(
            writer,
            "RHS",
            rightSides
                .Select((value, i) => Invariant($"rhs r{i} {value:R}"))
                .Prepend(Invariant($"rhs cost {-program.Constant:R}"))
        );
        Section(writer, "BOUNDS", columns.SelectMany(Bounds));
        Section(
            writer,
            "QUADOBJ",
            columns
                .Index()
                .Where(column => column.Item.Curvature != 0)
                .Select(column => Invariant($"x{column.Index} x{column.Index} {column.Item.Curvature:R}"))
        );
        writer.WriteLine("ENDATA");
    }

    private static IEnumerable<string> Bounds(Column column, int j) =>
        column.Lower == column.Upper
            ? [Invariant($"FX bound x{j} {column.Lower:R}")]
            :
            [
                double.IsFinite(column.Lower)
                    ? Invariant($"LO bound x{j} {column.Lower:R}")
                    : Invariant($"MI bound x{j}"),
                double.IsFinite(column.Upper)
                    ? Invariant($"UP bound x{j} {column.Upper:R}")
                    : Invariant($"PL bound x{j}"),
            ];

    private static void Section(TextWriter writer, string name, IEnumerable<string> lines)
    {
        writer.WriteLine(name);
        foreach (var line in lines)
        {
            writer.WriteLine($" {line}");
        }
    }
}
