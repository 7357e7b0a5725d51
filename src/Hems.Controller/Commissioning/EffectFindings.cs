using Hems.Drivers.Profiles;
using Hems.Model;

namespace Hems.Controller.Commissioning;

/// <summary>Whether setpoints, limits and timers had the effect that their profile claims.</summary>
internal static class EffectFindings
{
    /// <summary>Above a sensor's step and its noise.</summary>
    private const double TellingK = 1;

    private const string Longer = "Try a longer --hold-seconds, and watch its display.";
    private const string LongerInGerman = "Halten Sie jeden Zustand länger, und sehen Sie auf die Anzeige.";

    public static IEnumerable<Finding> Of(IReadOnlyList<Trial> trials)
    {
        var effects = trials.Skip(1).Zip(trials, Effect).OfType<Finding>();
        var early = Labels(trials.SelectMany(trial => trial.OpenedEarly))
            .Select(label => new Finding(
                Verdict.Failed,
                $"{label} opened while it was to stay closed. Its timer is not renewed, or something else switches it.",
                $"{label} öffnete, obwohl es geschlossen bleiben sollte. Sein Timer wird nicht erneuert, oder etwas anderes schaltet es."
            ));
        var unshown = Labels(trials.Where(trial => trial.Step.LeftFor is null).SelectMany(trial => trial.NotShown))
            .Select(label => new Finding(
                Verdict.Open,
                $"{label} did not show the value that it was given. Check it on the device.",
                $"{label} zeigte nicht den vorgegebenen Wert. Prüfen Sie das am Gerät."
            ));
        var remarks = trials
            .SelectMany(trial => trial.Remarks)
            .Distinct()
            .Select(text => new Finding(Verdict.Open, text));
        return [.. effects, .. early, .. unshown, .. remarks];
    }

    private static IEnumerable<string> Labels(IEnumerable<(string Device, Setting Setting)> settings) =>
        settings.Select(each => $"{each.Device}: {each.Setting.Label}").Distinct();

    private static Finding? Effect(Trial trial, Trial before)
    {
        double? Change(string reading) => trial[reading] - before[reading];
        var worksHarder = Change("heat_pump_kw") > Findings.TellingKw || (trial.Ran == true && before.Ran == false);
        Finding Shown(bool holds, Words what, Words seen) =>
            holds
                ? new(
                    Verdict.Passed,
                    $"The heat pump answers to {what.English}: {seen.English}.",
                    $"Die Wärmepumpe reagiert auf {what.German}: {seen.German}."
                )
                : new(
                    Verdict.Open,
                    $"The readings do not show that {what.English} has an effect. {Longer}",
                    $"Die Messwerte zeigen keine Reaktion auf {what.German}. {LongerInGerman}"
                );
        return trial.Step.Aim switch
        {
            Aim.Flow => Shown(
                Change("flow_c") >= TellingK || worksHarder,
                trial.Command.HeatPump.OffsetK is null
                    ? new("a flow setpoint", "einen Vorlaufsollwert")
                    : new("a raised curve", "eine angehobene Heizkurve"),
                new("it heats more", "Sie heizt mehr")
            ),
            Aim.HotWater => Shown(
                Change("tank_c") >= TellingK || trial["hot_water_kw"] > Findings.TellingKw,
                new("a hot-water setpoint", "einen Warmwassersollwert"),
                new("it heats the tank", "Sie heizt den Speicher")
            ),
            Aim.Cooling => Shown(
                trial["flow_c"] <= trial["return_c"] - TellingK && trial.Ran != false,
                new("a request to cool", "eine Kühlanforderung"),
                new("its flow is below its return", "Ihr Vorlauf ist kälter als ihr Rücklauf")
            ),
            Aim.PowerLimit => Limit(
                new("The heat pump", "Die Wärmepumpe"),
                new("power limit", "Leistungsgrenze"),
                before["heat_pump_kw"],
                trial["heat_pump_kw"],
                trial.Command.HeatPump.LimitKw!.Value
            ),
            Aim.ExportLimit => Limit(
                new("The inverter", "Der Wechselrichter"),
                new("export limit", "Einspeisegrenze"),
                -before["grid_kw"],
                -trial["grid_kw"],
                0
            ),
            Aim.RelayTimer => RelayTimer(trial),
            Aim.BatteryTimer => BatteryTimer(trial),
            _ => null,
        };
    }

    private static Finding Limit(Words subject, Words limit, double? beforeKw, double? underKw, double limitKw)
    {
        static string Comma(double? kw) => Words.Figure($"{kw:0.0}").German;
        if (underKw > limitKw + Findings.TellingKw)
        {
            return new(
                Verdict.Failed,
                $"{subject.English} stays at {underKw:0.0} kW under its {limit.English} of {limitKw:0.0} kW. {Longer}",
                $"{subject.German} bleibt bei {Comma(underKw)} kW, trotz der {limit.German} von {Comma(limitKw)} kW. {LongerInGerman}"
            );
        }

        return underKw is not null && beforeKw > limitKw + Findings.TellingKw
            ? new(
                Verdict.Passed,
                $"{subject.English} keeps to its {limit.English}.",
                $"{subject.German} hält die {limit.German} ein."
            )
            : new(
                Verdict.Open,
                $"{subject.English} was not seen above its {limit.English} of {limitKw:0.0} kW, so the effect did not show.",
                $"{subject.German} lag nie über der {limit.German} von {Comma(limitKw)} kW, die Wirkung blieb also offen."
            );
    }

    private static Finding RelayTimer(Trial trial) =>
        trial.NotShown.Any(each => each.Setting.IsContact)
            ? new(
                Verdict.Passed,
                "A block ends by itself when Hems falls silent.",
                "Eine Sperre endet von selbst, wenn Hems verstummt."
            )
            : new(
                Verdict.Failed,
                "The relay stayed closed past its timer, so a block would outlast Hems. Check the relay's firmware.",
                "Das Relais blieb über seinen Timer hinaus geschlossen, eine Sperre würde Hems also überdauern. Prüfen Sie seine Firmware."
            );

    private static Finding BatteryTimer(Trial trial)
    {
        var (forcedKw, afterKw) = (trial["battery_kw"], trial.Afterwards!.Find("battery_kw"));
        if (!(forcedKw > Findings.TellingKw) || afterKw is null)
        {
            return new(
                Verdict.Open,
                "The battery did not charge, so it did not show whether a command ends by itself.",
                "Die Batterie lud nicht. So blieb offen, ob ein Befehl von selbst endet."
            );
        }

        return Math.Abs(afterKw.Value - forcedKw.Value) > Findings.TellingKw
            ? new(
                Verdict.Passed,
                "A forced charge ends by itself when Hems falls silent.",
                "Erzwungenes Laden endet von selbst, wenn Hems verstummt."
            )
            : new(
                Verdict.Failed,
                "The battery went on charging past its timer, so a command would outlast Hems. If PV gave just that power, repeat this.",
                "Die Batterie lud über ihren Timer hinaus, ein Befehl würde Hems also überdauern. Gab die PV gerade diese Leistung, wiederholen Sie die Probe."
            );
    }
}
