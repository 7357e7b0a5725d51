namespace Hems.Solver.Layouts;

/// <summary>Orders a symmetric matrix for elimination so that its factor stays sparse.</summary>
internal static class MinimumDegree
{
    /// <param name="neighbours">The matrix as a graph. Each set ends as the row's column of the factor.</param>
    /// <returns>The rows in the order of their elimination.</returns>
    public static int[] Eliminate(HashSet<int>[] neighbours)
    {
        var order = new List<int>(neighbours.Length);
        var done = new bool[neighbours.Length];
        var queue = new PriorityQueue<int, (int Degree, int Row)>(
            neighbours.Select((others, row) => (row, (others.Count, row)))
        );
        while (queue.TryDequeue(out var row, out var rank))
        {
            if (done[row] || rank.Degree != neighbours[row].Count)
            {
                continue;
            }

            done[row] = true;
            order.Add(row);
            foreach (var other in neighbours[row])
            {
                neighbours[other].UnionWith(neighbours[row]);
                neighbours[other].Remove(other);
                neighbours[other].Remove(row);
                queue.Enqueue(other, (neighbours[other].Count, other));
            }
        }

        return [.. order];
    }
}
