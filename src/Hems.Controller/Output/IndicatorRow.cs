using System.Globalization;
using System.Text.Json;
using Hems.Controller.Json;
using Hems.Model.Sites;
using Hems.Simulation.Results;
using Spectre.Console;

namespace Hems.Controller.Output;

/// <summary>An indicator, with its name in JSON and its label for people.</summary>
internal sealed record IndicatorRow(string Name, string Label, string Format, Func<Indicators, double?> Value)
{
    public static IReadOnlyList<IndicatorRow> Of(Site site) =>
        [
            new("bill", $"Bill, {site.Currency}", "0.00", i => i.Bill),
            new("import_kwh", "Import, kWh", "0.0", i => i.ImportKwh),
            new("import_outside_surplus_kwh", "Import outside surplus, kWh", "0.0", i => i.ImportOutsideSurplusKwh),
            new("export_kwh", "Export, kWh", "0.0", i => i.ExportKwh),
            new("pv_kwh", "PV, kWh", "0.0", i => i.PvKwh),
            new("curtailed_kwh", "Curtailed, kWh", "0.0", i => i.CurtailedKwh),
            new("household_kwh", "Household, kWh", "0.0", i => i.HouseholdKwh),
            new("heat_pump_kwh", "Heat pump, kWh", "0.0", i => i.HeatPumpKwh),
            new("battery_loss_kwh", "Battery losses, kWh", "0.0", i => i.BatteryLossKwh),
            new("heat_kwh", "Space heat, kWh", "0.0", i => i.HeatKwh),
            new("cooling_kwh", "Cooling, kWh", "0.0", i => i.CoolingKwh),
            new("hot_water_kwh", "Heat for hot water, kWh", "0.0", i => i.HotWaterKwh),
            .. OfEquipment(site),
            new("solar_gain_kwh", "Solar gain, kWh", "0.0", i => i.SolarGainKwh),
            new("performance_factor", "Performance factor", "0.00", i => i.PerformanceFactor),
            new("co2_kg", "CO₂, kg", "0.0", i => i.Co2Kg),
            new("peak_import_kw", "Peak import, kW", "0.0", i => i.PeakImportKw),
            new("peak_export_kw", "Peak export, kW", "0.0", i => i.PeakExportKw),
            new("monthly_peak_import_kw", "Monthly peak import, mean kW", "0.00", i => i.MonthlyPeakImportKw),
            new("signal_excess_kwh", "Against signals, kWh", "0.00", i => i.SignalExcessKwh),
            new("cold_kh", "Below the band, K·h", "0.0", i => i.ColdKh),
            new("warm_kh", "Above the band, K·h", "0.0", i => i.WarmKh),
            new("room_min_c", "Room, lowest °C", "0.00", i => i.RoomMinC),
            new("room_mean_c", "Room, mean °C", "0.00", i => i.RoomMeanC),
            new("room_max_c", "Room, highest °C", "0.00", i => i.RoomMaxC),
            new("hot_water_demand_kwh", "Hot water wanted, kWh", "0.0", i => i.HotWaterDemandKwh),
            new("hot_water_shortfall_kwh", "Hot water shortfall, kWh", "0.0", i => i.HotWaterShortfallKwh),
            new("compressor_starts", "Compressor starts", "0", i => i.CompressorStarts),
            new("short_cycles", "Runs or rests too short", "0", i => i.ShortCycles),
            new("self_consumption", "Self-consumption", "0.0 %", i => i.SelfConsumption),
            new("self_sufficiency", "Self-sufficiency", "0.0 %", i => i.SelfSufficiency),
            new("grid_purchase_ratio", "Grid purchase ratio", "0.0 %", i => i.GridPurchaseRatio),
            new("curve_level_k", "Heating curve level, K", "0.00", i => i.CurveLevelK),
            new("plans", "Plans", "0", i => i.Plans),
            new("failed_plans", "Failed plans", "0", i => i.FailedPlans),
            new("solve_ms_median", "Solve, median ms", "0.00", i => i.SolveMsMedian),
            new("solve_ms_max", "Solve, longest ms", "0.00", i => i.SolveMsMax),
        ];

    public static void WriteJson(Utf8JsonWriter writer, Site site, Indicators indicators)
    {
        writer.WriteStartObject();
        foreach (var row in Of(site))
        {
            writer.WriteFigure(row.Name, row.Value(indicators));
        }

        if (site.Zones.Count > 1)
        {
            WriteZones(writer, indicators.Zones);
        }

        writer.WriteEndObject();
    }

    public static Table Table(Site site, IReadOnlyList<Outcome> outcomes)
    {
        var table = new Table()
            .AddColumn("")
            .AddColumns([.. outcomes.Select(outcome => new TableColumn(outcome.Name).RightAligned())]);
        foreach (var row in Of(site))
        {
            table.AddRow(
                outcomes
                    .Select(outcome => row.Text(outcome.Indicators))
                    .Prepend(row.Label)
                    .Select(text => new Text(text))
            );
        }

        return table;
    }

    public string Text(Indicators indicators) =>
        Value(indicators)?.ToString(Format, CultureInfo.InvariantCulture) ?? "–";

    /// <summary>Figures that only some sites have.</summary>
    private static IEnumerable<IndicatorRow> OfEquipment(Site site)
    {
        var cools = site.Control.Season != Season.Heating;
        (bool Shown, IndicatorRow Row)[] rows =
        [
            (site.ImmersionHeater is not null, new("heater_kwh", "Immersion heater, kWh", "0.0", i => i.HeaterKwh)),
            (site.DirectHeat is not null, new("direct_kwh", "Direct heat, kWh", "0.0", i => i.DirectKwh)),
            (site.DistrictHeat is not null, new("district_kwh", "District heat, kWh", "0.0", i => i.DistrictKwh)),
            (site.Collector is not null, new("collector_kwh", "Collectors, kWh", "0.0", i => i.CollectorKwh)),
            (cools, new("cooling_electric_kwh", "Electricity for cooling, kWh", "0.0", i => i.CoolingElectricKwh)),
            (cools, new("cooling_import_kwh", "Import for cooling, kWh", "0.0", i => i.CoolingImportKwh)),
            (cools, new("below_dew_point_kh", "Below the dew point, K·h", "0.00", i => i.BelowDewPointKh)),
            (cools, new("season_changes", "Changes of season", "0", i => i.SeasonChanges)),
            (site.Grid.IsIsland, new("unserved_kwh", "Unserved load, kWh", "0.0", i => i.UnservedKwh)),
        ];
        return rows.Where(each => each.Shown).Select(each => each.Row);
    }

    private static void WriteZones(Utf8JsonWriter writer, IReadOnlyList<ZoneIndicators> zones)
    {
        writer.WriteStartObject("zones");
        foreach (var zone in zones)
        {
            writer.WriteStartObject(zone.Name);
            writer.WriteFigure("heat_kwh", zone.HeatKwh);
            writer.WriteFigure("cooling_kwh", zone.CoolingKwh);
            writer.WriteFigure("cost", zone.Cost);
            writer.WriteFigure("cold_kh", zone.ColdKh);
            writer.WriteFigure("warm_kh", zone.WarmKh);
            writer.WriteFigure("room_mean_c", zone.RoomMeanC);
            writer.WriteEndObject();
        }

        writer.WriteEndObject();
    }
}
