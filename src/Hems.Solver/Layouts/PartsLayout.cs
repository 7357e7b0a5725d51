using System.Numerics;

namespace Hems.Solver.Layouts;

/// <summary>
/// For a matrix of many parts that meet only in a few shared rows, such as the flats of a block and their heat pump. Each
/// part is factorised alone, on any core, and leaves its mark on the shared rows that parts touch, the border. The shared
/// rows are then one small system. So the work grows evenly with the parts. The shared rows come first in rank.
/// </summary>
internal sealed class PartsLayout : Layout
{
    /// <summary>So many parts are one job for a core. The sums then do not depend on how many cores there are.</summary>
    private const int PartsInJob = 8;

    private readonly SparseLayout shared;
    private readonly Part[] parts;
    private readonly int[] partOfRank;
    private readonly int[] borderOfRank;
    private readonly int[] borderRanks;
    private readonly int[] borderPlaces;
    private readonly Job[] jobs;
    private readonly double[] answers;

    /// <param name="partOfRow">From 0 without a gap, or <see cref="QuadraticProgram.Shared"/>.</param>
    /// <param name="groups">Rows that share a variable. None holds rows of two parts.</param>
    public PartsLayout(int[] partOfRow, int[][] groups)
    {
        var order = Enumerable.Range(0, partOfRow.Length).OrderBy(row => partOfRow[row]).ToArray();
        var (rows, count) = (order.Length, partOfRow.Count(part => part == QuadraticProgram.Shared));
        var grouped = RanksOf(order);
        var ranked = Array.ConvertAll(groups, group => Array.ConvertAll(group, row => grouped[row]));
        var linking = Array.FindAll(ranked, group => group.Length > 1 && group.Min() < count && group.Max() >= count);
        int[] border = [.. linking.SelectMany(group => group).Where(row => row < count).Distinct().Order()];
        var among = ranked.Select(group => Array.FindAll(group, row => row < count)).Where(group => group.Length > 1);
        shared = new SparseLayout(count, [.. among, border], firstPlace: rows);
        Rank = Array.ConvertAll(grouped, row => row < count ? shared.Rank[row] : row);
        partOfRank = Array.ConvertAll(order, row => partOfRow[row]);
        borderRanks = Array.ConvertAll(border, row => shared.Rank[row]);
        borderPlaces = shared.PlacesOfPairs([borderRanks]);
        borderOfRank = new int[count];
        for (var i = 0; i < border.Length; i++)
        {
            borderOfRank[borderRanks[i]] = i;
        }

        var links = (
            from rowsOfVariable in linking
            from own in rowsOfVariable
            from other in rowsOfVariable
            where own >= count && other < count
            select new Link(Array.BinarySearch(border, other), own)
        )
            .Distinct()
            .ToLookup(link => partOfRank[link.Row]);
        var widths = Widths(ranked, count);
        parts = new Part[widths.Length];
        var (first, place) = (count, shared.Size);
        for (var i = 0; i < parts.Length; i++)
        {
            var end = partOfRank.AsSpan().LastIndexOf(i) + 1;
            parts[i] = new Part(first..end, widths[i], place, [.. links[i].Order()]);
            (first, place) = (end, parts[i].End);
        }

        Size = place;
        jobs = [.. parts.Chunk(PartsInJob).Select(some => new Job(some, borderPlaces.Length))];
        answers = new double[rows];
    }

    public override int[] Rank { get; }

    public override int Size { get; }

    public override void Factorise(double[] entries, double[] diagonal)
    {
        Parallel.ForEach(jobs, job => job.Run(entries, diagonal, borderRanks.Length));
        foreach (var job in jobs)
        {
            for (var i = 0; i < borderPlaces.Length; i++)
            {
                entries[borderPlaces[i]] -= job.Mark[i];
            }
        }

        shared.Factorise(entries, diagonal);
    }

    public override void Solve(double[] entries, Span<double> rightSide)
    {
        foreach (var part in parts)
        {
            part.Solve(entries, rightSide);
            for (var i = 0; i < part.Links.Length; i++)
            {
                var (border, row) = part.Links[i];
                rightSide[borderRanks[border]] -= entries[part.LinksPlace + i] * rightSide[row];
            }
        }

        shared.Solve(entries, rightSide);
        Array.Clear(answers);
        foreach (var part in parts)
        {
            for (var i = 0; i < part.Links.Length; i++)
            {
                var (border, row) = part.Links[i];
                answers[row] += entries[part.LinksPlace + i] * rightSide[borderRanks[border]];
            }

            part.Solve(entries, answers);
        }

        for (var row = borderOfRank.Length; row < answers.Length; row++)
        {
            rightSide[row] -= answers[row];
        }
    }

    protected override int PlaceBelow(int column, int row) =>
        row < borderOfRank.Length ? shared.Place(column, row)
        : column < borderOfRank.Length ? parts[partOfRank[row]].PlaceOf(new Link(borderOfRank[column], row))
        : parts[partOfRank[row]].PlaceOf(column, row);

    /// <summary>For each part, how far apart two of its rows are at most that share a variable.</summary>
    private int[] Widths(int[][] groups, int firstOwn)
    {
        var widths = new int[partOfRank[^1] + 1];
        foreach (var group in groups)
        {
            var (least, most) = (int.MaxValue, -1);
            foreach (var row in group)
            {
                (least, most) = row < firstOwn ? (least, most) : (Math.Min(least, row), Math.Max(most, row));
            }

            if (most >= 0)
            {
                widths[partOfRank[most]] = Math.Max(widths[partOfRank[most]], most - least);
            }
        }

        return widths;
    }

    private sealed class Job(Part[] parts, int pairs)
    {
        private readonly Vector<double>[] scratch = new Vector<double>[parts.Max(part => part.ScratchLength)];

        /// <summary>What these parts take from each pair of the border's rows.</summary>
        public double[] Mark { get; } = new double[pairs];

        public void Run(double[] entries, double[] diagonal, int borderRows)
        {
            Array.Clear(Mark);
            foreach (var part in parts)
            {
                part.Factorise(entries, diagonal);
                part.AddMark(entries, scratch, Mark, borderRows);
            }
        }
    }
}
