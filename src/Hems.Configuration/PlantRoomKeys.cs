using Hems.Files;
using Hems.Model.Assets;
using Hems.Model.Costs;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Model.Solar;

namespace Hems.Configuration;

/// <summary>Cooling, and the stores and sources beside the heat pump and its tank.</summary>
internal static class PlantRoomKeys
{
    private const string InWatts = "Is it in W?";

    public static Site AddTo(Site site, Section file)
    {
        site = site with
        {
            Cooling = file.Child("cooling", Cooling) ?? new(),
            Buffer = file.Child("buffer", Buffer),
            ColdStore = file.Child("cold_store", ColdStore),
            Collector = file.Child("collector", Collector),
            Sources =
            [
                .. SourceKinds
                    .All.Select(kind => file.Child(kind.SiteKey, keys => Source(kind, keys, site.Money)))
                    .OfType<SecondSource>(),
            ],
        };
        CheckHeating(site, file);
        CheckStores(site, file);
        file.Check(
            !site.Grid.IsIsland || site.Batteries.Count <= 1,
            "batteries",
            "an island has one battery, whose inverter forms its grid. Give all its batteries as one."
        );
        if (site.Control.Season != Season.Heating)
        {
            CheckCooling(site, file);
        }

        file.Check(
            !site.Grid.IsIsland || (site.Battery is not null && site.Tariff.HeatPump is null),
            "grid",
            "with max_import_kw: 0 the site is an island, which has a battery and one meter. Add battery, "
                + "and remove any tariff.heat_pump."
        );
        return site.Grid.IsIsland
            ? site with
            {
                Grid = site.Grid with { MaxExportKw = 0 },
                Battery = site.Battery is { } battery
                    ? battery with
                    {
                        GridCharging = false,
                        GridExport = false,
                    }
                    : null,
            }
            : site;
    }

    private static void CheckHeating(Site site, Section file)
    {
        const string Mend = "needs a heat pump. Add zones and heat_pump, or remove it.";
        string[] parts =
        [
            "hot_water",
            "cooling",
            "buffer",
            "cold_store",
            "collector",
            .. SourceKinds.All.Select(kind => kind.SiteKey),
        ];
        foreach (var part in site.HasHeating ? [] : parts)
        {
            file.Check(!file.Has(part), part, $"{part} {Mend}");
        }

        file.Check(site.HasHeating || site.Tariff.HeatPump is null, "tariff", $"tariff.heat_pump {Mend}");
        file.Check(site.HasHeating || site.Control.Season == Season.Heating, "control", $"control.season {Mend}");
    }

    private static void CheckStores(Site site, Section file)
    {
        foreach (var source in site.Sources.Where(source => source.HeatsTank))
        {
            file.Check(site.HotWater is not null, source.SiteKey, $"the {source.Noun} needs a tank. Add hot_water.");
        }

        file.Check(
            site.Collector is null || site.HotWater is not null || site.Buffer is not null,
            "collector",
            "collectors need a store. Add hot_water or buffer."
        );
        file.Check(
            site.Buffer?.Combined is null || site.HotWater is not null,
            "buffer",
            "a combined tank needs its upper part. Add hot_water."
        );
        file.Check(
            site.ColdStore is null || site.Cooling.UsesCompressor,
            "cold_store",
            "only the heat pump can charge a cold store. Set cooling.kind to slab or fan-coil, or remove it."
        );
    }

    private static void CheckCooling(Site site, Section file)
    {
        file.Check(
            site.Cooling.ActsOnAir || site.Zones.All(zone => zone.Radiators is null),
            "cooling",
            "radiators cannot cool. Set cooling.kind to split or fan-coil."
        );
        file.Check(
            site.Cooling.Kind != CoolingKind.Passive || site.HeatPump.Source == HeatSource.Ground,
            "cooling",
            "passive cooling needs a ground loop. Set heat_pump.source to ground, or take another kind."
        );
        file.Check(
            !site.Cooling.UsesCompressor
                || !(site.Cooling.MaxKw < site.HeatPump.MinHeatKw || site.Cooling.MaxKw > site.HeatPump.MaxHeatKw),
            "cooling",
            $"max_kw is outside the compressor's range of {site.HeatPump.MinHeatKw:0.##} to "
                + $"{site.HeatPump.MaxHeatKw:0.##} kW. Change it, or the heat pump's max_heat_kw."
        );
    }

