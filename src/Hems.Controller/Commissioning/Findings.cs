using Hems.Configuration;
using Hems.Drivers;
using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Controller.Commissioning;

internal enum Verdict
{
    Passed,
    Open,
    Failed,
}

/// <param name="German">Null for what a device or its driver has said.</param>
internal sealed record Finding(Verdict Verdict, string Text, string? German = null);

/// <summary>What the readings of an exercise say about the wiring.</summary>
internal static class Findings
{
    /// <summary>Above a heat pump's pumps and electronics, and above the noise of a household's meter.</summary>
    public const double TellingKw = 0.3;

    public static IEnumerable<Finding> Of(SiteFile file, IReadOnlyList<Trial> trials) =>
        file
            .Site.Batteries.Select(battery => Battery(battery, trials))
            .Prepend(Relays(trials, file.Live.AllDevices.Any(device => device.OnlyLimits)))
            .Append(Meter(file.Site, trials))
            .OfType<Finding>()
            .Concat(EffectFindings.Of(trials));

    /// <summary>With its words swapped, a number of two registers is absurdly large, or next to nothing but not 0.</summary>
    public static async Task<Finding?> WordOrderAsync(DeviceSettings settings, CancellationToken cancellation)
    {
        var profile = settings.Profile;
        var wide = profile
            .Readings.Where(reading => reading.Value.Any(point => point is { Words: 2, Remote: null }))
            .Select(reading => reading.Key)
            .Intersect(ReadingNames.Plain)
            .ToList();
        async Task<int> Absurd(DeviceSettings each)
        {
            using var device = each.Open(HeatPumpControl.SgReady);
            var values = await device.ReadAsync(cancellation);
            return wide.Count(name =>
                !values.TryGetValue(name, out var value)
                || !ReadingNames.IsPlausible(name, value)
                || Math.Abs(value) is > 0 and < 1e-6
            );
        }

        if (wide.Count == 0)
        {
            return null;
        }

        var asSet = await Absurd(settings);
        foreach (var lowFirst in asSet == 0 ? [] : new[] { true, false })
        {
            if (
                await Absurd(
                    settings with
                    {
                        Profile = profile with { LowWordFirst = lowFirst, WordOrderRegister = null },
                    }
                ) < asSet
            )
            {
                return new(
                    Verdict.Failed,
                    $"{settings.Name} has the wrong word order. Change it on the device, or copy its profile with "
                        + $"word_order: {(lowFirst ? "low" : "high")}-first.",
                    $"{settings.Name} hat die falsche Wortreihenfolge. Ändern Sie sie am Gerät, oder kopieren Sie das Profil mit "
                        + $"word_order: {(lowFirst ? "low" : "high")}-first."
                );
            }
        }

        return new(
            Verdict.Passed,
            $"{settings.Name} has the right word order, as far as its present values show.",
            $"{settings.Name} hat die richtige Wortreihenfolge, soweit die jetzigen Werte es zeigen."
        );
    }

    private static Finding? Relays(IReadOnlyList<Trial> trials, bool onlyLimits)
    {
        bool? Runs(SgReady state) => trials.FirstOrDefault(trial => trial.Command.HeatPump.SgReady == state)?.Ran;
        return !trials.Any(trial => trial.Command.HeatPump.SgReady != SgReady.Normal)
            ? null
            : (Runs(SgReady.Raised), Runs(SgReady.Blocked)) switch
            {
                (true, false) => new(
                    Verdict.Passed,
                    "The heat pump runs when raised, and stops when blocked.",
                    "Die Wärmepumpe läuft bei Anhebung und steht bei Sperre."
                ),
                (false, true) => new(
                    Verdict.Failed,
                    "The relays are swapped: the heat pump stops when raised, and runs when blocked. Swap the two numbers of sg_ready.",
                    "Die Relais sind vertauscht: Die Wärmepumpe steht bei Anhebung und läuft bei Sperre. Tauschen Sie die beiden Nummern."
                ),
                (true, true) when onlyLimits => new(
                    Verdict.Open,
                    "Under SG Ready 1.1 a block only limits the heat pump. Check its power in the record.",
                    "Bei SG Ready 1.1 begrenzt eine Sperre die Wärmepumpe nur. Prüfen Sie ihre Leistung im Protokoll."
                ),
                (true, true) => new(
                    Verdict.Failed,
                    "The heat pump runs on when blocked. Check the wiring, active_low, and that SG Ready is "
                        + "enabled, or try a longer --hold-seconds.",
                    "Die Wärmepumpe läuft trotz Sperre weiter. Prüfen Sie Verdrahtung, Schaltpegel und ob SG Ready aktiviert "
                        + "ist, oder halten Sie jeden Zustand länger."
                ),
                (false, false) => new(
                    Verdict.Open,
                    "The heat pump did not start when raised. It may have no demand or be resting: try a longer "
                        + "--hold-seconds, and check that SG Ready is enabled.",
                    "Die Wärmepumpe lief bei Anhebung nicht an. Vielleicht hat sie keinen Bedarf oder pausiert: Halten Sie "
                        + "jeden Zustand länger, und prüfen Sie, ob SG Ready aktiviert ist."
                ),
                _ => new(
                    Verdict.Open,
                    "The readings do not show how the heat pump answers to SG Ready. Watch its display while you repeat this.",
                    "Die Messwerte zeigen nicht, wie die Wärmepumpe auf SG Ready reagiert. Wiederholen Sie die Probe mit Blick auf ihre Anzeige."
                ),
            };
    }

