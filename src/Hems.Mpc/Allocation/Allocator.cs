namespace Hems.Mpc.Allocation;

/// <summary>Shares power among requests under all limits, in the order of <see cref="Priority"/>.</summary>
internal static class Allocator
{
    /// <param name="take">
    /// Gets a request's index and its grant, and says what the asset will really draw. That may be more, for a device
    /// that does not obey, and later requests then get less.
    /// </param>
    public static void Share(
        IEnumerable<PowerLimit> limits,
        IReadOnlyList<PowerRequest> requests,
        Func<int, Grant, double> take
    )
    {
        var left = limits.ToArray();
        Span<(int Priority, int Index)> order = stackalloc (int, int)[requests.Count];
        for (var i = 0; i < order.Length; i++)
        {
            order[i] = ((int)requests[i].Priority, i);
        }

        order.Sort();
        foreach (var (_, index) in order)
        {
            var request = requests[index];
            var grant = Answer(left, request);
            var takenKw = take(index, grant);
            foreach (ref var limit in left.AsSpan())
            {
                // The surplus protects nothing, so it need not reckon with a device that is slow to obey.
                var countedKw = limit.Priority == Priority.Surplus ? grant.Kw : takenKw;
                limit = limit.Counts(request) ? limit with { LeftKw = limit.LeftKw - countedKw } : limit;
            }
        }
    }

    private static Grant Answer(PowerLimit[] limits, PowerRequest request)
    {
        var ceilings = new List<(Priority, double)>();
        var leastKw = Math.Min(request.LeastKw, request.WantedKw);
        var grantedKw = request.WantedKw;
        var getsLeast = true;
        foreach (var limit in limits)
        {
            if (limit.CeilingKw(request) is { } ceilingKw)
            {
                ceilings.Add((limit.Priority, ceilingKw));
                grantedKw = Math.Min(grantedKw, ceilingKw);
                getsLeast &= ceilingKw >= leastKw || request.LeastPriority < limit.Priority;
            }
        }

        return new Grant(getsLeast ? Math.Max(grantedKw, leastKw) : 0, ceilings);
    }
}
