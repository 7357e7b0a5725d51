using Hems.Model.Sites;
using Hems.Reports.Phrases;

namespace Hems.Reports.Tables;

/// <summary>The indicators under headings, as people read them. JSON keeps its own order.</summary>
internal static class IndicatorGroups
{
    private const string OfAYear = "Purchase and yearly costs";
    private const string OfHeat = "Heat and cold";

    /// <summary>Each heading with the beginnings of its indicators' names. Sources of heat, which vary, are in none.</summary>
    private static readonly (string Heading, string Names)[] Groups =
    [
        ("Bill and emissions", "bill co2_kg"),
        (
            "Electricity",
            "import export pv curtailed household heat_pump loads car battery unserved peak monthly_peak signal"
        ),
        (OfHeat, ""),
        ("Comfort", "cold_kh warm_kh overheating room hot_water_demand hot_water_shortfall below_dew_point"),
        ("Wear", "compressor short_cycles season_changes wearing"),
        ("Own supply", "self grid_purchase renewable net_zero"),
        ("How supply and use match", "oef oem wmi load_cover supply_cover"),
        (OfAYear, "investment annuity annual payback embodied life_cycle"),
        ("The controller's work", "curve_level plans failed_plans solve"),
    ];

    private static readonly string[] Main = (
        "bill co2_kg import_kwh export_kwh pv_kwh household_kwh heat_pump_kwh car_kwh car_shortfall_kwh unserved_kwh "
        + "heat_kwh cooling_kwh performance_factor cold_kh warm_kh room_mean_c hot_water_shortfall_kwh "
        + "compressor_starts self_sufficiency"
    ).Split(' ');

    private static readonly string[] OfCooling = ["cooling_kwh", "oef_cold", "oem_cold"];

    /// <param name="all">False keeps the main figures only.</param>
    public static IEnumerable<IndicatorRow> Shown(IEnumerable<IndicatorRow> rows, Site site, bool all) =>
        IndicatorRow
            .Shown(rows, site)
            .Where(row => all || Main.Contains(row.Name))
            .Where(row => site.Control.Season != Season.Heating || !OfCooling.Contains(row.Name));

    public static IEnumerable<(string Heading, IReadOnlyList<IndicatorRow> Rows)> Of(
        IEnumerable<IndicatorRow> rows,
        CostSpan span
    )
    {
        var byHeading = rows.ToLookup(HeadingOf);
        var scaled = $"{OfAYear}, scaled from {span.Length(Wording.English)}";
        return Groups
            .Where(group => byHeading.Contains(group.Heading))
            .Select(group =>
                (
                    group.Heading == OfAYear && !span.IsYear ? scaled : group.Heading,
                    (IReadOnlyList<IndicatorRow>)[.. byHeading[group.Heading]]
                )
            );
    }

    private static string HeadingOf(IndicatorRow row) =>
        Groups
            .FirstOrDefault(group =>
                group
                    .Names.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Any(start => row.Name.StartsWith(start, StringComparison.Ordinal))
            )
            .Heading
        ?? OfHeat;
}
