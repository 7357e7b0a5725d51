using Hems.Forecast;
using Hems.Forecast.Files;
using Hems.Model;
using Hems.Model.Buildings;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Model.Solar;
using Hems.Mpc.Learning;

namespace Hems.Reports.Tables;

/// <summary>A log file as the fit needs it, with the heat and the sun from the best columns that it has.</summary>
internal sealed class FitInput(DataFile file, Site? site)
{
    private const double UsualFlowC = 35;
    private const double TankFlowC = 50;
    private const double LeastCop = 1;
    private const double MostCop = 10;
    private const double NotableShare = 0.01;

    public List<string> Warnings { get; } = [.. file.Warnings];

    /// <summary>Without windows, all that can be known of the sun is its irradiance on the horizontal.</summary>
    public bool FitsAperture =>
        file["ghi_w_m2"] is not null && site?.Zones[0] is not { SolarApertureM2: null, Windows.Count: > 0 };

    public bool HasSun => (file["ghi_w_m2"] ?? file["solar_gain_kw"]) is not null;

    /// <summary>The aperture that lets in as much sun over the log as the site's windows do with a factor of 1.</summary>
    public double? WindowsAsApertureM2 { get; private set; }

    /// <summary>Only our own traces have this column.</summary>
    public bool IsTrace => file["solar_gain_kw"] is not null;

    public bool HasRadiators => site?.Zones[0].Radiators is not null;

    public Zone? Prior =>
        site?.Zones[0] is { } zone && FitsAperture
            ? zone with
            {
                SolarFactor = Math.Clamp(zone.SolarFactor * (zone.SolarApertureM2 ?? 0), 0.1, 500),
            }
            : site?.Zones[0];

    public ZoneLog Log()
    {
        var room = file["room_c"]!;
        var (outdoor, heat, slab) = (Column("outdoor_c") ?? throw Lacks("outdoor_c"), Heat(), Column("slab_c"));
        heat = WithoutHotWater(heat);
        var sun = Sun();
        return new ZoneLog(
            room.Start,
            room.Step,
            [
                .. Column("room_c")!
                    .Select(
                        (roomC, i) => new LogStep(roomC, slab?[i] ?? double.NaN, outdoor[i], heat[i], sun?[i] ?? 0)
                    ),
            ]
        );
    }

    /// <summary>Null unless the log has the heat pump's heat and its electricity.</summary>
    public PumpStudy? Pump()
    {
        var (heat, water) = (Column("heat_kw"), Column("hot_water_kw"));
        if (heat is null || Column("heat_pump_kw") is not { } electric || Column("outdoor_c") is not { } outdoor)
        {
            return null;
        }

        var both = heat.Zip(electric).Where(each => double.IsFinite(each.First + each.Second)).ToList();
        var (heatKw, electricKw) = (both.Sum(each => each.First), both.Sum(each => each.Second));
        if (heatKw / electricKw is not (> LeastCop and < MostCop))
        {
            Warnings.Add(
                $"heat_kw is not {LeastCop} to {MostCop} times heat_pump_kw, so the heat pump is not fitted. "
                    + "Check those two columns and their units."
            );
            return null;
        }

        var (flowC, hours) = (Column("flow_c"), file["room_c"]!.Step.TotalHours);
        PumpStep Step(double roomsKw, int i)
        {
            var waterKw = water?[i] ?? 0;
            var totalKw = roomsKw + waterKw;
            var guessC = double.Lerp(RoomsFlowC(roomsKw), TankFlowC, totalKw > 0 ? waterKw / totalKw : 0);
            return new(hours, outdoor[i], flowC?[i] ?? guessC, totalKw, electric[i], RunningShare: 0);
        }

        return PumpStudy.Of([.. heat.Select(Step)], site?.HeatPump);
    }

    private double RoomsFlowC(double kw) =>
        site?.Zones[0] is { } zone
            ? zone.FlowC(zone.Comfort.SetpointC + (1000 * Math.Max(0, kw) / zone.SlabToRoomWPerK), kw)
            : UsualFlowC;

