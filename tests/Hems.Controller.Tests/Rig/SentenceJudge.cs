using System.Globalization;
using System.Text.RegularExpressions;
using Hems.Forecast;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Simulation.Plants;
using NodaTime;

namespace Hems.Controller.Tests.Rig;

/// <summary>One minute of a simulated home.</summary>
/// <param name="Truth">What the plant did, of which the controller saw only the readings.</param>
internal sealed record Scene(
    Readings Readings,
    PlantCycle Truth,
    ControlCycle Cycle,
    Wishes Wishes,
    IReadOnlyList<GridSignal> Signals
);

/// <summary>
/// Reads a text as a resident would, and holds each of its claims against the plant, the signals and the true prices.
/// It uses none of the code that words the text. What it cannot read counts as false.
/// </summary>
internal sealed class SentenceJudge(Site site, Conditions conditions)
{
    private const string Time = @"(?:\d+ \w+, )?(\d\d:\d\d)";
    private const string Figure = @"([\d.]+)";

    /// <summary>Three times the noise of a meter at the most that these homes draw.</summary>
    private const double MeterKw = 0.25;

    private readonly Dictionary<string, (Rule? Rule, Match Match)> known = [];
    private Scene scene = null!;
    private Rule[]? rules;
    private Instant? restsUntil;

    /// <summary>How often each kind of claim was made.</summary>
    public Dictionary<string, int> Claims { get; } = [];

    private Instant Now => scene.Readings.Time;

    private PlantCycle Truth => scene.Truth;

    private HeatPumpCommand Order => scene.Cycle.Command.HeatPump;

    private bool Runs => Truth.CompressorRunning;

    private bool Orders => Order.HeatKw + Order.HotWaterKw > 0;

    private bool IsHandsOff => Order is { HeatKw: null, SgReady: not SgReady.Blocked };

    private bool IsBoosted => Now < scene.Wishes.BoostUntil;

    private bool IsUnread => scene.Readings is { HeatPumpKw: null, CompressorRunning: null, HeatKw: null };

    /// <returns>The claims that are false, or that the German text lacks.</returns>
    public IEnumerable<string> Untrue(Words text, Scene now)
    {
        scene = now;
        rules ??= Rules();
        if (Runs && Now <= restsUntil)
        {
            yield return $"an earlier promise of rest until {restsUntil}";
        }

        foreach (var claim in text.English.TrimEnd('.').Split([". ", ": ", ", but ", ", though "], default))
        {
            if (!known.TryGetValue(claim, out var read))
            {
                known[claim] = read = rules
                    .Select(each => (each, Regex.Match(claim, $"^{each.English}$")))
                    .FirstOrDefault(each => each.Item2.Success);
            }

            var (rule, match) = read;
            Claims[rule?.English ?? claim] = Claims.GetValueOrDefault(rule?.English ?? claim) + 1;
            var values = match?.Groups.Values.Skip(1).Select(group => group.Value).ToArray() ?? [];
            var isInGerman = values.Select(value => value.Replace('.', ',')).Append(rule?.German ?? "");
            if (rule is null || !rule.Holds(values) || !isInGerman.All(text.German.Contains))
            {
                yield return claim;
            }
        }
    }

