using Hems.Configuration;
using Hems.Drivers;
using Hems.Drivers.Profiles;
using Hems.Model;
using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using NodaTime;

namespace Hems.Controller.Commissioning;

/// <summary>What a step is to show.</summary>
internal enum Aim
{
    Baseline,
    Battery,
    BatteryTimer,
    ExportLimit,
    SgReady,
    RelayTimer,
    Flow,
    PowerLimit,
    HotWater,
    Cooling,
}

internal sealed record ExerciseStep(string Name, Aim Aim, Command Command, Duration Hold)
{
    /// <summary>After the hold, nothing is sent for this long, to see the command end by itself.</summary>
    public Duration? LeftFor { get; init; }
}

/// <summary>The commands that a site's devices can take, in the order in which they are tried.</summary>
internal static class ExerciseSteps
{
    /// <summary>Warm for a floor, and harmless for some minutes.</summary>
    private const double FloorFlowC = 38;

    private const double RadiatorFlowC = 50;
    private const double HotWaterC = 55;

    /// <summary>With a shorter hold, the installer is in a hurry, and timers are not waited for.</summary>
    private static readonly Duration PatientHold = Duration.FromMinutes(1);

    private static readonly Duration LongestTimer = Duration.FromMinutes(5);
    private static readonly Duration TimerMargin = Duration.FromSeconds(15);

    /// <param name="hold">For each state of the heat pump. A battery answers within a quarter of that.</param>
    public static List<ExerciseStep> Of(SiteFile file, Duration hold)
    {
        var (site, devices) = (file.Site, file.Live.AllDevices.ToList());
        var intents = devices
            .SelectMany(device =>
                device.Profile.Intents.Keys.Where(intent =>
                    Intents.MayHold(intent, site.HeatPump.Control, device.Profile)
                )
            )
            .ToHashSet();
        var limitsExport =
            intents.Contains(Intent.ExportLimit) && site.Grid is { CanCurtail: true } or { MaxExportKw: not null };
        return
        [
            new("normal", Aim.Baseline, Command.HandsOff, Duration.Zero),
            .. limitsExport
                ?
                [
                    new ExerciseStep(
                        "no export",
                        Aim.ExportLimit,
                        Command.HandsOff with
                        {
                            ExportLimitKw = 0,
                        },
                        hold / 4
                    ),
                ]
                : Array.Empty<ExerciseStep>(),
            .. site.Batteries.SelectMany(battery =>
                OfBattery(battery, [.. new Abilities(file).DevicesOf(battery)], hold)
            ),
            .. site.HasHeating ? OfSgReady(intents, devices, hold) : [],
            .. site.HasHeating ? OfSetpoints(file, intents, hold) : [],
        ];
    }

    private static Command Pump(HeatPumpCommand pump) => Command.HandsOff with { HeatPump = pump };

    /// <returns>How long to wait until these settings have expired, or null if that is not tried.</returns>
    private static Duration? Silence(IEnumerable<Setting> settings, Duration hold) =>
        hold >= PatientHold && settings.Max(setting => setting.Expires) is { } time && time <= LongestTimer
            ? time + TimerMargin
            : null;

    private static IEnumerable<Setting> SettingsOf(Intent intent, IEnumerable<DeviceSettings> devices) =>
        devices
            .SelectMany(device => device.Profile.Intents.GetValueOrDefault(intent) ?? [])
            .Select(write => write.Setting);

