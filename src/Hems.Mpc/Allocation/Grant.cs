namespace Hems.Mpc.Allocation;

/// <summary>The allocator's answer to a request.</summary>
/// <param name="Kw">From 0 to what was wanted.</param>
/// <param name="Ceilings">What each limit that binds the request had left for it. A device may need to be told that.</param>
internal readonly record struct Grant(double Kw, IReadOnlyList<(Priority Limit, double Kw)> Ceilings)
{
    /// <returns>Null if no such limit binds the request.</returns>
    public double? Under(Priority limit) => Ceilings.Where(each => each.Limit == limit).Min(each => (double?)each.Kw);
}