    /// <summary>Where no column has the tank's heat, one meter may have counted both.</summary>
    private double[] WithoutHotWater(double[] heat)
    {
        if (Column("hot_water_kw") is not null || Column("flow_c") is not { } flowC || site is { HotWater: null })
        {
            return heat;
        }

        var shares = HotWaterShare.Of(heat, flowC, file["room_c"]!.Step.TotalHours);
        var rooms = heat.Zip(shares, (kw, share) => kw * (1 - share)).ToArray();
        var waterShare = 1 - (rooms.Where(double.IsFinite).Sum() / heat.Where(double.IsFinite).Sum());
        if (waterShare >= NotableShare)
        {
            Warnings.Add(
                $"{waterShare * 100:0} % of the heat came with a leap of flow_c, and was taken for hot water. If all of it "
                    + "went to the rooms, add a column hot_water_kw."
            );
        }

        return rooms;
    }

    private double[]? Column(string name) => file[name]?.Values.ToArray();

    private InputException Lacks(string name, string otherwise = "") =>
        new($"{file.Coverage.Path}:1", $"there is no column {name}. Name it with --column {name}=HEADER{otherwise}.");

    private double[]? Sun()
    {
        if (file["ghi_w_m2"] is not { } ghi || FitsAperture)
        {
            return Column("ghi_w_m2")?.Select(wm2 => Math.Max(0, wm2) / 1000).ToArray()
                ?? Column("solar_gain_kw")?.Select(kw => kw / (site?.Zones[0].SolarFactor ?? 1)).ToArray();
        }

        var (zone, path) = (site!.Zones[0] with { SolarFactor = 1 }, new SunPath(site.Location, ghi.Step));
        var gainKw = ghi.Select(
                (time, wm2) => double.IsNaN(wm2) ? wm2 : zone.SolarGainKw(Sky.From(path.During(time), wm2, null, null))
            )
            .Values.ToArray();
        WindowsAsApertureM2 =
            1000 * gainKw.Where(double.IsFinite).Sum() / ghi.Values.ToArray().Where(double.IsFinite).Sum();
        return gainKw;
    }

    private double[] Heat()
    {
        if (Column("heat_kw") is { } measured)
        {
            return measured;
        }

        var (flowC, litres, water) = (Column("flow_c"), Column("flow_l_min"), Column("hot_water_kw"));
        if (
            flowC is not null
            && Column("return_c") is { } returnC
            && (litres is not null || site?.HeatPump.FlowLPerMin is not null)
        )
        {
            Warnings.Add(
                "The heat comes from flow and return. An error of 0.5 K in a spread of 5 K, or of 10 % in the flow "
                    + "rate, is one of 10 % in every figure."
            );
            return
            [
                .. flowC.Select(
                    (c, i) => HeatPump.CarriedKw(litres?[i] ?? site!.HeatPump.FlowLPerMin!.Value, c - returnC[i])
                ),
            ];
        }

        if (site is null || Column("heat_pump_kw") is not { } electric)
        {
            throw Lacks("heat_kw", ", or give flow_c, return_c and flow_l_min, or heat_pump_kw and --site");
        }

        Warnings.Add(
            "The heat comes from electricity and the site's COP, so every figure is as far off as that COP: by 10 to 20 % as a rule."
        );
        var (pump, zone, outdoor) = (site.HeatPump, site.Zones[0], Column("outdoor_c")!);
        return
        [
            .. electric.Select(
                (kw, i) =>
                {
                    var waterKw = (water?[i] ?? (site.HotWater?.DailyKwh / 24) ?? 0) / pump.Cop(outdoor[i], TankFlowC);
                    return (kw - waterKw)
                        * pump.Cop(
                            outdoor[i],
                            flowC?[i]
                                ?? zone.FlowC(zone.Comfort.SetpointC + 3, Math.Max(pump.MinHeatKw, kw * pump.Rated.Cop))
                        );
                }
            ),
        ];
    }
}
