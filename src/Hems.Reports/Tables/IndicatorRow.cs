using System.Globalization;
using Hems.Model;
using Hems.Model.Sites;
using Hems.Simulation.Results;

namespace Hems.Reports.Tables;

/// <summary>An indicator, with its name in JSON and its label for people.</summary>
internal sealed record IndicatorRow(string Name, string Label, string Format, Func<Indicators, double?> Value)
{
    private static readonly string[] WordsOfHeating =
    [
        "heat",
        "cold",
        "cooling",
        "hot",
        "solar",
        "performance",
        "warm",
        "overheating",
        "room",
        "compressor",
        "cycles",
        "storage",
        "discomfort",
        "curve",
    ];

    public static IReadOnlyList<IndicatorRow> Of(Site site) => [.. OfAnyPeriod(site), .. OfWholeRun(site)];

    /// <summary>Those that a single month has too.</summary>
    public static IReadOnlyList<IndicatorRow> OfAnyPeriod(Site site) =>
        [
            new("bill", $"Bill, {site.Currency}", site.Money.SumFormat, i => i.Bill),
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
            new("signal_excess_kwh", "Against signals, kWh", "0.00", i => i.SignalExcessKwh),
            new("cold_kh", "Below the band, K·h", "0.0", i => i.ColdKh),
            new("warm_kh", "Above the band, K·h", "0.0", i => i.WarmKh),
            new("overheating_hours", $"Above {site.Indicators.OverheatingC} °C, h", "0", i => i.OverheatingHours),
            new("room_min_c", "Room, lowest °C", "0.00", i => i.RoomMinC),
            new("room_mean_c", "Room, mean °C", "0.00", i => site.HasHeating ? i.RoomMeanC : null),
            new("room_max_c", "Room, highest °C", "0.00", i => i.RoomMaxC),
            new("hot_water_demand_kwh", "Hot water wanted, kWh", "0.0", i => i.HotWaterDemandKwh),
            new("hot_water_shortfall_kwh", "Hot water shortfall, kWh", "0.0", i => i.HotWaterShortfallKwh),
            new("compressor_starts", "Compressor starts", "0", i => i.CompressorStarts),
            new("short_cycles", "Runs or rests too short", "0", i => i.ShortCycles),
            new("self_consumption", "Self-consumption", "0.0 %", i => i.SelfConsumption),
            new("self_sufficiency", "Self-sufficiency", "0.0 %", i => i.SelfSufficiency),
            new("grid_purchase_ratio", "Grid purchase ratio", "0.0 %", i => i.GridPurchaseRatio),
            new("renewable_share", "Renewable share", "0.0 %", i => i.RenewableShare),
            new("net_zero_estimate", "Net-zero estimate", "0.0 %", i => i.NetZeroEstimate),
            .. OfMatching(site),
        ];

    public static Fields Json(Site site, Indicators indicators, bool withMonths = true)
    {
        var rows = OfAnyPeriod(site);
        Fields OfMonth(Indicators month) =>
            new Fields { ["month"] = $"{month.Date:uuuu-MM}" }.With(Figures(rows, month));
        var zones = indicators.Zones.Aggregate(new Fields(), (all, zone) => all.Where(true, zone.Name, OfZone(zone)));
        return new Fields()
            .With(Figures(Of(site), indicators))
            .Where(site.Zones.Count > 1, "zones", zones)
            .Where(withMonths, "months", withMonths ? indicators.Months().Select(OfMonth).ToArray() : null);
    }

    public static IEnumerable<(string, double?)> Figures(IEnumerable<IndicatorRow> rows, Indicators indicators) =>
        rows.Select(row => (row.Name, row.Value(indicators)));

    /// <summary>For people. A home without a heat pump has none of the heating's rows.</summary>
    public static IReadOnlyList<IndicatorRow> Shown(IEnumerable<IndicatorRow> rows, Site site) =>
        [.. rows.Where(row => site.HasHeating || !row.Name.Split('_').Intersect(WordsOfHeating).Any())];

    /// <summary>A figure that rounds to nothing has no sign.</summary>
    public string Text(Indicators indicators)
    {
        var text = Value(indicators)?.ToString(Format, CultureInfo.InvariantCulture) ?? "–";
        return text.AsSpan().ContainsAnyInRange('1', '9') ? text : text.TrimStart('-');
    }

