namespace Hems.Reports.Pages;

/// <summary>The stretches of a series that have no values.</summary>
internal static class Holes
{
    /// <summary>A sensor that sends only on a change may well be silent for this long.</summary>
    private static readonly TimeSpan Shortest = TimeSpan.FromHours(4);

    /// <param name="times">Of the values that there are, in order.</param>
    public static IEnumerable<(DateTime From, DateTime To)> In(IReadOnlyList<DateTime> times)
    {
        var pairs = times.Zip(times.Skip(1), (from, to) => (From: from, To: to)).ToList();
        var usual = pairs.Select(pair => pair.To - pair.From).Order().ElementAtOrDefault(pairs.Count / 2);
        return pairs.Where(pair => pair.To - pair.From > Shortest && pair.To - pair.From > 2 * usual);
    }
}
