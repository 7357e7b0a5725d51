using Hems.Model;
using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Runtime.Residents;

/// <summary>One sentence on what the controller is doing, and why.</summary>
internal sealed class Explanation(Site site, Objective objective, Instant now)
{
    /// <summary>A smaller difference in price is not why a plan does anything.</summary>
    private const double NotablePrice = 0.02;
    private const double NotableK = 0.5;

    private static readonly Duration Ahead = Duration.FromHours(18);

    public static Step? NextRun(Plan? plan, Instant now) =>
        plan?.Steps.FirstOrDefault(step => step.End > now && Runs(step));

    public Words Of(ControlCycle cycle, Plan? plan)
    {
        var until = At(cycle.Until ?? now);
        return cycle.Reason switch
        {
            _ when cycle.Mode == ControlMode.Observe => new(
                "Only watching: your devices control themselves.",
                "Nur Beobachtung: Ihre Geräte regeln sich selbst."
            ),
            Reason.Paused => new(
                $"Paused until {until.English}: your devices control themselves.",
                $"Pause bis {until.German}: Ihre Geräte regeln sich selbst."
            ),
            Reason.OperatorBlock => new(
                $"The grid operator has stopped the heat pump until {until.English}.",
                $"Der Netzbetreiber hat die Wärmepumpe bis {until.German} gesperrt."
            ),
            Reason.OperatorLimit => new(
                $"The grid operator limits the power until {until.English}.",
                $"Der Netzbetreiber begrenzt die Leistung bis {until.German}."
            ),
            Reason.OperatorForce => new(
                $"The grid operator asks us to use power until {until.English}.",
                $"Der Netzbetreiber bittet bis {until.German} um mehr Verbrauch."
            ),
            Reason.GentleReturn => new(
                "Starting up gently after the grid operator's limit.",
                "Nach der Begrenzung durch den Netzbetreiber geht es sanft weiter."
            ),
            Reason.PeakLimit => new(
                "Heating more slowly, to stay under this month's peak.",
                "Es wird langsamer geheizt, um unter der Monatsspitze zu bleiben."
            ),
            Reason.FrostProtection => new(
                "It is so cold inside that the heat pump controls itself, with no limit or block.",
                "Drinnen ist es so kalt, dass die Wärmepumpe selbst regelt, ohne Begrenzung oder Sperre."
            ),
            Reason.ColdRoom => new(
                "The home did not get the heat that was planned, so the heat pump controls itself for now.",
                "Das Haus bekam nicht die geplante Wärme, daher regelt die Wärmepumpe vorerst selbst."
            ),
            Reason.HardFrost => new(
                "In this frost the home needs all the heat there is, so the heat pump controls itself.",
                "Bei diesem Frost braucht das Haus die volle Leistung, daher regelt die Wärmepumpe selbst."
            ),
            Reason.RoomDoubted => new(
                "The room's reading seems to be wrong, so the heat pump controls itself.",
                "Der Messwert des Raums scheint nicht zu stimmen, daher regelt die Wärmepumpe selbst."
            ),
            Reason.LimitBreak => new(
                "The grid operator's limit has stopped the heat pump for long enough, so it may run for a while.",
                "Die Begrenzung des Netzbetreibers hat die Wärmepumpe lange genug angehalten, nun darf sie eine Weile laufen."
            ),
            Reason.ConnectionLimit => new(
                "The heat pump holds back: the home takes nearly all that its connection can carry.",
                "Die Wärmepumpe hält sich zurück: Das Haus lastet seinen Anschluss fast ganz aus."
            ),
            Reason.Disinfection => new(
                "Heating the water to 60 °C, against legionella.",
                "Das Wasser wird gegen Legionellen auf 60 °C erhitzt."
            ),
            Reason.Boost => new(
                "Heating the water now, as you asked.",
                "Das Wasser wird jetzt erhitzt, wie gewünscht."
            ),
            Reason.TemperatureLimit when cycle.Command.HeatPump.Cools => new(
                "The floor or a store has reached its limit.",
                "Boden oder Speicher haben ihre Grenze erreicht."
            ),
            Reason.TemperatureLimit => new(
                "The floor or the tank is as warm as it may be.",
                "Boden oder Speicher sind so warm, wie sie sein dürfen."
            ),
            Reason.DewPoint => new(
                "Cooling is held back: the air is so humid that a colder floor would get wet.",
                "Die Kühlung wird gebremst: Die Luft ist so feucht, dass ein kälterer Boden nass würde."
            ),
            Reason.BatteryReserve => new(
                "The heat pump must wait: the battery's charge is kept for the household.",
                "Die Wärmepumpe muss warten: Die Ladung der Batterie bleibt dem Haushalt vorbehalten."
            ),
            Reason.CompressorTiming or Reason.SgReadyTiming => new(
                $"The heat pump stays as it is until {until.English}: frequent switching wears it out.",
                $"Die Wärmepumpe bleibt bis {until.German}, wie sie ist: Häufiges Schalten verschleißt sie."
            ),
            _ when !site.HasHeating => OfBatteries(cycle, plan),
            _ when cycle.Mode == ControlMode.Mpc
                    && cycle.Reason != Reason.HeatPumpSilent
                    && plan?.IndexAt(now) is { } index => OfPlan(cycle.Command, [.. plan.Steps.Skip(index)]),
            _ => new(
                "The heat pump controls itself until all data is back.",
                "Die Wärmepumpe regelt selbst, bis alle Daten wieder da sind."
            ),
        };
    }

