using Hems.Files;
using Hems.Model.Assets;
using Hems.Model.Sites;

namespace Hems.Configuration;

/// <summary>A store that is set to size 0 is no store, so that every design of a sweep can be given with --set.</summary>
internal static class ZeroSizes
{
    private static readonly string[] Keys = ["battery.capacity_kwh", "buffer.volume_l", "cold_store.volume_l"];

    /// <summary>Takes such stores out of the file, with their other keys.</summary>
    /// <returns>The power of a hybrid inverter whose battery has gone.</returns>
    public static double? Remove(YamlNode root, IReadOnlyList<string> assignments)
    {
        double? hybridKw = null;
        void Note(YamlNode? store) =>
            hybridKw ??= store?.Keys?.GetValueOrDefault("hybrid_inverter_kw")?.Text is { } text ? Typed.Number(text) : null;

        foreach (var section in Keys.Where(key => SetsToZero(assignments, key)).Select(key => key.Split('.')[0]))
        {
            Note(root.Keys?.GetValueOrDefault(section));
            root.Set($"{section}=null");
        }

        var batteries = root.Keys?.GetValueOrDefault("batteries")?.Items ?? [];
        for (var i = batteries.Count - 1; i >= 0; i--)
        {
            if (SetsToZero(assignments, $"batteries.{i}.capacity_kwh"))
            {
                Note(batteries[i]);
                batteries.RemoveAt(i);
            }
        }

        return hybridKw;
    }

    /// <summary>The inverter stays when its battery goes. The arrays share it by their size.</summary>
    public static Site WithInverter(Site site, double kw)
    {
        var share = Math.Min(1, kw / site.Pv.Sum(array => array.PeakKw));
        return site with { Pv = [.. site.Pv.Select(array => array with { InverterKw = share * array.PeakKw })] };
    }

    /// <summary>The last word on a size counts.</summary>
    private static bool SetsToZero(IEnumerable<string> assignments, string key) =>
        assignments
            .Select(assignment => assignment.Split('=', 2, StringSplitOptions.TrimEntries))
            .LastOrDefault(parts => $"{key}.".StartsWith($"{parts[0]}.", StringComparison.Ordinal))
            is [var path, var value]
        && path == key
        && Typed.Number(value) == 0;
}
