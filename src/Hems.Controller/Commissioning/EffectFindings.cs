using Hems.Drivers.Profiles;

namespace Hems.Controller.Commissioning;

/// <summary>Whether setpoints, limits and timers had the effect that their profile claims.</summary>
internal static class EffectFindings
{
    /// <summary>Above a sensor's step and its noise.</summary>
    private const double TellingK = 1;

    private const string Longer = "Try a longer --hold-seconds, and watch its display.";

    public static IEnumerable<Finding> Of(IReadOnlyList<Trial> trials)
    {
        var effects = trials.Skip(1).Zip(trials, Effect).OfType<Finding>();
        var early = Labels(trials.SelectMany(trial => trial.OpenedEarly))
            .Select(label => new Finding(
                Verdict.Failed,
                $"{label} opened while it was to stay closed. Its timer is not renewed, or something else switches it."
            ));
        var unshown = Labels(trials.Where(trial => trial.Step.LeftFor is null).SelectMany(trial => trial.NotShown))
            .Select(label => new Finding(
                Verdict.Open,
                $"{label} did not show the value that it was given. Check it on the device."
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
        Finding Shown(bool holds, string what, string seen) =>
            holds
                ? new(Verdict.Passed, $"The heat pump answers to {what}: {seen}.")
                : new(Verdict.Open, $"The readings do not show that {what} has an effect. {Longer}");
        return trial.Step.Aim switch
        {
            Aim.Flow => Shown(
                Change("flow_c") >= TellingK || worksHarder,
                trial.Command.HeatPump.OffsetK is null ? "a flow setpoint" : "a raised curve",
                "it heats more"
            ),
            Aim.HotWater => Shown(
                Change("tank_c") >= TellingK || trial["hot_water_kw"] > Findings.TellingKw,
                "a hot-water setpoint",
                "it heats the tank"
            ),
            Aim.Cooling => Shown(
                trial["flow_c"] <= trial["return_c"] - TellingK && trial.Ran != false,
                "a request to cool",
                "its flow is below its return"
            ),
            Aim.PowerLimit => Limit(
                "The heat pump",
                "power limit",
                before["heat_pump_kw"],
                trial["heat_pump_kw"],
                trial.Command.HeatPump.LimitKw!.Value
            ),
            Aim.ExportLimit => Limit("The inverter", "export limit", -before["grid_kw"], -trial["grid_kw"], 0),
            Aim.RelayTimer => RelayTimer(trial),
            Aim.BatteryTimer => BatteryTimer(trial),
            _ => null,
        };
    }

    private static Finding Limit(string subject, string limit, double? beforeKw, double? underKw, double limitKw)
    {
        if (underKw > limitKw + Findings.TellingKw)
        {
            return new(
                Verdict.Failed,
                $"{subject} stays at {underKw:0.0} kW under its {limit} of {limitKw:0.0} kW. {Longer}"
            );
        }

        return underKw is not null && beforeKw > limitKw + Findings.TellingKw
            ? new(Verdict.Passed, $"{subject} keeps to its {limit}.")
            : new(
                Verdict.Open,
                $"{subject} was not seen above its {limit} of {limitKw:0.0} kW, so the effect did not show."
            );
    }

    private static Finding RelayTimer(Trial trial) =>
        trial.NotShown.Any(each => each.Setting.IsContact)
            ? new(Verdict.Passed, "A block ends by itself when Hems falls silent.")
            : new(
                Verdict.Failed,
                "The relay stayed closed past its timer, so a block would outlast Hems. Check the relay's firmware."
            );

    private static Finding BatteryTimer(Trial trial)
    {
        var (forcedKw, afterKw) = (trial["battery_kw"], trial.Afterwards!.Find("battery_kw"));
        if (!(forcedKw > Findings.TellingKw) || afterKw is null)
        {
            return new(
                Verdict.Open,
                "The battery did not charge, so it did not show whether a command ends by itself."
            );
        }

        return Math.Abs(afterKw.Value - forcedKw.Value) > Findings.TellingKw
            ? new(Verdict.Passed, "A forced charge ends by itself when Hems falls silent.")
            : new(
                Verdict.Failed,
                "The battery went on charging past its timer, so a command would outlast Hems. If PV gave just that power, repeat this."
            );
    }
}