    private static Words Join(Words action, Words cause) =>
        new($"{action.English}: {cause.English}.", $"{action.German}: {cause.German}.");

    private static bool Runs(Step step) => Math.Abs(step.HeatKw) + step.HotWaterKw > 0;

    private static bool IsOutOfBand(ZoneStep zone) =>
        zone.RoomC < zone.LowC - NotableK || zone.RoomC > zone.HighC + NotableK;

    private static bool IsSunny(Step step) =>
        step.PvKw - step.HouseholdKw - step.LoadsKw > Math.Max(0.2, step.HeatPumpKw / 2);

    /// <summary>For a home without a heat pump.</summary>
    private Words OfBatteries(ControlCycle cycle, Plan? plan)
    {
        if (cycle.Mode != ControlMode.Mpc || plan?.IndexAt(now) is not { } index)
        {
            return new(
                "Your devices control themselves until all data is back.",
                "Ihre Geräte regeln sich selbst, bis alle Daten wieder da sind."
            );
        }

        var modes = site.Batteries.Select(battery => cycle.Command.Of(battery).Mode).ToList();
        bool Any(BatteryMode mode) => modes.Contains(mode);
        return modes switch
        {
            [] when site.Loads.Count > 0 => new(
                "Hems steers the cars and appliances. Their cards say what each is doing.",
                "Hems steuert Autos und Geräte. Was sie gerade tun, steht auf ihren Karten."
            ),
            [] => new("There is nothing to shift in this home.", "In diesem Haus gibt es nichts zu verschieben."),
            _ when Any(BatteryMode.Charge) => Join(
                new("Charging the battery now", "Die Batterie lädt jetzt"),
                Occasion([.. plan.Steps.Skip(index)])
                    ?? new("its charge is worth more later", "Ihre Ladung ist später mehr wert")
            ),
            _ when Any(BatteryMode.Discharge) => new(
                "The battery discharges now, while its power is worth the most.",
                "Die Batterie entlädt jetzt, solange ihr Strom am meisten wert ist."
            ),
            _ when Any(BatteryMode.Auto) => new(
                "The battery stores spare solar power and supplies the home, as far as it can.",
                "Die Batterie speichert übrigen Sonnenstrom und versorgt das Haus, soweit sie kann."
            ),
            _ when Any(BatteryMode.LimitCharge) => new(
                "The battery keeps room for later, so spare solar power goes to the grid.",
                "Die Batterie hält Platz für später frei, übriger Sonnenstrom geht ins Netz."
            ),
            _ => new("The battery keeps its charge for later.", "Die Batterie hebt ihre Ladung für später auf."),
        };
    }

