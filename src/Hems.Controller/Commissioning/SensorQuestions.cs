using System.Text.RegularExpressions;
using Hems.Model;
using static Hems.Controller.Commissioning.Question;

namespace Hems.Controller.Commissioning;

/// <summary>The sensors of the heating. The form of an answer tells where the sensor is.</summary>
internal static class SensorQuestions
{
    /// <summary>What the names of a sensor's questions start with, and its reading.</summary>
    public static IReadOnlyList<(string Part, string Reading)> Sensors { get; } =
    [("room", "room_c"), ("tank", "tank_c"), ("buffer", "buffer_c"), ("pump-power", "heat_pump_kw")];

    /// <returns>The key under which the site file takes this sensor.</returns>
    public static string SourceKey(string sensor, Answers a) =>
        Regex.IsMatch(sensor, "^[0-9a-f]{2}-[0-9a-f]{12}$") ? "one_wire"
        : Regex.IsMatch(sensor, "^https?://") ? "http"
        : a.HasHomeAssistant && Regex.IsMatch(sensor, @"^(sensor|climate|water_heater|number|input_number)\.\w+$")
            ? "entity"
        : "mqtt";

    public static bool HasField(string sensor, Answers a) => SourceKey(sensor, a) is "mqtt" or "http";

    public static IEnumerable<Question> All()
    {
        var room = Sensor(
            "room",
            new(
                "The room sensor: an MQTT topic, a DS18B20's id, an http address or an entity",
                "Der Raumfühler: MQTT-Topic, ID eines DS18B20, http-Adresse oder Entität"
            ),
            a => !a.Has("flats")
        );
        Question[] all =
        [
            room[0].Under("Sensors", "Fühler") with
            {
                Turn = Turn.InPlace,
                Usual = a => a.Has("flats") ? None : "zigbee2mqtt/living",
            },
            room[1] with
            {
                Turn = Turn.InPlace,
                IsAsked = a => a.Has("flats") || room[1].IsAsked(a),
            },
            room[2],
            .. Sensor(
                "tank",
                new(
                    "A sensor in the hot-water tank, unless the heat pump tells it",
                    "Ein Fühler im Warmwasserspeicher, falls die Wärmepumpe ihn nicht meldet"
                ),
                a => a.Has("tank-l")
            ),
            .. Sensor(
                "buffer",
                new(
                    "A sensor in the buffer, unless the heat pump tells it",
                    "Ein Fühler im Puffer, falls die Wärmepumpe ihn nicht meldet"
                ),
                a => a.Has("buffer-l")
            ),
            .. Sensor(
                "pump-power",
                new(
                    "A meter of the heat pump's power, unless it tells that itself",
                    "Ein Zähler für die Leistung der Wärmepumpe, falls sie die nicht meldet"
                ),
                _ => true
            ),
            Word(
                    "pump-power-unit",
                    new("The unit of that power", "Die Einheit dieser Leistung"),
                    new("W", new("W", "W")),
                    new("kW", new("kW", "kW"))
                )
                .If(a => Reads(a, "pump-power", "mqtt", "http"))
                .Later(),
        ];
        return all.Select(question => question.ForHeating());
    }

    private static bool Reads(Answers a, string part, params string[] keys) =>
        a.Has($"{part}-sensor") && keys.Contains(SourceKey(a.Find($"{part}-sensor")!, a));

    private static Question[] Sensor(string part, Words text, Func<Answers, bool> isWanted) =>
        [
            Pattern(
                    $"{part}-sensor",
                    text,
                    new(
                        "a topic without + and #, an id such as 28-0000075a1b2c, an http address or an entity",
                        "ein Topic ohne + und #, eine ID wie 28-0000075a1b2c, eine http-Adresse oder eine Entität"
                    ),
                    @"[^+#\p{C}]{1,200}",
                    None
                )
                .If(isWanted)
                .Later(),
            Pattern(
                    $"{part}-field",
                    part == "pump-power"
                        ? new(
                            "The power's field in its JSON; none for a bare number",
                            "Das Feld der Leistung im JSON; none für eine bloße Zahl"
                        )
                        : new(
                            "The temperature's field in its JSON; none for a bare number",
                            "Das Feld der Temperatur im JSON; none für eine bloße Zahl"
                        ),
                    new("a name such as temperature", "ein Name wie temperature"),
                    @"[^\p{C}]{1,100}",
                    part == "pump-power" ? "power" : "temperature"
                )
                .If(a => Reads(a, part, "mqtt", "http"))
                .Later(),
            Secret(
                    $"{part}-password",
                    new("The password at that address, if it has one", "Das Passwort dieser Adresse, falls gesetzt")
                )
                .If(a => Reads(a, part, "http")),
        ];
}
