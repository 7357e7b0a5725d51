using Hems.Model;
using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Model.Sites;

namespace Hems.Runtime.Residents;

/// <summary>The sentence while a plan is followed.</summary>
/// <param name="steps">From the present one on.</param>
internal sealed class PlanWords(Moment moment, List<Step> steps)
{
    /// <summary>The page shows less as 0.0 kW.</summary>
    private const double NoPowerKw = 0.05;

    /// <summary>A battery at rest takes less.</summary>
    private const double LeastBatteryKw = 0.1;

    private readonly Site site = moment.Site;
    private readonly Command command = moment.Cycle.Command;
    private readonly Causes causes = new(moment, steps);

    public Words Sentence =>
        moment switch
        {
            { Site.HasHeating: false } => OfBatteries(),
            { Asked.HeatKw: null } => new Words(
                "The heat pump controls itself: Hems has no way to steer it.",
                "Die Wärmepumpe regelt selbst: Hems kann sie nicht steuern."
            ).Then(moment.Doing?.Ended()),
            _ => (site.HeatPump.Control.OrdersHeat() ? OfOrderedUnit() : OfNudgedUnit()).Then(Beside()),
        };

    private Words OfOrderedUnit()
    {
        var asked = moment.Asked;
        var isMet = moment.Activity switch
        {
            PumpActivity.HotWater => asked.HotWaterKw > 0,
            PumpActivity.Heating or PumpActivity.Cooling => asked.HeatKw > 0,
            _ => moment.Runs && moment.AsksForRun,
        };
        if (isMet)
        {
            var isForRooms = moment.Activity is PumpActivity.Heating or PumpActivity.Cooling || asked.HotWaterKw == 0;
            return moment.Doing!.Value.Because((isForRooms ? causes.OfRooms() : null) ?? causes.OfPower(forPump: true));
        }

        if (moment.AsksForRun)
        {
            return ReasonWords.Unmet(
                moment,
                asked.HotWaterKw > 0 ? new("Hems is asking for hot water", "Hems fordert Warmwasser an")
                    : asked.Cools ? new("Hems is asking for cooling", "Hems fordert Kühlung an")
                    : new("Hems is asking for heat", "Hems fordert Wärme an")
            );
        }

        return moment switch
        {
            { Doing: null } => new("Hems is asking the heat pump to rest.", "Hems lässt die Wärmepumpe ruhen."),
            { Runs: true, Doing: { } doing } => new(
                $"{doing.English}, though Hems is not asking for it.",
                $"{doing.German}, obwohl Hems es nicht anfordert."
            ),
            _ => Rest(),
        };
    }

    /// <summary>Such a unit starts and stops by itself, so a plan's runs are only expected, and get no time.</summary>
    private Words OfNudgedUnit()
    {
        var asked = moment.Asked;
        if (asked.SgReady >= SgReady.Raised || asked.OffsetK > 0)
        {
            return moment.Runs
                ? moment.Doing!.Value.Because(causes.OfRooms() ?? causes.OfPower(forPump: true))
                : ReasonWords.Unmet(moment, new("Hems is asking for more heat", "Hems fordert mehr Wärme an"));
        }

        Words steering =
            asked.SgReady == SgReady.Blocked || asked.OffsetK < 0
                ? new("Hems is holding the heating back for now.", "Hems hält die Heizung vorerst zurück.")
                : new(
                    "The heat pump decides for itself when it runs.",
                    "Die Wärmepumpe entscheidet selbst, wann sie läuft."
                );
        return moment.Doing?.Ended().Then(steering) ?? steering;
    }

    private Words Rest()
    {
        if (moment.NextStart is { } start)
        {
            var at = moment.At(start);
            return new Words(
                $"The heat pump rests until about {at.English}",
                $"Die Wärmepumpe ruht bis etwa {at.German}"
            ).Because(causes.OfWaiting(start) ?? causes.OfRest());
        }

        return moment.Doing!.Value.Because(causes.OfRest());
    }

    /// <summary>What else heats, cools or charges.</summary>
    private Words? Beside()
    {
        var readings = moment.Readings;
        if (site.Sources.LastOrDefault(each => command.AssetsKw[each.Key] > 0) is { } source)
        {
            return readings.KwOf(source) > NoPowerKw
                ? source.Activity.Ended()
                : new($"Hems is asking for the {source.Noun}.", $"Hems fordert an: {source.Label.German}.");
        }

        if (command.Circuit?.Kw > 0 && !moment.Runs)
        {
            return (moment.Asked.Cools, site.ColdStore) switch
            {
                (false, _) => new(
                    "Hems has opened the buffer to the rooms.",
                    "Hems hat den Pufferspeicher zu den Räumen geöffnet."
                ),
                (_, not null) => new(
                    "Hems has opened the cold store to the rooms.",
                    "Hems hat den Kältespeicher zu den Räumen geöffnet."
                ),
                _ when readings.CoolerKw > 0.01 => new Words("Cooling now", "Es wird jetzt gekühlt").Because(
                    causes.OfRooms()
                ),
                _ => new Words("Hems is asking for cooling.", "Hems fordert Kühlung an."),
            };
        }

        return !moment.Runs && Has(BatteryMode.Charge) && readings.BatteryKw > LeastBatteryKw ? Charging() : null;
    }

    private bool Has(BatteryMode mode) => site.Batteries.Any(battery => command.Of(battery).Mode == mode);

    private Words Charging() =>
        new Words("Charging the battery now", "Die Batterie lädt jetzt").Because(causes.OfPower(forPump: false));

    /// <summary>For a home without a heat pump.</summary>
    private Words OfBatteries()
    {
        var kw = moment.Readings.BatteryKw;
        return kw switch
        {
            _ when site is { Batteries.Count: 0, Loads.Count: > 0 } => new(
                "Hems steers the cars and appliances. Their cards say what each is doing.",
                "Hems steuert Autos und Geräte. Was sie gerade tun, steht auf ihren Karten."
            ),
            _ when site.Batteries.Count == 0 => new(
                "There is nothing to shift in this home.",
                "In diesem Haus gibt es nichts zu verschieben."
            ),
            null => new("No reading shows what the battery does.", "Kein Messwert zeigt, was die Batterie tut."),
            > LeastBatteryKw when Has(BatteryMode.Charge) => Charging(),
            > LeastBatteryKw => new Words("Charging the battery now", "Die Batterie lädt jetzt").Because(
                causes.OfSun()
            ),
            < -LeastBatteryKw => new("The battery is discharging.", "Die Batterie entlädt gerade."),
            _ when Has(BatteryMode.Charge) => new(
                "Hems is asking the battery to charge, but it does not.",
                "Hems fordert die Batterie zum Laden auf, aber sie lädt nicht."
            ),
            _ when Has(BatteryMode.Hold) => new(
                "The battery keeps its charge for later.",
                "Die Batterie hebt ihre Ladung für später auf."
            ),
            _ when Has(BatteryMode.LimitCharge) && moment.Readings.GridKw < -LeastBatteryKw => new(
                "The battery keeps room for later, so spare solar power goes to the grid.",
                "Die Batterie hält Platz für später frei, übriger Sonnenstrom geht ins Netz."
            ),
            _ => new("The battery is resting.", "Die Batterie ruht."),
        };
    }
}
