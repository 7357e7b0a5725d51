namespace Hems.Mpc.Allocation;

/// <summary>The allocator's answer to a request.</summary>
/// <param name="Kw">From 0 to what was wanted.</param>
/// <param name="Ceilings">What each limit that binds the request had left for it. A device may need to be told that.</param>
internal readonly record struct Grant(double Kw, IReadOnlyList<(Priority Limit, double Kw)> Ceilings)
{
    /// <returns>Null if no such limit binds the request.</returns>
    public double? Under(Priority limit)
    {
        double? leastKw = null;
        for (var i = 0; i < Ceilings.Count; i++)
        {
            if (Ceilings[i].Limit == limit)
            {
                leastKw = Math.Min(Ceilings[i].Kw, leastKw ?? double.PositiveInfinity);
            }
        }

        return leastKw;
    }
}