    private Words OfPlan(Command command, List<Step> steps)
    {
        var next = steps.Skip(1).FirstOrDefault(Runs);
        var source = site.Sources.LastOrDefault(each => command.AssetsKw[each.Key] > 0);
        var charges = site.Batteries.Any(battery => command.Of(battery).Mode == BatteryMode.Charge);
        return command switch
        {
            { HeatPump.HotWaterKw: > 0 } => Join(
                new("Heating water now", "Das Wasser wird jetzt erhitzt"),
                Occasion(steps) ?? new("it is needed soon", "Es wird bald gebraucht")
            ),
            { HeatPump: { Cools: true, HeatKw: > 0 } } when site.ColdStore is not null => Join(
                new("Charging the cold store now", "Der Kältespeicher wird jetzt geladen"),
                Occasion(steps) ?? new("its cold is needed soon", "Seine Kälte wird bald gebraucht")
            ),
            { HeatPump.Cools: true, Circuit.Kw: > 0 } when site.ColdStore is not null => new(
                "Cooling from the cold store, while the heat pump rests.",
                "Gekühlt wird aus dem Kältespeicher, die Wärmepumpe ruht."
            ),
            { HeatPump.Cools: true } and ({ HeatPump.HeatKw: > 0 } or { Circuit.Kw: > 0 }) => Join(
                new("Cooling now", "Es wird jetzt gekühlt"),
                steps[0].Zones.Any(zone => zone.RoomC > zone.HighC)
                    ? new("it is too warm inside", "Drinnen ist es zu warm")
                    : Occasion(steps) ?? new("it would get too warm otherwise", "Sonst würde es zu warm")
            ),
            { HeatPump.HeatKw: > 0 } => Join(
                site.Buffer is not null ? new("Charging the buffer now", "Der Pufferspeicher wird jetzt geladen")
                    : site.Zones.Any(zone => zone.Radiators is not null) ? new("Heating now", "Es wird jetzt geheizt")
                    : new("Warming the floor now", "Der Boden wird jetzt erwärmt"),
                Need(steps)
                    ?? Occasion(steps)
                    ?? new(
                        "slow and steady heating takes the least power",
                        "Gleichmäßiges Heizen braucht am wenigsten Strom"
                    )
            ),
            _ when source is { HeatsTank: true } => Join(
                source.Activity,
                Occasion(steps) ?? new("hot water is needed soon", "Warmwasser wird bald gebraucht")
            ),
            _ when source is { Activity: var activity } => new($"{activity.English}.", $"{activity.German}."),
            { Circuit.Kw: > 0 } => new(
                "Heating from the buffer, while the heat pump rests.",
                "Geheizt wird aus dem Pufferspeicher, die Wärmepumpe ruht."
            ),
            _ when charges && Occasion(steps) is { } occasion => Join(
                new("Charging the battery now", "Die Batterie lädt jetzt"),
                occasion
            ),
            { HeatPump.HeatKw: null } => new(
                "The heat pump controls itself: Hems has no way to steer it.",
                "Die Wärmepumpe regelt selbst: Hems kann sie nicht steuern."
            ),
            _ when site.Grid.IsIsland && steps[0].Zones.Any(IsOutOfBand) => new(
                "The heat pump waits for more sun: the household comes first.",
                "Die Wärmepumpe wartet auf mehr Sonne: Der Haushalt geht vor."
            ),
            { HeatPump.Cools: true } when next is null => new(
                "No cooling is planned for now.",
                "Vorerst ist keine Kühlung geplant."
            ),
            _ when next is null => new(
                "The heat pump is resting: no heat is needed for now.",
                "Die Wärmepumpe ruht: Vorerst wird keine Wärme gebraucht."
            ),
            _ => Join(
                new(
                    $"The heat pump rests until {At(next.Time).English}",
                    $"Die Wärmepumpe ruht bis {At(next.Time).German}"
                ),
                Wait(steps[0], next, command.HeatPump.Cools)
            ),
        };
    }

