using Hems.Model.Buildings;
using Hems.Model.Sites;

namespace Hems.Oracles;

/// <summary>Blocks of any size, made from a site's flats.</summary>
public static class Blocks
{
    /// <summary>Two flats on a floor, with walls between them and to those above, on equipment that grows with them.</summary>
    public static Site Of(Site site, int flats)
    {
        var times = (double)flats / site.Zones.Count;
        var all = Enumerable.Range(0, flats);
        return site with
        {
            Zones = [.. all.Select(i => site.Zones[i % site.Zones.Count] with { Name = $"flat-{i + 1}" })],
            Walls =
            [
                .. all.Where(i => i % 2 == 1).Select(i => new Wall(i - 1, i, 10)),
                .. all.Skip(2).Select(i => new Wall(i - 2, i, 20)),
            ],
            HeatPump = site.HeatPump with { MaxHeatKw = times * site.HeatPump.MaxHeatKw },
            HotWater = site.HotWater is { } tank
                ? tank with
                {
                    VolumeL = times * tank.VolumeL,
                    DailyKwh = times * tank.DailyKwh,
                }
                : null,
            HouseholdAnnualKwh = times * site.HouseholdAnnualKwh,
            Pv = [.. site.Pv.Select(array => array with { PeakKw = times * array.PeakKw })],
            Grid = site.Grid with { MaxImportKw = times * site.Grid.MaxImportKw },
        };
    }
}