    private static Cooling Cooling(Section cooling)
    {
        var usual = new Cooling();
        return new Cooling
        {
            Kind = cooling.Word<CoolingKind>("kind") ?? usual.Kind,
            MaxKw = cooling.Size("max_kw", 0.2, 300, InWatts),
            Rated = cooling.Child(
                "rated",
                rated => new RatedPoint(
                    rated.Required("eer", 1, 12, 4),
                    rated.Required("source_c", 10, 55, 35),
                    rated.Required("flow_c", 3, 25, 18)
                )
            ),
            GroundC = cooling.Number("ground_c", 2, 30) ?? usual.GroundC,
            PassiveEer = cooling.Number("passive_eer", 2, 200) ?? usual.PassiveEer,
            DewMarginK = cooling.Number("dew_margin_k", 0.5, 8) ?? usual.DewMarginK,
            SafeFlowC = cooling.Number("safe_flow_c", 10, 28) ?? usual.SafeFlowC,
            MinFlowC = cooling.Number("min_flow_c", 8, 25) ?? usual.MinFlowC,
            FromOutdoorC = cooling.Number("from_outdoor_c", 5, 35) ?? usual.FromOutdoorC,
        };
    }

    private static HeatingBuffer Buffer(Section buffer)
    {
        var read = new HeatingBuffer { VolumeL = buffer.Required("volume_l", 30, 100_000, 500, "Is it in m³?") };
        var (combined, mixing) = (buffer.Flag("combined") ?? false, buffer.Number("mixing_w_k", 0, 30));
        buffer.Check(
            combined || mixing is null,
            "mixing_w_k",
            "mixing_w_k is for a combined tank. Add combined: true."
        );
        return read with
        {
            MaxC = buffer.Number("max_c", 30, 90) ?? read.MaxC,
            LossWPerK = buffer.Size("loss_w_k", 0, 200) ?? read.LossWPerK,
            AmbientC = buffer.Number("ambient_c", 0, 28) ?? read.AmbientC,
            Combined =
                !combined ? null
                : mixing is { } wPerK ? new CombinedTank(wPerK)
                : new CombinedTank(),
        };
    }

    private static ColdStore ColdStore(Section store)
    {
        var read = new ColdStore { VolumeL = store.Required("volume_l", 30, 100_000, 5000, "Is it in m³?") };
        var minC = store.Number("min_c", 2, 16) ?? read.MinC;
        read = read with
        {
            MinC = minC,
            RechargeC = store.Number("recharge_c", 3, 20) ?? minC + 2,
            LossWPerK = store.Size("loss_w_k", 0, 200) ?? read.LossWPerK,
            AmbientC = store.Number("ambient_c", 16, 45) ?? read.AmbientC,
        };
        store.Check(
            read.MinC < read.RechargeC,
            "recharge_c",
            "recharge_c is not above min_c. Raise it, or lower min_c."
        );
        return read;
    }

    private static Collector Collector(Section collector)
    {
        var read = new Collector { AreaM2 = collector.Required("area_m2", 0, 500, 5) };
        return read with
        {
            TiltDeg = collector.Number("tilt_deg", 0, 90) ?? read.TiltDeg,
            AzimuthDeg =
                collector.Number("azimuth_deg", 0, 360, "It runs clockwise from north, so south is 180.")
                ?? read.AzimuthDeg,
            Eta0 = collector.Share("eta0", 0.1) ?? read.Eta0,
            A1WM2K = collector.Number("a1_w_m2_k", 0, 30) ?? read.A1WM2K,
            A2WM2K2 = collector.Number("a2_w_m2_k2", 0, 0.2) ?? read.A2WM2K2,
        };
    }

    private static SecondSource Source(SecondSource kind, Section keys, Money money) =>
        kind with
        {
            PowerKw = keys.RequiredSize("power_kw", 0.1, kind.LargestKw, kind.PowerKw, InWatts),
            Modulates = kind.Modulates || (keys.Flag("modulates") ?? false),
            PricePerKwh = kind.IsElectric
                ? 0
                : keys.PricePerKwh(money, "price_per_kwh", leastEur: 0)
                    ?? keys.MissingAmount(money, "price_per_kwh", kind.PricePerKwh),
            Co2GPerKwh = kind.IsElectric ? 0 : keys.Number("co2_g_kwh", 0, 2000) ?? kind.Co2GPerKwh,
        };
}