    private Words? Need(List<Step> steps)
    {
        if (site.Zones.Count > 1)
        {
            var cold = steps[0].Zones.Count(each => each.RoomC < each.LowC - (NotableK / 2));
            return cold == 0
                ? null
                : new(
                    $"it is too cool in {cold} of {site.Zones.Count} zones",
                    $"In {cold} von {site.Zones.Count} Bereichen ist es zu kühl"
                );
        }

        var zone = steps[0].Zones[0];
        if (zone.RoomC < zone.LowC - (NotableK / 2))
        {
            var low = Words.Figure($"{zone.LowC:0.#} °C");
            return new($"the room is below {low.English}", $"Der Raum ist kälter als {low.German}");
        }

        if (steps.Find(step => step.End < now + Ahead && step.Zones[0].LowC > zone.RoomC + NotableK) is not { } rise)
        {
            return null;
        }

        var (aim, at) = (Words.Figure($"{rise.Zones[0].LowC:0.#} °C"), At(rise.End));
        return new($"it is to be {aim.English} by {at.English}", $"Bis {at.German} sollen es {aim.German} sein");
    }

    private Words? Occasion(List<Step> steps)
    {
        var dearest = steps.Where(step => step.Time < now + Ahead).MaxBy(step => step.ImportPrice)!;
        var (less, then) = (Cheaper(steps[0], dearest), PartOfDay(dearest.Time));
        return IsSunny(steps[0])
                ? new(
                    "the sun gives more power than the house uses",
                    "Die Sonne liefert mehr Strom, als das Haus braucht"
                )
            : steps[0].Surplus && objective == Objective.Wind
                ? new("the grid has wind power to spare", "Im Netz ist Windstrom übrig")
            : less is { } by
                ? new(
                    $"power costs {by.English} less than {then.English}",
                    $"Strom kostet {by.German} weniger als {then.German}"
                )
            : null;
    }

    private Words Wait(Step present, Step next, bool cools) =>
        IsSunny(next) && !IsSunny(present)
            ? new("then it can run on solar power", "Dann kann sie mit Sonnenstrom laufen")
        : Cheaper(next, present) is { } by
            ? new($"then power costs {by.English} less", $"Dann kostet Strom {by.German} weniger")
        : cools ? new("it stays cool enough until then", "Bis dahin bleibt es kühl genug")
        : new("enough heat is stored until then", "Bis dahin ist genug Wärme gespeichert");

    private Words? Cheaper(Step cheap, Step dear)
    {
        var by = dear.ImportPrice - cheap.ImportPrice;
        return by < site.Money.FromEuros(NotablePrice)
            || site.Grid.IsIsland
            || objective is Objective.SelfSufficiency or Objective.Co2
            ? null
            : Words.Figure(site.Money.RoughPrice(by));
    }

    private Words At(Instant time)
    {
        var local = time.InZone(site.Location.TimeZone);
        return time - now < Ahead
            ? new($"{local:HH:mm}", $"{local:HH:mm} Uhr")
            : new($"{local:d MMM, HH:mm}", $"{local:d.M., HH:mm} Uhr");
    }

    private Words PartOfDay(Instant time)
    {
        var local = time.InZone(site.Location.TimeZone);
        return (local.Date == now.InZone(local.Zone).Date, local.Hour) switch
        {
            (_, < 5) => new("tonight", "heute Nacht"),
            (true, < 12) => new("this morning", "heute Morgen"),
            (true, < 17) => new("this afternoon", "heute Nachmittag"),
            (true, _) => new("this evening", "heute Abend"),
            (false, < 12) => new("tomorrow morning", "morgen früh"),
            _ => new("tomorrow afternoon", "morgen Nachmittag"),
        };
    }
}
