using Hems.Model.Sites;

namespace Hems.Model.Assets;

/// <summary>A source of heat beside the heat pump, which gives any power up to its own at one price.</summary>
/// <param name="SiteKey">Its section in the site file.</param>
/// <param name="Activity">Tells residents that it is on, without a full stop.</param>
internal sealed record SecondSource(string Key, string SiteKey, Words Label, Words Activity) : IAsset
{
    public string Name => Key;

    public string PowerName { get; } = $"{Key}_kw";

    public string? SocName => null;

    /// <summary>The heat of any other is bought.</summary>
    public bool IsElectric { get; init; }

    /// <summary>Any other feeds the rooms, or their buffer.</summary>
    public bool HeatsTank { get; init; }

    /// <summary>It takes any power up to its own, and is not just on or off.</summary>
    public bool Modulates { get; init; } = true;

    /// <summary>In the list of kinds, a usual one.</summary>
    public required double PowerKw { get; init; }

    /// <summary>The most that a site file may give.</summary>
    public required double LargestKw { get; init; }

    public double PricePerKwh { get; init; }

    public double Co2GPerKwh { get; init; }

    /// <summary>For the middle of a sentence.</summary>
    public string Noun => Label.English.ToLowerInvariant();

    /// <summary>For the head of a column.</summary>
    public string Heading => char.ToUpperInvariant(Key[0]) + Key[1..];
}

/// <summary>Sums of the second sources' figures.</summary>
internal static class SourceSums
{
    public static double Electric(this AssetValues<double> values) => values.Sum(source => source.IsElectric);

    public static double Bought(this AssetValues<double> values) => values.Sum(source => !source.IsElectric);

    public static double ForTank(this AssetValues<double> values) => values.Sum(source => source.HeatsTank);

    public static double ForRooms(this AssetValues<double> values) => values.Sum(source => !source.HeatsTank);

    /// <summary>What this much bought heat costs.</summary>
    public static double BoughtPerHour(this Site site, AssetValues<double> powersKw)
    {
        var cost = 0.0;
        for (var i = 0; i < site.Sources.Count; i++)
        {
            cost += site.Sources[i].PricePerKwh * powersKw[site.Sources[i].Key] ?? 0;
        }

        return cost;
    }

    private static double Sum(this AssetValues<double> values, Func<SecondSource, bool> which)
    {
        var sum = 0.0;
        for (var i = 0; i < SourceKinds.All.Count && values.Entries.Length > 0; i++)
        {
            sum += which(SourceKinds.All[i]) ? values[SourceKinds.All[i].Key] ?? 0 : 0;
        }

        return sum;
    }
}
