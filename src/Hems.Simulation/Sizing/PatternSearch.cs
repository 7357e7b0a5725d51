namespace Hems.Simulation.Sizing;

/// <summary>
/// A compass search: it tries a step either way along each axis, moves to the best, and halves the step where none
/// is better. Its path does not depend on how many designs are scored at once.
/// </summary>
/// <param name="score">Of several designs, so that they can share the cores. Lower is better.</param>
internal sealed class PatternSearch(IReadOnlyList<Axis> axes, Func<IReadOnlyList<Design>, IEnumerable<double>> score)
{
    /// <summary>No new round of steps starts beyond this many designs for each axis.</summary>
    private const int DesignsPerAxis = 12;

    private readonly OrderedDictionary<Design, double> scores = [];

    private Design Best => scores.MinBy(each => each.Value).Key;

    private bool MayGoOn => scores.Count < DesignsPerAxis * axes.Count;

    /// <summary>Each axis has been tried from end to end through the design that this returns.</summary>
    public Design From(Design start)
    {
        Try([start, .. Neighbours(start, halvings: 0)]);
        Design centre;
        do
        {
            Descend();

            // A fixed price or a standby draw puts a step between no part and a small one, which a descent misses.
            centre = Best;
            Try(axes.SelectMany((axis, i) => axis.Coarse.Select(value => centre.With(i, value))));
        } while (Best != centre && MayGoOn);

        return centre;
    }

    private void Descend()
    {
        var widest = axes.Max(axis => axis.Stride);
        for (var halvings = 0; widest >> halvings > 0 && MayGoOn;)
        {
            var centre = Best;
            Try(Neighbours(centre, halvings));
            if (Best == centre)
            {
                halvings++;
                continue;
            }

            Try([AllGains(centre, halvings)]);
        }
    }

    private IEnumerable<Design> Neighbours(Design centre, int halvings) =>
        axes.SelectMany((_, i) => Steps(centre, i, halvings));

    private IEnumerable<Design> Steps(Design centre, int axis, int halvings)
    {
        var places = Math.Max(1, axes[axis].Stride >> halvings);
        yield return centre.With(axis, axes[axis].Moved(centre.Values[axis], -places));
        yield return centre.With(axis, axes[axis].Moved(centre.Values[axis], places));
    }

    /// <summary>The better step of every axis at once, which saves a round for each.</summary>
    private Design AllGains(Design centre, int halvings) =>
        new([.. axes.Select((_, i) => Steps(centre, i, halvings).Prepend(centre).MinBy(d => scores[d])!.Values[i])]);

    private void Try(IEnumerable<Design> designs)
    {
        var fresh = designs.Distinct().Where(design => !scores.ContainsKey(design)).ToList();
        foreach (var (design, value) in fresh.Zip(score(fresh)))
        {
            scores[design] = value;
        }
    }
}
