using Hems.Model;
using Hems.Model.Sites;
using Hems.Storage.Records;
using static Hems.Runtime.Diagnosis.Sentence;

namespace Hems.Runtime.Diagnosis;

/// <summary>Finds days that cost clearly more than the week before, and the largest part of the difference.</summary>
internal static class DearDays
{
    public const int UsualDays = 7;

    private const int LeastUsualDays = 3;
    private const double WholeHours = 22;

    /// <summary>A day is dear if it costs this share more than the usual one, and at least the price of these kWh.</summary>
    private const double DearShare = 0.3;
    private const double DearKwh = 5;

    private const double ColderK = 2;

    /// <summary>Each whole day that has enough whole days before it, with those.</summary>
    public static IEnumerable<(List<QuarterRecord> Day, List<List<QuarterRecord>> Before)> Comparable(
        Site site,
        IReadOnlyList<QuarterRecord> records
    )
    {
        var days = records
            .ByDay(site.Location.TimeZone)
            .Where(day => day.Records.Hours(record => record.Mean(Recorded.CostPerHour) is not null) >= WholeHours)
            .ToList();
        foreach (var (date, day) in days)
        {
            var before = days.FindAll(other => other.Date < date && other.Date >= date.PlusDays(-UsualDays));
            if (before.Count >= LeastUsualDays)
            {
                yield return (day, before.ConvertAll(other => other.Records));
            }
        }
    }

    public static IEnumerable<Incident> Find(Site site, IReadOnlyList<QuarterRecord> records)
    {
        foreach (var (day, before) in Comparable(site, records))
        {
            if (before.Count > LeastUsualDays)
            {
                // One dear day must not hide the next.
                before.Remove(before.MaxBy(other => other.Total(Recorded.CostPerHour))!);
            }

            var usual = before.SelectMany(other => other).ToList();
            var (cost, usualCost) = (day.Total(Recorded.CostPerHour), PerDay(usual, Recorded.CostPerHour));
            var margin = Math.Max(DearShare * Math.Abs(usualCost), DearKwh * usual.Mean(Recorded.ImportPrice) ?? 0);
            if (cost <= usualCost + margin)
            {
                continue;
            }

            Words Sum(double amount) => Words.Figure(site.Money.Sum(amount));
            var summary = Say(
                $"The day cost {Sum(cost).English}, and a usual one before it {Sum(usualCost).English}.",
                $"Der Tag kostete {Sum(cost).German}, ein üblicher davor {Sum(usualCost).German}."
            );

            // Parts that explain less than a fifth are not worth naming.
            var parts = Parts(site, day, usual)
                .Where(part => part.Cost > (cost - usualCost) / 5)
                .OrderByDescending(part => part.Cost)
                .ToList();
            var cause = parts.Count == 0 ? Cause.Unknown : parts[0].Cause;
            var evidence = parts.ConvertAll(part =>
                part.Evidence.And(
                    Say($"That makes about {Sum(part.Cost).English}.", $"Das macht etwa {Sum(part.Cost).German}.")
                )
            );
            yield return new(Complaint.Dear, null, day[0].Time, day[^1].End, cause, summary, evidence);
        }
    }

    private static double PerDay(List<QuarterRecord> records, string name) => 24 * records.Mean(name) ?? 0;

    private static double BoughtKwh(QuarterRecord record) =>
        Math.Max(0, record.Mean("grid_kw") ?? 0) * record.Minutes / 60;

    /// <summary>The mean price of what was bought.</summary>
    private static double Paid(List<QuarterRecord> records) =>
        records.Sum(BoughtKwh) is > 0 and var kwh
            ? records.Sum(record => BoughtKwh(record) * record.Mean(Recorded.ImportPrice) ?? 0) / kwh
            : records.Mean(Recorded.ImportPrice) ?? 0;

    /// <summary>More energy counts at the usual price, and a higher price on all that was bought.</summary>
    private static IEnumerable<(Cause Cause, double Cost, Words Evidence)> Parts(
        Site site,
        List<QuarterRecord> day,
        List<QuarterRecord> usual
    )
    {
        var (price, usualPrice) = (Paid(day), Paid(usual));
        yield return (
            Cause.HighPrices,
            (price - usualPrice) * day.Sum(BoughtKwh),
            Say(
                $"A bought kWh cost {price:0.000}, and usually {usualPrice:0.000}.",
                $"Eine gekaufte kWh kostete {price:0.000}, sonst {usualPrice:0.000}."
            )
        );

        double MoreKwh(string name) => PerDay(day, name) - PerDay(usual, name);
        (Cause, double, Words) Part(Cause cause, Words what, double kwh, double perKwh) =>
            (
                cause,
                kwh * perKwh,
                Say(
                    $"{what.English}: {kwh:+0.0;-0.0} kWh against the usual.",
                    $"{what.German}: {kwh:+0.0;-0.0} kWh gegenüber sonst."
                )
            );
        var sourcesKwh = site.Sources.Where(source => source.IsElectric).Sum(source => MoreKwh(source.PowerName));
        var colderK = usual.Mean(Recorded.OutdoorC) - day.Mean(Recorded.OutdoorC) ?? 0;
        var (heating, pump) =
            colderK >= ColderK
                ? (Cause.ColdWeather, Say($"Heat pump, {colderK:0} K colder", $"Wärmepumpe, {colderK:0} K kälter"))
                : (Cause.MoreHeating, new Words("Heat pump", "Wärmepumpe"));
        yield return Part(heating, pump, MoreKwh(Recorded.HeatingKw) - sourcesKwh, usualPrice);
        yield return Part(Cause.Household, new("Household", "Haushalt"), MoreKwh(Recorded.HouseholdKw), usualPrice);
        yield return Part(Cause.Loads, new("Cars and appliances", "Autos und Geräte"), MoreKwh("loads_kw"), usualPrice);
        yield return Part(Cause.LittleSun, new("PV", "PV"), MoreKwh("pv_kw"), -usualPrice);
        foreach (var source in site.Sources)
        {
            var perKwh = source.IsElectric ? usualPrice : source.PricePerKwh;
            yield return Part(Cause.SecondHeat, source.Label, MoreKwh(source.PowerName), perKwh);
        }
    }
}