    /// <summary>The first instant from a while ago on at which the home's clock shows this.</summary>
    public Instant InstantOf(string clock, Instant now)
    {
        var (zone, time) = (
            site.Location.TimeZone,
            LocalTime.FromTimeOnly(TimeOnly.Parse(clock, CultureInfo.InvariantCulture))
        );
        var today = zone.AtLeniently(now.InZone(zone).Date + time).ToInstant();
        return today >= now ? today : zone.AtLeniently(now.InZone(zone).Date.PlusDays(1) + time).ToInstant();
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private Rule[] Rules() => [.. OfHeatPump(), .. OfOrders(), .. OfCauses(), .. OfWishesAndSignals()];

    private Rule[] OfHeatPump() =>
        [
            new("Heating water now", "Wasser wird jetzt erhitzt", _ => Runs && Truth.HotWaterKw > 0),
            new("(?:Warming the floor|Heating|Charging the buffer) now", "wird jetzt", _ => Runs && Truth.HeatKw > 0),
            new("Cooling now", "gekühlt", _ => Truth.Cools && Truth.HeatKw < 0),
            new("Heating the water now, as you asked", "wie gewünscht", _ => Truth.HotWaterKw > 0 && IsBoosted),
            new(
                "Heating the water to 60 °C, against legionella",
                "Legionellen",
                _ => Truth.HotWaterKw > 0 && WantsHot()
            ),
            new("(?:The heat pump is|It is still) running", "läuft", _ => Runs),
            new($"The heat pump keeps running until {Time}", "läuft bis", _ => Runs && Orders),
            new("The heat pump is resting", "ruht", _ => !Runs),
            new($"The heat pump rests until about {Time}", "ruht bis etwa", _ => !Runs && !Orders),
            new($"The heat pump rests until at least {Time}", "ruht mindestens", said => RestsUntil(said[0])),
            new("the heat pump is not running", "läuft nicht", _ => !Runs),
            new("no reading shows whether the heat pump runs", "kein Messwert", _ => IsUnread),
            new("The heat pump's readings are missing, so it controls itself", "fehlen", _ => IsUnread && IsHandsOff),
            new("The heat pump controls itself until all data is back", "regelt selbst", _ => IsHandsOff),
            new(".*, so the heat pump controls itself(?: for now)?", "selbst", _ => IsHandsOff),
            new("It is so cold inside .*", "so kalt", _ => IsHandsOff && Truth.RoomC < site.Control.ProtectC + 2),
            new("The heat pump decides for itself when it runs", "entscheidet selbst", _ => IsNudged()),
            new("The floor or the tank is as warm as it may be", "so warm", _ => IsAtLimit()),
            new("Charging the battery now", "Batterie lädt", _ => Truth.Inverter.BatteryKw > 0.05),
            new("The battery is discharging", "entlädt", _ => Truth.Inverter.BatteryKw < -0.05),
            new("The battery (?:is resting|keeps .*)", "Batterie", _ => Math.Abs(Truth.Inverter.BatteryKw) < 0.15),
            new("frequent switching wears (?:it|the heat pump) out", "verschleißt", _ => true),
        ];

    private Rule[] OfOrders() =>
        [
            new("Hems is asking for hot water", "Warmwasser an", _ => Order.HotWaterKw > 0),
            new("Hems is asking for heat", "Wärme an", _ => Order is { HeatKw: > 0, Cools: false }),
            new("Hems is asking for cooling", "Kühlung an", _ => Order.Cools),
            new("Hems is asking for more heat", "mehr Wärme", _ => Order.SgReady > SgReady.Normal || Order.OffsetK > 0),
            new(
                "Hems is holding the heating back for now",
                "zurück",
                _ => Order.SgReady == SgReady.Blocked || Order.OffsetK < 0
            ),
            new("Hems is asking for hot water, as you wished", "wie gewünscht", _ => IsBoosted && Order.HotWaterKw > 0),
            new("Hems is asking for water of 60 °C, against legionella", "Legionellen", _ => WantsHot()),
            new("Hems is not asking for it", "nicht anfordert", _ => !Orders),
            new("Hems is asking the heat pump to rest", "ruhen", _ => !Orders && !IsHandsOff),
            new($"Hems asks for no start before {Time}", "keinen Start", _ => !Orders),
            new($"Hems lets the heat pump run until {Time}", "laufen", _ => Orders),
            new($"Hems leaves its signal as it is until {Time}", "Signal", _ => IsNudged()),
            new(
                "Hems has opened the (?:buffer|cold store) to the rooms",
                "geöffnet",
                _ => scene.Cycle.Command.Circuit?.Kw > 0
            ),
            new(
                "Hems holds the heat pump back, so that .* not overloaded",
                "bremst",
                _ => Truth.GridKw > site.Grid.MaxImportKw / 2
            ),
        ];

    private Rule[] OfCauses() =>
        [
            new(
                "the sun gives more power than the house uses",
                "Sonne liefert mehr",
                _ => Truth.Inverter.PvKw > Truth.HouseholdKw + Truth.HeatPumpKw + Truth.Loads.Kw && Truth.GridKw < 0.1
            ),
            new(
                "most of its power comes from the sun",
                "von der Sonne",
                _ => Truth.Inverter.PvKw - Truth.HouseholdKw - Truth.Loads.Kw > (Truth.HeatPumpKw / 2) - MeterKw
            ),
            new(
                $"power costs {Figure} ct less than at {Time}",
                "weniger als um",
                said => Costs(Now, InstantOf(said[1], Now), said[0])
            ),
            new(
                $"then power costs {Figure} ct less",
                "Dann kostet",
                said => Costs(scene.Cycle.Until!.Value, Now, said[0])
            ),
            new(
                $"the room is below {Figure} °C",
                "kälter als",
                said => Truth.RoomC < Number(said[0]) && LowC(Now) == Number(said[0])
            ),
            new(
                $"it is to be {Figure} °C by {Time}",
                "sollen es",
                said => LowC(InstantOf(said[1], Now)) == Number(said[0])
            ),
            new("it is warm enough inside", "warm genug", _ => Truth.RoomC > LowC(Now) - 0.5),
            new("it is cool enough inside", "kühl genug", _ => Truth.RoomC < HighC() + 0.5),
            new("it is too warm inside", "zu warm", _ => Truth.RoomC > HighC()),
        ];

    private Rule[] OfWishesAndSignals() =>
        [
            new($"Paused until {Time}", "Pause bis", said => InstantOf(said[0], Now) == scene.Wishes.PausedUntil),
            new(
                "your devices control themselves",
                "regeln sich selbst",
                _ => IsHandsOff && scene.Cycle.Command.Battery == BatteryCommand.Auto
            ),
            new("“Heat now” (?:has to wait|waits)", "Jetzt erhitzen", _ => IsBoosted && Truth.HotWaterKw < 0.3),
            new(
                "the water is too warm for the heat pump to start",
                "so warm",
                _ => scene.Readings.TankC > site.HotWater!.MaxC - 2.1
            ),
            new($"Quiet hours last until {Time}", "Ruhezeit", said => IsQuietUntil(InstantOf(said[0], Now))),
            new("the heat pump is not held to them just now", "nicht daran gebunden", _ => !IsHeldQuiet()),
            new(
                $"The grid operator has stopped the heat pump until {Time}",
                "gesperrt",
                said => !Runs && Ends(SignalKind.Block, said[0])
            ),
            new(
                $"The grid operator blocks the heat pump until {Time}",
                "sperrt",
                said => Ends(SignalKind.Block, said[0])
            ),
            new(
                $"The grid operator limits the power until {Time}",
                "begrenzt",
                said => Ends(SignalKind.ImportLimit, said[0])
            ),
            new(
                $"The grid operator asks us to use power until {Time}",
                "mehr Verbrauch",
                said => Ends(SignalKind.Force, said[0])
            ),
            new(
                "The grid operator's block or limit has ended, and .*",
                "vorbei",
                _ =>
                    scene
                        .Signals.Where(each => each.Kind is SignalKind.Block or SignalKind.ImportLimit)
                        .Any(each => each.End <= Now && Now - each.End < Duration.FromHours(1))
            ),
            new(
                "The grid operator's limit has stopped .* for a while",
                "Weile",
                _ => scene.Signals.Any(each => each.Covers(Now))
            ),
        ];

    private bool IsNudged() =>
        site.HeatPump.Control is Model.Heating.HeatPumpControl.SgReady or Model.Heating.HeatPumpControl.Offset;

    private bool RestsUntil(string clock)
    {
        restsUntil = InstantOf(clock, Now - Duration.FromMinutes(1));
        return !Runs && !Orders;
    }

    private bool WantsHot() => Order.TankC >= 60 || Order.SgReady == SgReady.Raised;

    private bool IsAtLimit() =>
        Truth.SlabC > site.Zones[0].SlabMaxC - 2 || scene.Readings.TankC > site.HotWater?.MaxC - 1;

    private bool IsHeldQuiet() =>
        !IsNudged()
        && Order.HeatKw + Order.HotWaterKw <= site.HeatPump.QuietHeatKw
        && Math.Abs(Truth.HeatKw) + Truth.HotWaterKw <= site.HeatPump.QuietHeatKw;

    private bool IsQuietUntil(Instant end) =>
        scene.Wishes.IsQuiet(Now, site.Location.TimeZone)
        && scene.Wishes.IsQuiet(end - Duration.FromMinutes(1), site.Location.TimeZone)
        && !scene.Wishes.IsQuiet(end, site.Location.TimeZone);

    private bool Ends(SignalKind kind, string clock) =>
        scene.Signals.Any(each => each.Kind == kind && each.Covers(Now) && each.End == InstantOf(clock, Now));

    private double LowC(Instant time) => scene.Wishes.ComfortAt(site.Zones[0], time, site.Location.TimeZone).LowC;

    private double HighC() =>
        scene.Wishes.ComfortAt(site.Zones[0], Now, site.Location.TimeZone).HighC + site.Zones[0].Comfort.SummerExtraK;

    private bool Costs(Instant cheap, Instant dear, string cents)
    {
        double Price(Instant time) => conditions.Prices.Import[conditions.IndexOf(time)];
        return Math.Abs((100 * (Price(dear) - Price(cheap))) - Number(cents)) <= 0.51;
    }

    private sealed record Rule(string English, string German, Func<string[], bool> Holds);
}
