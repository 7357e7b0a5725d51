namespace Hems.Controller.Commissioning;

/// <summary>The zones, the heat pump and its stores in a site file.</summary>
internal sealed class HeatingText(Answers a)
{
    /// <summary>Found once for all flats, since from fuel it takes a search through a usual year.</summary>
    private readonly Lazy<double> wholeLossWPerK = new(() => Envelope.LossWPerK(a));

    public string?[] Lines() =>
        [
            "zones:",
            .. Flat.Of(a) is [_, ..] flats ? flats.SelectMany(OfFlat) : OfHouse(),
            "heat_pump:",
            $"  control: {a.Find("control")}",
            $"  source: {a.Find("source")}",
            $"  max_heat_kw: {a["heat-pump-kw"]}",
            $"  rated: {{cop: {a["cop"]}, source_c: {(a.Is("source", "air") ? 2 : 0)}, flow_c: 35}}",
            a.Has("backup-heater-kw") ? $"  backup_heater_kw: {a["backup-heater-kw"]}" : null,
            a.Has("tank-l")
                ? $"hot_water: {{volume_l: {a["tank-l"]}, daily_kwh: {Envelope.HotWaterKwhPerDay(a)}}}"
                : null,
            a.Has("buffer-l") ? $"buffer: {{volume_l: {a["buffer-l"]}}}" : null,
        ];

    /// <summary>A house has half its glass on the main side. A certificate without a roof is a flat's, which has one side.</summary>
    private string?[] OfHouse() =>
        Zone(
            a.NameOf("house"),
            a["floor-area-m2"],
            a["window-azimuth-deg"],
            a.Has("roof-area-m2") ? [0.5, 0.19, 0.12, 0.19] : [1]
        );

    private string?[] OfFlat(Flat flat) => Zone(flat.Name, flat.AreaM2, flat.FacingDeg ?? a["window-azimuth-deg"], [1]);

    /// <summary>A zone has the building's figures in proportion to its area.</summary>
    /// <param name="sides">The shares of its glass, clockwise from the main side.</param>
    private string?[] Zone(string name, double areaM2, double facingDeg, double[] sides)
    {
        var share = areaM2 / a["floor-area-m2"];
        var lossWPerK = Math.Round(share * wholeLossWPerK.Value, 2, MidpointRounding.ToZero);
        var origin = a.Find("built") switch
        {
            "0" => "walls, windows, roof, ground and air, from the certificate",
            "loss" => "as given",
            "gas" or "oil" => $"from last year's {a.Find("built")}, and the usual winter of this place",
            _ => "walls, windows, roof, ground and air, from the building's age",
        };
        return
        [
            $"  - name: {Files.YamlSpan.Scalar(name)}",
            a.Has("room-label") && !a.Has("flats") ? $"    label: {Files.YamlSpan.Quoted(a.Find("room-label")!)}" : null,
            $"    loss_w_k: {lossWPerK}   # {origin}",
            $"    room_capacity_kwh_k: {share * Envelope.RoomKwhPerK(a):0.##}   # {a.Find("construction")} walls",
            a.Is("heating", "radiators")
                ? $"    radiators: {{rated_kw: {share * a["radiators-kw"]:0.##}, max_c: {a["radiators-max-c"]}}}   # rated at 75/65/20 °C"
                : $"    slab_capacity_kwh_k: {share * Envelope.SlabKwhPerK(a):0.##}   # {a["slab-cm"]} cm of {a.Find("heating")}\n"
                    + $"    slab_area_m2: {areaM2}",
            $"    internal_gain_w: {share * Envelope.InternalGainW(a):0}   # residents and their appliances",
            "    windows:",
            .. sides.Select(
                (side, turns) =>
                    $"      - {{area_m2: {side * share * a["window-area-m2"]:0.##}, azimuth_deg: {(facingDeg + (90 * turns)) % 360}, "
                    + $"unshaded: {Envelope.Unshaded}}}"
            ),
            $"    comfort: {{setpoint_c: {Envelope.RoomC}, above_k: 2}}   # above_k is how far the room may be preheated",
        ];
    }
}