    private static IEnumerable<ExerciseStep> OfBattery(Battery battery, List<DeviceSettings> devices, Duration hold)
    {
        var kw = Math.Min(2, Math.Min(battery.MaxChargeKw, battery.MaxDischargeKw));

        // The hold comes first, since some inverters take none for a minute after a forced power.
        (Intent Intent, BatteryCommand Own)[] modes =
        [
            (Intent.BatteryHold, new(BatteryMode.Hold)),
            (Intent.BatteryCharge, new(BatteryMode.Charge, kw)),
            (Intent.BatteryDischarge, new(BatteryMode.Discharge, kw)),
        ];
        foreach (var (_, own) in modes.Where(mode => kw > 0 && SettingsOf(mode.Intent, devices).Any()))
        {
            yield return new(
                $"{battery.Name} {Spelling.Word(own.Mode)}",
                Aim.Battery,
                Command.HandsOff.With(battery, own),
                hold / 4
            );
        }

        if (kw > 0 && Silence(SettingsOf(Intent.BatteryCharge, devices), hold) is { } silence)
        {
            var charge = Command.HandsOff.With(battery, new(BatteryMode.Charge, kw));
            yield return new($"{battery.Name} left charging", Aim.BatteryTimer, charge, hold / 4) { LeftFor = silence };
        }
    }

    private static IEnumerable<ExerciseStep> OfSgReady(
        HashSet<Intent> intents,
        List<DeviceSettings> devices,
        Duration hold
    )
    {
        (Intent Intent, SgReady State)[] states =
        [
            (Intent.SgRaised, SgReady.Raised),
            (Intent.SgBlocked, SgReady.Blocked),
            (Intent.SgForced, SgReady.Forced),
        ];
        foreach (var (_, state) in states.Where(each => intents.Contains(each.Intent)))
        {
            yield return new($"SG Ready {Spelling.Word(state)}", Aim.SgReady, Pump(new(state)), hold);
        }

        if (Silence(SettingsOf(Intent.SgBlocked, devices).Where(setting => setting.IsContact), hold) is { } silence)
        {
            yield return new("relays left blocking", Aim.RelayTimer, Pump(new(SgReady.Blocked)), Duration.Zero)
            {
                LeftFor = silence,
            };
        }
    }

    private static IEnumerable<ExerciseStep> OfSetpoints(SiteFile file, HashSet<Intent> intents, Duration hold)
    {
        var (site, pump) = (file.Site, file.Site.HeatPump);
        var own = pump.Control.OrdersHeat()
            ? HeatPumpCommand.HandsOff with
            {
                ElectricKw = pump.RatingKw,
            }
            : HeatPumpCommand.HandsOff;
        var flowC =
            site.Buffer is not null || site.Zones.All(zone => zone.Radiators is not null) ? RadiatorFlowC : FloorFlowC;
        var heats = intents.Contains(Intent.CurveOffset)
            ? own with
            {
                OffsetK = pump.RaiseK,
            }
            : own with
            {
                FlowC = flowC,
            };
        var cools = own with { Cools = true, HeatKw = pump.MinHeatKw + 1, FlowC = site.Cooling.SafeFlowC };
        (bool IsPossible, string Name, Aim Aim, HeatPumpCommand Command)[] steps =
        [
            (intents.Contains(Intent.CurveOffset), "curve raised", Aim.Flow, heats),
            (intents.Contains(Intent.SpaceHeat), "flow set", Aim.Flow, heats),
            (
                intents.Overlaps([Intent.GridLimit, Intent.PowerLimit]),
                "power limited",
                Aim.PowerLimit,
                heats with
                {
                    LimitKw = Math.Round(pump.RatingKw * 0.4, 1),
                }
            ),
            (
                intents.Contains(Intent.TankSetpoint) && site.HotWater is not null,
                "hot water raised",
                Aim.HotWater,
                own with
                {
                    TankC = Math.Min(HotWaterC, site.HotWater?.MaxC ?? 0),
                }
            ),
            (
                intents.Contains(Intent.SpaceCool) && site.Control.Season != Model.Sites.Season.Heating,
                "cooling",
                Aim.Cooling,
                cools
            ),
        ];
        var possible = steps
            .Where(step => step.IsPossible)
            .Select(step => new ExerciseStep(step.Name, step.Aim, Pump(step.Command), hold));
        return possible.Any() ? possible.Prepend(new("own control", Aim.Baseline, Command.HandsOff, hold)) : [];
    }
}
