using Hems.Configuration;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Model.Solar;
using Hems.Mpc.Learning;
using Hems.Runtime.State;
using Hems.Storage.Records;
using NodaTime;
using static Hems.Runtime.Diagnosis.Sentence;

namespace Hems.Runtime.Diagnosis;

/// <summary>What must hold before Hems steers. A check without the measurements for it is not passed.</summary>
internal sealed class ReadinessChecks(SiteFile file, IReadOnlyList<QuarterRecord> records, Instant now)
{
    /// <summary>The first day only lets the filter settle, and the second is the first that can be predicted.</summary>
    private const double LeastDays = 3;
    private const double LeastShare = 0.95;

    /// <summary>Half of the usual band. Plans are made anew each step, so a day ahead need not be better.</summary>
    private const double MostErrorK = 1;
    private const double LeadHours = 24;

    /// <summary>Beyond what meters that are read at different moments disagree by over a quarter hour.</summary>
    private const double ImpossibleKw = 0.3;

    /// <summary>A quarter hour is stored once it is over, with the store's next write.</summary>
    private static readonly Duration Unwritten = Duration.FromMinutes(30);

    private readonly Site site = file.Site;

    /// <summary>Sensors and plans are judged by the last day, so that a mended fault soon stops counting.</summary>
    private readonly List<QuarterRecord> lastDay = records.Within(
        (records is [.., var last] && now - last.End <= Unwritten ? last.End : now) - Duration.FromDays(1),
        now
    );

    private bool IsWatched => lastDay.Hours() >= LeastShare * 24;

    private Words Gaps =>
        Say(
            $"Of the last 24 hours, {lastDay.Hours():0.#} are on record.",
            $"Von den letzten 24 Stunden sind {lastDay.Hours():0.#} aufgezeichnet."
        );

    public List<ReadinessCheck> All(LearntModel model, IReadOnlyList<HouseSample> house, IReadOnlyList<Alarm> alarms) =>
        [
            Length(),
            Complete(alarms),
            Plausible(alarms),
            .. site.HasHeating ? [Prediction(model, house)] : Array.Empty<ReadinessCheck>(),
            Plans(),
            Devices(),
        ];

    private ReadinessCheck Length()
    {
        var days = Math.Floor(records.Hours() / 24 * 10) / 10;
        return new(
            "duration",
            days >= LeastDays,
            Say(
                $"Days recorded: {days:0.#}. At least {LeastDays} are needed.",
                $"Aufgezeichnete Tage: {days:0.#}. Nötig sind mindestens {LeastDays}."
            )
        );
    }

    private IEnumerable<string> Needed()
    {
        (bool Needed, string Name)[] readings =
        [
            (site.HasHeating && file.Live.Supplies("outdoor_c"), "outdoor_c"),
            (site.HasHeating, "heat_pump_kw"),
            (site.HotWater is not null, "tank_c"),
            (site.Buffer is not null, "buffer_c"),
            (site.ColdStore is not null, "cold_store_c"),
            (site.Pv.Count > 0, "pv_kw"),
            (site.Batteries.Count > 0, "soc"),
            (site.Batteries.Count > 0, "battery_kw"),
            (!site.Grid.IsIsland && (site.Pv.Count > 0 || site.Batteries.Count > 0), "grid_kw"),
        ];
        return site
            .Zones.Select(zone => Recorded.RoomC(zone.Name))
            .Concat(readings.Where(each => each.Needed).Select(each => each.Name));
    }

    private double SunDeg(QuarterRecord record) => SunPosition.At(record.Time, site.Location).ElevationDeg;