    private static string PowerName(Battery battery) =>
        battery.Place == BatteryPlace.Only ? "battery_kw" : ((IAsset)battery).PowerName;

    private static Finding? Battery(Battery battery, IReadOnlyList<Trial> trials)
    {
        Trial? In(BatteryMode mode) => trials.FirstOrDefault(trial => trial.Command.Of(battery).Mode == mode);
        var (charge, discharge, hold) = (In(BatteryMode.Charge), In(BatteryMode.Discharge), In(BatteryMode.Hold));
        var (power, subject) = (
            PowerName(battery),
            battery.Name == Model.Electricity.Battery.FirstKey ? "The battery" : $"The battery {battery.Name}"
        );
        var german = subject.Replace("The battery", "Die Batterie", StringComparison.Ordinal);
        if ((charge ?? discharge ?? hold) is null)
        {
            return null;
        }

        if (charge?[power] < -TellingKw && discharge?[power] > TellingKw)
        {
            return new(
                Verdict.Failed,
                $"{subject}'s power has the wrong sign. Check the profile.",
                $"{german} meldet ihre Leistung mit falschem Vorzeichen. Prüfen Sie das Profil."
            );
        }

        if (hold?[power] < -TellingKw)
        {
            return new(
                Verdict.Failed,
                $"{subject} discharges while it is held. Check that its external control is enabled.",
                $"{german} entlädt, obwohl sie gehalten wird. Prüfen Sie, ob die externe Steuerung aktiviert ist."
            );
        }

        return (charge is null || charge[power] > TellingKw) && (discharge is null || discharge[power] < -TellingKw)
            ? new(Verdict.Passed, $"{subject} follows its modes.", $"{german} folgt ihren Betriebsarten.")
            : new(
                Verdict.Open,
                $"{subject} did not follow every mode. It may be full or empty; otherwise check that its external control is enabled.",
                $"{german} folgte nicht jeder Betriebsart. Sie ist vielleicht voll oder leer; sonst prüfen Sie die externe Steuerung."
            );
    }

    /// <summary>Import must rise with what the devices take. The step with the largest change tells it best.</summary>
    private static Finding? Meter(Site site, IReadOnlyList<Trial> trials)
    {
        double Taken(Trial trial) =>
            (site.Tariff.HeatPump is null ? trial["heat_pump_kw"] ?? 0 : 0)
            + (trial["battery_kw"] ?? site.Batteries.Sum(battery => trial[PowerName(battery)] ?? 0))
            - (trial["pv_kw"] ?? 0);
        var metered = trials.Where(trial => trial["grid_kw"] is not null).OrderBy(Taken).ToList();
        if (metered.Count == 0)
        {
            return null;
        }

        var change = Taken(metered[^1]) - Taken(metered[0]);
        var share = change > 2 * TellingKw ? (metered[^1]["grid_kw"] - metered[0]["grid_kw"]) / change : null;
        return share < -0.5 || (site is { Pv.Count: 0, Battery: null } && metered[0]["grid_kw"] < -0.05)
                ? new(
                    Verdict.Failed,
                    "The grid meter is reversed: it shows import as export. Turn its clamps or swap its terminals.",
                    "Der Netzzähler ist verkehrt herum: Er zeigt Bezug als Einspeisung. Drehen Sie die Wandler, oder tauschen Sie die Klemmen."
                )
            : share > 0.5
                ? new(
                    Verdict.Passed,
                    "The grid meter counts import as positive.",
                    "Der Netzzähler zählt Bezug positiv."
                )
            : new(
                Verdict.Open,
                "The grid meter's direction did not show. Switch on a kettle: grid_kw must rise.",
                "Die Richtung des Netzzählers blieb offen. Schalten Sie einen Wasserkocher ein: Der Bezug muss steigen."
            );
    }
}
