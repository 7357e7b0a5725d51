using Hems.Drivers.Profiles;
using Hems.Model;
using Hems.Model.Buildings;
using Hems.Model.Heating;
using static Hems.Controller.Commissioning.Question;

namespace Hems.Controller.Commissioning;

/// <summary>The floor or the radiators, the heat pump and its stores.</summary>
internal static class HeatingQuestions
{
    /// <summary>Heating rods come in steps of this.</summary>
    private const double RodStepKw = 3;

    public static IEnumerable<Question> Emitters() =>
        new[]
        {
            Word(
                "heating",
                new("What is heated", "Was die Räume heizt"),
                new("floor", new("The floor", "Der Fußboden")),
                new("ceiling", new("A concrete ceiling", "Eine Betondecke")),
                new("radiators", new("Radiators", "Heizkörper"))
            ),
            Number(
                    "slab-cm",
                    new("Thickness of that screed or concrete in cm", "Dicke von Estrich oder Beton in cm"),
                    2,
                    40,
                    a => a.Is("heating", "floor") ? 6.5 : 18
                )
                .If(a => !a.Is("heating", "radiators")),
            Number(
                    "radiators-max-c",
                    new("The warmest that they may be, in °C", "Höchste Temperatur der Heizkörper in °C"),
                    31,
                    70,
                    _ => 55
                )
                .If(a => a.Is("heating", "radiators")),
            Number(
                    "radiators-kw",
                    new("Their output together at 75/65/20 °C, in kW", "Heizkörperleistung bei 75/65/20 °C, in kW"),
                    0.5,
                    500,
                    RadiatorsKw
                )
                .If(a => a.Is("heating", "radiators")),
        }.Select(question => question.ForHeating());

    public static IEnumerable<Question> HeatPump() =>
        new[]
        {
            Word(
                "source",
                new("Its source", "Wärmequelle"),
                new("air", new("Air", "Luft")),
                new("ground", new("Ground", "Erdreich"))
            ),
            Number(
                "cop",
                new("Its COP at A2/W35, or at B0/W35", "COP bei A2/W35 oder B0/W35"),
                1.5,
                8,
                a => a.Is("source", "air") ? 3.5 : 4.5
            ),
            Number(
                    "backup-heater-kw",
                    new("Its heating rod in kW; 0 for none", "Heizstab in kW; 0 ohne"),
                    0,
                    100,
                    RodKw
                )
                .Later(),
            Amount(
                    "tank-l",
                    new("Hot-water tank in litres; 0 for none", "Warmwasserspeicher in Litern; 0 ohne"),
                    30,
                    5000,
                    _ => 300
                )
                .OrZero()
                .Under("Stores", "Speicher"),
            Amount(
                    "buffer-l",
                    new("Buffer in litres; 0 for none", "Pufferspeicher in Litern; 0 ohne"),
                    30,
                    20_000,
                    _ => 0
                )
                .OrZero()
                .Later(),
        }
            .Select(question => question.ForHeating())
            .Prepend(
                Number(
                        "heat-pump-kw",
                        new(
                            "The heat pump's heat output in kW; 0 for none",
                            "Heizleistung der Wärmepumpe in kW; 0 ohne"
                        ),
                        0.5,
                        300,
                        a => a.HasHeating ? Math.Max(2, Math.Ceiling(LoadKw(a))) : 0
                    )
                    .OrZero()
                    .Under("Heat pump", "Wärmepumpe")
                    .If(a => !a.IsGiven("heat-pump", "no") && !a.IsGiven("floor-area-m2", "0"))
            );

    public static Question Control() =>
        Word(
            "control",
            new("What the heat pump is told", "Was der Wärmepumpe vorgegeben wird"),
            new("power", new("Its power", "Die Leistung")),
            new("sg-ready", new("SG Ready", "SG Ready")),
            new("offset", new("A shift of its own curve", "Eine Verschiebung ihrer Heizkurve")),
            new("flow-temperature", new("A flow temperature", "Eine Vorlauftemperatur"))
        ) with
        {
            Usual = a => Spelling.Word(BestControl(a)),
            Turn = Turn.Never,
        };

    /// <summary>A flow temperature is left out, since it wears most units and leaves them low if Hems dies.</summary>
    private static HeatPumpControl BestControl(Answers a)
    {
        HeatPumpControl[] preferred = [HeatPumpControl.Power, HeatPumpControl.SgReady, HeatPumpControl.Offset];
        return preferred.FirstOrDefault(
            each =>
                DeviceQuestions.ProfileOf(a, "pump")?.Supports(each) == true
                || (each == HeatPumpControl.SgReady && (a.Has("relay-pins") || a.Has("relays"))),
            HeatPumpControl.SgReady
        );
    }

    private static double LoadKw(Answers a) => Envelope.DesignLoadKw(a) + (Envelope.HotWaterKwhPerDay(a) / 24);

    /// <summary>Just enough for the design load.</summary>
    private static object RadiatorsKw(Answers a)
    {
        var perRatedKw = new Radiators(1).ToRoomWPerK * (a["radiators-max-c"] - 21) / 1000;
        return Math.Max(1, Math.Ceiling(Envelope.DesignLoadKw(a) / perRatedKw));
    }

    /// <summary>An air unit of the proposed size falls short in frost. One whose size is known is not given a rod unasked.</summary>
    private static object RodKw(Answers a)
    {
        if (a.Given.ContainsKey("heat-pump-kw") || !a.Is("source", "air"))
        {
            return 0;
        }

        var frostKw = new HeatPump { MaxHeatKw = a["heat-pump-kw"] }.CapacityKw(Envelope.ClimateOf(a).DesignOutdoorC);
        return RodStepKw * Math.Ceiling(Math.Max(0, LoadKw(a) - frostKw) / RodStepKw);
    }
}
