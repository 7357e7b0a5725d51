using System.Text.Json;
using System.Text.RegularExpressions;
using Hems.Drivers.Profiles;
using Hems.Model;
using Hems.Model.Heating;

namespace Hems.Controller.Commissioning;

/// <summary>The commented site file for an installer's answers.</summary>
internal sealed class SiteText(Answers a)
{
    public const string SecondInverter = "second-inverter";

    private const string InstalledSchema = "/usr/share/hems/site.schema.json";

    public static IReadOnlyList<(string Role, string Name)> Devices { get; } =
    [("pump", "heat pump"), ("inverter", "inverter"), ("meter", "grid meter")];

    /// <summary>The files of tokens and passwords that it names.</summary>
    public IReadOnlyList<string> Secrets =>
        [
            "resident-token.secret",
            "operator-token.secret",
            .. a.Has("mqtt-host") ? [] : new[] { "resident-mqtt.secret", "operator-mqtt.secret" },
        ];

    public static bool IsOneWire(Answers answers) =>
        Regex.IsMatch(answers.Texts["room-sensor"], "^[0-9a-f]{2}-[0-9a-f]{12}$");

    public override string ToString() =>
        string.Join(
            '\n',
            new[]
            {
                File.Exists(InstalledSchema) ? $"# yaml-language-server: $schema={InstalledSchema}" : null,
                Head(),
                a.HasHeating ? Building() : null,
            }
                .Concat(a.HasHeating ? HeatPump() : [])
                .Concat(Equipment())
                .Concat(Connections())
                .OfType<string>()
        ) + "\n";

    private string Quoted(string name) =>
        $"\"{JsonEncodedText.Encode(a.Texts[name], System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    private string Head() =>
        "# Written by hems init. After a change, try it with hems check.\nversion: 1\n"
        + $"site: {{id: {Quoted("id")}, latitude: {a["latitude"]}, longitude: {a["longitude"]}, "
        + $"time_zone: {a.Texts["time-zone"]}}}\ncontrol:\n"
        + "  mode: observe    # plans, and steers nothing. Set it to mpc once the plans look right\n"
        + "  objective: cost\n  learning: true   # "
        + (
            a.HasHeating
                ? "the zone's figures are a first guess. With a heat or heat pump meter, two weeks correct them"
                : "corrects the forecast of PV by what is measured"
        );

    private string Building()
    {
        var (glassM2, facing) = (a["window-area-m2"], a["window-azimuth-deg"]);

        // A house has half its glass on the main side. A certificate without a roof is a flat's, which has one side.
        double[] shares = a.Has("roof-area-m2") ? [0.5, 0.19, 0.12, 0.19] : [1];
        var windows = shares.Select(
            (share, side) =>
                $"      - {{area_m2: {share * glassM2:0.##}, azimuth_deg: {(facing + (90 * side)) % 360}, unshaded: 0.75}}"
        );
        return $$"""
            zones:
              - name: house
                loss_w_k: {{Math.Round(
                Envelope.LossWPerK(a),
                2,
                MidpointRounding.ToZero
            )}}   # walls, windows, roof, ground and air, from {{(
                a.Has("built") ? "the building's age" : "the certificate"
            )}}
                room_capacity_kwh_k: {{Envelope.RoomKwhPerK(a):0.##}}   # {{a.Texts["construction"]}} walls
                slab_capacity_kwh_k: {{Envelope.SlabKwhPerK(a):0.##}}   # {{a["slab-cm"]}} cm of {{a.Texts["heating"]}}
                slab_area_m2: {{a["floor-area-m2"]}}
                internal_gain_w: {{130 * a["people"]:0}}   # residents and their appliances
                windows:
            {{string.Join('\n', windows)}}
                comfort: {setpoint_c: 21, above_k: 2}   # above_k is how far the room may be preheated
            """;
    }

    private string?[] HeatPump()
    {
        // A flow temperature comes last, since it wears most units and leaves them low if Hems dies.
        HeatPumpControl[] preferred = [HeatPumpControl.Power, HeatPumpControl.SgReady, HeatPumpControl.Offset];
        var control = preferred.FirstOrDefault(
            each =>
                (a.Has("pump") && ProfileFile.BuiltIn(a.Texts["pump"]).Supports(each))
                || (each == HeatPumpControl.SgReady && a.Has("relay-pins")),
            HeatPumpControl.SgReady
        );
        return
        [
            "heat_pump:",
            $"  control: {Spelling.Word(control)}",
            $"  source: {a.Texts["source"]}",
            $"  max_heat_kw: {a["heat-pump-kw"]}",
            $"  rated: {{cop: {a["cop"]}, source_c: {(a.Texts["source"] == "air" ? 2 : 0)}, flow_c: 35}}",
            a.Has("tank-l") ? $"hot_water: {{volume_l: {a["tank-l"]}, daily_kwh: {2 * a["people"]}}}" : null,
        ];
    }