    private static IEnumerable<IndicatorRow> OfWholeRun(Site site)
    {
        Appraisal Costs(Indicators indicators) => new(site, indicators);
        return
        [
            new("monthly_peak_import_kw", "Monthly peak import, mean kW", "0.00", i => i.MonthlyPeakImportKw),
            new("storage_equivalent_kwh", "Water stores as a battery, kWh", "0.0", _ => StorageEquivalent.Kwh(site)),
            new("investment", $"Investment, {site.Currency}", "0", i => Costs(i).Investment),
            new("annuity", $"Repayment and upkeep, {site.Currency} a year", "0", i => Costs(i).Annuity),
            new("annual_discomfort", $"Discomfort, {site.Currency} a year", "0", i => Costs(i).AnnualDiscomfort),
            new("annual_cost", $"Annual cost, {site.Currency}", "0", i => Costs(i).AnnualCost),
            new("payback_years", "Payback of PV and battery, years", "0.0", i => Costs(i).PaybackYears),
            new("embodied_co2_kg", "Embodied CO₂, kg", "0", i => Costs(i).EmbodiedCo2Kg),
            new("life_cycle_co2_kg_year", "Life-cycle CO₂, kg a year", "0", i => Costs(i).LifeCycleCo2KgPerYear),
            new("curve_level_k", "Heating curve level, K", "0.00", i => i.CurveLevelK),
            new("wearing_writes_max_day", "Wearing writes, most in a day", "0", i => i.WearingWritesMaxDay),
            new("plans", "Plans", "0", i => i.Plans),
            new("failed_plans", "Failed plans", "0", i => i.FailedPlans),
            new("solve_ms_median", "Time for a plan, median ms", "0.00", i => i.SolveMsMedian),
            new("solve_ms_max", "Time for a plan, longest ms", "0.00", i => i.SolveMsMax),
        ];
    }

    private static IEnumerable<IndicatorRow> OfMatching(Site site)
    {
        (string Name, Func<Indicators, Matching> Of)[] forms =
        [
            ("electricity", i => i.Electricity),
            ("heat", i => i.Heat),
            ("cold", i => i.Cold),
        ];
        foreach (var (name, of) in forms)
        {
            yield return new($"oef_{name}", $"Use of {name} met on site (OEF)", "0.0 %", i => of(i).Oef);
            yield return new($"oem_{name}", $"Own {name} used on site (OEM)", "0.0 %", i => of(i).Oem);
        }

        yield return new("wmi", "Weighted mean of these (WMI)", "0.0 %", i => Matching.Wmi(i, site.Indicators.Weights));
        var spans = Enum.GetValues<Balancing>().Select(span => (span, Spelling.Word(span))).ToList();
        foreach (var (span, name) in spans)
        {
            yield return new($"load_cover_{name}", $"Load cover by {name}", "0.0 %", i => Cover.Of(i, span).Load);
        }

        foreach (var (span, name) in spans)
        {
            yield return new($"supply_cover_{name}", $"Supply cover by {name}", "0.0 %", i => Cover.Of(i, span).Supply);
        }
    }

    /// <summary>Figures that only some sites have.</summary>
    private static IEnumerable<IndicatorRow> OfEquipment(Site site)
    {
        var cools = site.Control.Season != Season.Heating;
        (bool Shown, IndicatorRow Row)[] rows =
        [
            .. site.Sources.Select(source =>
                (
                    true,
                    new IndicatorRow(
                        $"{source.Key}_kwh",
                        $"{source.Label.English}, kWh",
                        "0.0",
                        i => i.SourcesKwh[source.Key] ?? 0
                    )
                )
            ),
            (site.Loads.Count > 0, new("loads_kwh", "Cars and appliances, kWh", "0.0", i => i.LoadsKwh)),
            (site.Cars.Any(), new("car_kwh", "Cars, kWh", "0.0", i => i.CarKwh)),
            (site.Cars.Any(), new("car_shortfall_kwh", "Missed by cars, kWh", "0.0", i => i.CarShortfallKwh)),
            (site.Collector is not null, new("collector_kwh", "Collectors, kWh", "0.0", i => i.CollectorKwh)),
            (cools, new("cooling_electric_kwh", "Electricity for cooling, kWh", "0.0", i => i.CoolingElectricKwh)),
            (cools, new("cooling_import_kwh", "Import for cooling, kWh", "0.0", i => i.CoolingImportKwh)),
            (cools, new("below_dew_point_kh", "Below the dew point, K·h", "0.00", i => i.BelowDewPointKh)),
            (cools, new("season_changes", "Changes of season", "0", i => i.SeasonChanges)),
            (site.Grid.IsIsland, new("unserved_kwh", "Unserved load, kWh", "0.0", i => i.UnservedKwh)),
        ];
        return rows.Where(each => each.Shown).Select(each => each.Row);
    }

    private static Fields OfZone(ZoneIndicators zone) =>
        new()
        {
            ["heat_kwh"] = zone.HeatKwh,
            ["cooling_kwh"] = zone.CoolingKwh,
            ["cost"] = zone.Cost,
            ["cold_kh"] = zone.ColdKh,
            ["warm_kh"] = zone.WarmKh,
            ["room_mean_c"] = zone.RoomMeanC,
        };
}
