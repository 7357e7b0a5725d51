namespace Hems.Solver;

/// <summary>The structures that were used last, the latest first.</summary>
internal sealed class StructureCache
{
    private const int MostStructures = 16;

    /// <summary>Of all together, so that a large block keeps only a few.</summary>
    private const int MostProducts = 2_000_000;

    private readonly List<Structure> structures = [];

    public Structure Of(QuadraticProgram program, bool byParts)
    {
        for (var i = 0; i < structures.Count; i++)
        {
            var known = structures[i];
            if (known.Fits(program, byParts))
            {
                structures.RemoveAt(i);
                structures.Insert(0, known);
                return known;
            }
        }

        while (structures.Count == MostStructures || structures.Sum(each => each.ProductPlaces.Length) > MostProducts)
        {
            structures.RemoveAt(structures.Count - 1);
        }

        structures.Insert(0, new Structure(program, byParts));
        return structures[0];
    }
}