    private string?[] Equipment()
    {
        var isSpot = a.Texts["tariff"] == "spot";
        var hybrid = a.Has("hybrid-inverter-kw") ? $", hybrid_inverter_kw: {a["hybrid-inverter-kw"]}" : "";
        var device = a.Has(SecondInverter) ? $", device: {SecondInverter}" : "";
        return
        [
            $"household: {{annual_kwh: {1200 + (700 * a["people"])}}}{(a.HasHeating ? "   # without the heat pump" : "")}",
            a.Has("pv-kw")
                ? $"pv:\n  - {{peak_kw: {a["pv-kw"]}, tilt_deg: {a["pv-tilt-deg"]}, azimuth_deg: {a["pv-azimuth-deg"]}}}"
                : null,
            a.Has("battery-kwh")
                ? $"battery: {{capacity_kwh: {a["battery-kwh"]}, grid_charging: false{hybrid}}}"
                : null,
            a.Has("second-battery-kwh")
                ? $"batteries:\n  - {{name: second, capacity_kwh: {a["second-battery-kwh"]}, grid_charging: false{device}}}"
                : null,
            "tariff:",
            isSpot
                ? $"  import: {{spot: true, surcharge_per_kwh: {a["surcharge-per-kwh"]}, vat: {a["vat"]}}}"
                : $"  import: {{price_per_kwh: {a["price-per-kwh"]}}}",
            a.Has("pv-kw") ? $"  export: {{price_per_kwh: {a["feed-in-per-kwh"]}}}" : null,
            "forecast:\n  weather: {provider: open-meteo}   # free for private use",
            isSpot ? $"  prices: {{provider: energy-charts, zone: {Quoted("bidding-zone")}}}" : null,
        ];
    }

    private string?[] Connections() =>
        [
            a.Has("mqtt-host")
                ? $"mqtt: {{host: {Quoted("mqtt-host")}}}   # and username, password_file, if it asks for them"
                : "mqtt:   # the embedded broker. Sensors sign in as resident\n  resident_password_file: "
                    + $"{Secrets[2]}\n  operator_password_file: {Secrets[3]}",
            "web:   # hems sign-in shows a code for phones\n  listen: \"0.0.0.0:8080\"\n  resident_token_file: "
                + $"{Secrets[0]}\n  operator_token_file: {Secrets[1]}",
            "devices:",
            .. Devices
                .Append((Role: SecondInverter, Name: ""))
                .Where(device => a.Has(device.Role))
                .Select(device => Device(device.Role)),
            .. a.HasHeating ? HeatingConnections() : [],
        ];

    private string Device(string role)
    {
        var profile = ProfileFile.BuiltIn(a.Texts[role]);
        var key = profile.Transport is { } transport ? Spelling.Word(transport) : "modbus";
        string?[] hints =
        [
            profile.Transport == Transport.Http ? "Add password_file or token_file if it asks for one." : null,
            profile.Stays.Contains(LastingState.Battery) ? "Add may_stay: [battery] to steer it." : null,
        ];
        var hint = string.Join(' ', hints.OfType<string>());
        return $"  - {{name: {role}, profile: {profile.Name}, {key}: {Quoted($"{role}-address")}}}{(hint == "" ? "" : $"   # {hint}")}";
    }

    private string[] HeatingConnections() =>
        [
            a.Has("relay-pins")
                ? $"  - {{name: relays, profile: gpio-relays, sg_ready: [{a.Texts["relay-pins"]}], "
                    + $"active_low: {(a.Texts["relays-close-at"] == "low" ? "true" : "false")}}}"
                : "  # - {name: relays, profile: gpio-relays, sg_ready: [26, 20], active_low: true}",
            "sensors:",
            IsOneWire(a)
                ? $"  house.room_c: {{one_wire: {Quoted("room-sensor")}}}"
                : $"  house.room_c: {{mqtt: {Quoted("room-sensor")}{(a.Has("room-field") ? $", field: {Quoted("room-field")}" : "")}}}",
        ];
}
