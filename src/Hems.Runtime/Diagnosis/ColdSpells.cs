using Hems.Model.Buildings;
using Hems.Model.Sites;
using Hems.Runtime.State;
using Hems.Storage.Records;
using NodaTime;
using static Hems.Runtime.Diagnosis.Sentence;

namespace Hems.Runtime.Diagnosis;

/// <summary>Finds the times at which a zone was cold, or may have been.</summary>
/// <param name="records">With some days before those in question, which tell what is usual.</param>
internal sealed class ColdSpells(Site site, Zone zone, IReadOnlyList<QuarterRecord> records)
{
    /// <summary>About the least that people notice.</summary>
    public const double ColdK = 0.5;

    private const double LeastHours = 1;

    /// <summary>A sensor is doubted or missing for a shorter time without the room being able to cool much.</summary>
    private const double BlindHours = 2;

    /// <summary>A day whose warmest wish is this far below the usual one is judged by the usual one.</summary>
    private const double LowWishK = 1;

    /// <summary>Spells with no more than this between them are one.</summary>
    private static readonly Duration Break = Duration.FromHours(2);

    private readonly string room = Recorded.RoomC(zone.Name);
    private readonly string low = Recorded.LowC(zone.Name);

    public IEnumerable<Incident> Find()
    {
        var expected = ExpectedLowsC();
        double BelowK(QuarterRecord record) => expected[record.Time] - record.Mean(room) ?? 0;
        var cold = Spells(record => BelowK(record) > ColdK, LeastHours);
        var blind = Spells(IsBlind, BlindHours);
        foreach (var spell in cold)
        {
            var coldest = spell.MaxBy(BelowK)!;
            var (hours, roomC, belowK) = (spell.Hours(), coldest.Mean(room), BelowK(coldest));
            var summary = Say(
                $"{zone.Name} was too cold for {hours:0.#} h: at worst {roomC:0.0} °C, {belowK:0.0} K too low.",
                $"{zone.Name} war {hours:0.#} h zu kalt: im Tiefpunkt {roomC:0.0} °C, {belowK:0.0} K zu wenig."
            );
            var onset = blind.Find(unseen => Hid(unseen, spell))?[0].Time ?? spell[0].Time;
            var (cause, evidence, further) = new ColdCauses(site, zone, records, spell, coldest, onset).Likeliest();
            yield return new(Complaint.Cold, zone.Name, spell[0].Time, spell[^1].End, cause, summary, evidence)
            {
                Further = further,
            };
        }

        // A sensor that shows the cold from its start has hidden nothing.
        foreach (var spell in blind)
        {
            bool Shows(List<QuarterRecord> seen) =>
                seen[0].Time < spell[^1].End && spell[0].Time < seen[^1].End && !Hid(spell, seen);
            if (!IsSeen(spell) || !cold.Exists(Shows))
            {
                yield return Unseen(spell);
            }
        }
    }

    /// <summary>Whether the sensor was blind for hours, up to the start of a cold spell.</summary>
    private static bool Hid(List<QuarterRecord> blind, List<QuarterRecord> cold) =>
        blind[^1].End >= cold[0].Time && blind.Hours(record => record.Time < cold[0].Time) >= BlindHours;

    private bool IsSeen(List<QuarterRecord> spell) => spell.TrueForAll(record => record.Mean(room) is not null);

    private bool IsBlind(QuarterRecord record) =>
        record.Mean(low) is not null && (record.Mean(room) is null || record.Has(AlarmKind.DoubtedRoom, room));

    private Incident Unseen(List<QuarterRecord> spell)
    {
        var (hours, missing) = (spell.Hours(), spell.Hours(record => record.Mean(room) is null));
        var summary = Say(
            $"{zone.Name} may have been cold unseen for {hours:0.#} h.",
            $"{zone.Name} kann {hours:0.#} h unbemerkt kalt gewesen sein."
        );
        var evidence = Say(
            $"The reading was missing for {missing:0.#} h, and did not fit the heat for {hours - missing:0.#} h.",
            $"Der Messwert fehlte {missing:0.#} h und passte {hours - missing:0.#} h nicht zur Wärme."
        );
        var unheated = spell.Hours(record => record.Has(AlarmKind.NoHeat));
        var alarm = Say(
            $"The alarm no-heat stood for {unheated:0.#} h of that.",
            $"Die Meldung no-heat stand davon {unheated:0.#} h an."
        );
        return new(Complaint.Cold, zone.Name, spell[0].Time, spell[^1].End, Cause.RoomSensor, summary, [evidence])
        {
            Further = unheated >= LeastHours ? [new(Cause.NoHeat, alarm)] : [],
        };
    }

    /// <summary>
    /// The band in force, so that a nightly setback is no cold spell. A holiday or a whole day's low setpoint may have
    /// been forgotten, so then it is the usual band.
    /// </summary>
    private Dictionary<Instant, double?> ExpectedLowsC()
    {
        var (expected, earlierC) = (new Dictionary<Instant, double?>(), new List<double>());
        foreach (var (_, day) in records.ByDay(site.Location.TimeZone))
        {
            var usualC = earlierC.Median() ?? zone.Comfort.LowC;
            var warmestC = day.Max(record => record.Mean(low));
            var isLowDay = day.Hours() >= 12 && warmestC <= usualC - LowWishK;
            foreach (var record in day)
            {
                expected[record.Time] =
                    isLowDay || record.Mean(Recorded.Away(zone.Name)) > 0 ? usualC : record.Mean(low);
            }

            if (warmestC is { } wishedC && day.Total(Recorded.Away(zone.Name)) == 0)
            {
                earlierC.Add(wishedC);
            }
        }

        return expected;
    }

    private List<List<QuarterRecord>> Spells(Func<QuarterRecord, bool> holds, double leastHours)
    {
        var spells = new List<List<QuarterRecord>>();
        foreach (var record in records.Where(record => record.Mean(Recorded.Cooling) == 0 && holds(record)))
        {
            if (spells.Count == 0 || record.Time - spells[^1][^1].End > Break)
            {
                spells.Add([]);
            }

            spells[^1].Add(record);
        }

        return spells.FindAll(spell => spell.Hours() >= leastHours);
    }
}