    private ReadinessCheck Complete(IReadOnlyList<Alarm> alarms)
    {
        // An inverter may sleep while the sun is low, and a heat meter can stand in for the heat pump's electricity.
        bool Came(QuarterRecord record, string name) =>
            record.Means.ContainsKey(name)
            || (name == "pv_kw" && SunDeg(record) <= Runtime.Devices.ExpectedReadings.AwakeAboveDeg)
            || (name == "heat_pump_kw" && record.Means.ContainsKey(Recorded.HeatKw));
        var leastHours = LeastShare * (IsWatched ? 24 : lastDay.Hours());
        var lacking = string.Join(", ", Needed().Where(name => lastDay.Hours(each => Came(each, name)) < leastHours));
        List<Words> faults = IsWatched ? [] : [Gaps];
        if (lacking.Length > 0)
        {
            faults.Add(
                Say($"These readings are missing or have gaps: {lacking}.", $"Es fehlen ganz oder oft: {lacking}.")
            );
        }

        if (Parts(alarms, AlarmKind.Sensor, AlarmKind.Device) is { Length: > 0 } failing)
        {
            faults.Add(Say($"These are failing now: {failing}.", $"Zurzeit gestört: {failing}."));
        }

        var sound = new Words("All readings that are needed come in.", "Alle nötigen Messwerte kommen an.");
        return new("sensors-complete", faults.Count == 0, faults.DefaultIfEmpty(sound).Aggregate(Sentence.And));
    }

    private static string Parts(IReadOnlyList<Alarm> alarms, params AlarmKind[] kinds) =>
        string.Join(", ", alarms.Where(alarm => kinds.Contains(alarm.Kind)).Select(alarm => alarm.Part).Distinct());

    private ReadinessCheck Plausible(IReadOnlyList<Alarm> alarms)
    {
        const string Name = "sensors-plausible";
        if (Doubts(alarms).ToList() is [_, ..] doubts)
        {
            return new(Name, false, doubts.Aggregate(Sentence.And));
        }

        var message = IsWatched
            ? new Words("The last day's readings fit together.", "Die Messwerte des letzten Tages passen zusammen.")
            : new Words("Judging the readings takes the whole last day.", "Zum Beurteilen fehlt der ganze letzte Tag.");
        return new(Name, IsWatched, message);
    }

    private IEnumerable<Words> Doubts(IReadOnlyList<Alarm> alarms)
    {
        if (Parts(alarms, AlarmKind.Sensor, AlarmKind.DoubtedRoom, AlarmKind.Device) is { Length: > 0 } named)
        {
            yield return Say($"An alarm stands for {named}.", $"Für {named} steht eine Meldung an.");
        }

        foreach (var name in site.Zones.Select(zone => Recorded.RoomC(zone.Name)).Append("outdoor_c").Append("tank_c"))
        {
            var known = lastDay.FindAll(record => record.Means.ContainsKey(name));
            if (known.Hours() >= LeastShare * 24 && known.DistinctBy(record => record.Means[name]).Count() == 1)
            {
                yield return Say($"{name} has not changed for a day.", $"{name} ist seit einem Tag unverändert.");
            }
        }

        if (string.Join(", ", DeadMeters()) is { Length: > 0 } dead)
        {
            yield return Say(
                $"These showed 0 nearly all day, which cannot be: {dead}. Check the meters.",
                $"Fast den ganzen Tag auf 0, was nicht sein kann: {dead}. Zähler prüfen."
            );
        }

        if (lastDay.Hours(record => HouseholdKw(record) < -ImpossibleKw) >= 1)
        {
            yield return new(
                "The meters leave a negative household load. Check their signs and units.",
                "Die Zähler ergeben einen negativen Haushaltsverbrauch. Vorzeichen und Einheiten prüfen."
            );
        }

        if (lastDay.Hours(record => record.Mean("pv_kw") > ImpossibleKw && SunDeg(record) < -6) >= 1)
        {
            yield return new("pv_kw shows power at night.", "pv_kw zeigt nachts Leistung.");
        }
    }

    /// <summary>A heat pump may rest for a day, but not while heat is measured that has no other source.</summary>
    private IEnumerable<string> DeadMeters()
    {
        var freeHours = lastDay.Hours(record =>
            record.Mean("heat_kw") > ImpossibleKw && record.Mean("heat_pump_kw") == 0
        );
        (bool MustShow, string Name)[] meters =
        [
            (!site.Grid.IsIsland, "grid_kw"),
            (site.Sources.Count == 0 && freeHours >= 1, "heat_pump_kw"),
            (true, "household_kw"),
        ];
        return meters
            .Where(meter => meter.MustShow && lastDay.Hours(record => record.Mean(meter.Name) == 0) >= LeastShare * 24)
            .Select(meter => meter.Name);
    }

    private double? HouseholdKw(QuarterRecord record) =>
        record.Mean("grid_kw")
        + (site.Pv.Count == 0 ? 0 : record.Mean("pv_kw"))
        - (site.Batteries.Count == 0 ? 0 : record.Mean("battery_kw"))
        - (site.Tariff.HeatPump is null ? record.Mean(Recorded.HeatingKw) ?? 0 : 0);

    private ReadinessCheck Prediction(LearntModel model, IReadOnlyList<HouseSample> house)
    {
        const string Name = "prediction";

        // A learnt model has seen these days, so it is judged by those that were held back from its fit.
        var errorK = model.ZoneSince is null ? WorstErrorK(house) : model.DayAheadError?.NowK;
        if (errorK is null)
        {
            var unknown = new Words(
                "How well the house is predicted is not known yet.",
                "Wie gut das Haus vorhergesagt wird, ist noch offen."
            );
            return new(Name, false, unknown.And(MissingForPrediction(house)));
        }

        var message = Say(
            $"A day ahead, the room is predicted to within {errorK:0.00} K. Up to {MostErrorK} K will do.",
            $"Einen Tag voraus wird der Raum auf {errorK:0.00} K genau vorhergesagt. Bis {MostErrorK} K genügt."
        );
        var advice = new Words(
            "Check the building's figures, or give learning more days.",
            "Gebäudewerte prüfen oder dem Lernen mehr Tage geben."
        );
        return new(Name, errorK <= MostErrorK, errorK <= MostErrorK ? message : message.And(advice));
    }

    private Words MissingForPrediction(IReadOnlyList<HouseSample> house)
    {
        if (records.Count > 0 && records.Mean(Recorded.HeatKw) is null)
        {
            return new("That needs a reading of heat_kw or heat_pump_kw.", "Dazu fehlt heat_kw oder heat_pump_kw.");
        }

        var hours = Recent(house).Sum(sample => sample.Length.TotalHours);
        var needed = Say(
            $"That takes three days of room temperature and measured heat, and {hours:0} h are kept.",
            $"Das braucht drei Tage mit Raumtemperatur und gemessener Wärme, und {hours:0} h liegen vor."
        );
        var withoutLearning = new Words(
            "With learning off, only the time in which the service ran in observe mode counts.",
            "Ohne Lernen zählt nur die Zeit, in der der Dienst beobachtet hat."
        );
        return site.Control.Learning ? needed : needed.And(withoutLearning);
    }

    private List<HouseSample> Recent(IReadOnlyList<HouseSample> house) =>
        [.. house.Where(sample => records.Count > 0 && sample.Start >= records[0].Time)];

    /// <summary>Of the site file's figures, with the heat and weather that came. It needs a day's worth of predictions.</summary>
    private double? WorstErrorK(IReadOnlyList<HouseSample> house)
    {
        var samples = Recent(house);
        double? ErrorK(int zone)
        {
            var log = ZoneLogs.Of(samples, site, zone);
            var hindcast = new Hindcast(log, 0, log.Steps.Length, [LeadHours]);
            var errors = hindcast.Room(hindcast.Errors(site.Zones[zone]), 0).Where(double.IsFinite).ToList();
            return errors.Count * log.Hours >= LeadHours ? Hindcast.Rms(errors) : null;
        }

        var errorsK = samples.Count == 0 ? [null] : site.Zones.Select((_, zone) => ErrorK(zone)).ToList();
        return errorsK.Contains(null) ? null : errorsK.Max();
    }

    private ReadinessCheck Plans()
    {
        var share = lastDay.Total(Recorded.Planned) / 24;
        var message = Say(
            $"There was a plan for {share * 100:0} % of the last 24 hours.",
            $"Für {share * 100:0} % der letzten 24 Stunden gab es einen Plan."
        );
        return new("plans", share >= LeastShare, message);
    }

    private ReadinessCheck Devices()
    {
        var steering = file with { Site = site with { Control = site.Control with { ObserveOnly = false } } };
        var steers = new Abilities(steering).Steers;
        var message = steers
            ? new Words(
                "A device is set up to take commands. Only the wiring exercise shows that it obeys.",
                "Ein Gerät ist für Befehle eingerichtet. Ob es folgt, zeigt erst die Verdrahtungsprobe."
            )
            : new Words("No device or output takes commands.", "Kein Gerät und kein Ausgang nimmt Befehle an.");
        return new("devices", steers, message);
    }
}
