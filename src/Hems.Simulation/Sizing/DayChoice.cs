using NodaTime;

namespace Hems.Simulation.Sizing;

/// <summary>Consecutive days, each of which stands for <paramref name="Weight"/> days of its season.</summary>
public sealed record DayRun(LocalDate First, int Days, double Weight)
{
    public bool Contains(LocalDate date) => date >= First && date < First.PlusDays(Days);
}

/// <summary>
/// Picks a run of days from each season so that, scaled up, they have the whole period's load, sun, prices and
/// shortage of PV. It needs only the <see cref="PlainHome"/>, and no simulation.
/// </summary>
internal sealed class DayChoice
{
    /// <summary>How much a season's own mismatch counts beside that of the whole period.</summary>
    private const double SeasonWeight = 0.3;

    private const int MostRounds = 20;

    /// <summary>PV over load. The choice must suit small and large arrays alike.</summary>
    private static readonly double[] LoadFactors = [0.5, 1, 2.5];

    private readonly LocalDate first;
    private readonly int runDays;

    /// <summary>For each day, its share in each figure of the period.</summary>
    private readonly double[][] shares;

    /// <summary>For each day, what a PV that just meets the period's load would lack.</summary>
    private readonly double[] shortagesKwh;

    public DayChoice(PlainHour[] hours, int runDays)
    {
        (first, this.runDays) = (hours[0].Date, runDays);
        var pvKwh = hours.Sum(hour => hour.PvKw);
        var netZero = pvKwh > 0 ? hours.Sum(hour => hour.LoadKw) / pvKwh : 0;
        var days = hours.GroupBy(hour => hour.Date).ToList();
        shortagesKwh = [.. days.Select(day => Math.Max(0, day.Sum(hour => hour.LoadKw - (netZero * hour.PvKw))))];
        var figures = days.ConvertAll(day => Figures([.. day], netZero).ToArray());
        var sums = figures[0].Select((_, f) => figures.Sum(day => Math.Abs(day[f]))).ToArray();
        shares = [.. figures.Select(day => day.Zip(sums, (figure, sum) => sum > 0 ? figure / sum : 0).ToArray())];
    }

    /// <param name="leadDays">No run starts sooner than this after the period does.</param>
    public IReadOnlyList<DayRun> Choose(int seasons, int leadDays)
    {
        var bounds = Bounds(seasons, leastDays: leadDays + 1 + runDays);
        var options = bounds.Zip(bounds.Skip(1), (from, to) => Options(from, to, leadDays)).ToList();
        var chosen = options.Select(season => season.MinBy(option => Square(option.Errors))!).ToArray();
        Option[] before = [];
        for (var round = 0; round < MostRounds && !chosen.SequenceEqual(before); round++)
        {
            before = [.. chosen];
            for (var season = 0; season < seasons; season++)
            {
                var others = chosen.Where((_, i) => i != season).Select(option => option.Errors).Aggregate(Plus);
                chosen[season] = options[season]
                    .MinBy(option => Square(Plus(others, option.Errors)) + (SeasonWeight * Square(option.Errors)))!;
            }
        }

        return [.. chosen.Select(option => option.Run)];
    }

    private static IEnumerable<double> Figures(PlainHour[] day, double netZero)
    {
        var (loadKwh, pvKwh) = (day.Sum(hour => hour.LoadKw), day.Sum(hour => hour.PvKw));
        yield return loadKwh;
        yield return pvKwh;
        yield return day.Sum(hour => hour.HeatPumpKw);
        yield return day.Sum(hour => hour.PvKw * hour.ExportPrice);
        yield return day.Max(hour => hour.ImportPrice) - day.Min(hour => hour.ImportPrice);
        foreach (var scale in LoadFactors.Select(factor => factor * netZero))
        {
            // Without any store, and with one that bridges the day.
            double ShortKw(PlainHour hour) => Math.Max(0, hour.LoadKw - (scale * hour.PvKw));
            var shortKwh = Math.Max(0, loadKwh - (scale * pvKwh));
            yield return day.Sum(ShortKw);
            yield return day.Sum(hour => ShortKw(hour) * hour.ImportPrice);
            yield return shortKwh;
            yield return shortKwh * day.Average(hour => hour.ImportPrice);
        }
    }

    private static double[] Plus(double[] left, double[] right) => [.. left.Zip(right, (a, b) => a + b)];

    private static double Square(double[] errors) => errors.Sum(error => error * error);

    /// <summary>Seasons are shorter where PV falls short, since that is where import is won and lost.</summary>
    private int[] Bounds(int seasons, int leastDays)
    {
        var shortKwh = shortagesKwh.Sum();
        var weights = Array.ConvertAll(shortagesKwh, kwh => 1 + (shortKwh > 0 ? kwh * shares.Length / shortKwh : 0));
        var (bounds, sum, day) = (new int[seasons + 1], 0.0, 0);
        for (var season = 1; season < seasons; season++)
        {
            while (sum < weights.Sum() * season / seasons)
            {
                sum += weights[day++];
            }

            var latest = shares.Length - ((seasons - season) * leastDays);
            bounds[season] = Math.Clamp(day, bounds[season - 1] + leastDays, latest);
        }

        bounds[seasons] = shares.Length;
        return bounds;
    }

    private List<Option> Options(int from, int to, int leadDays)
    {
        var weight = (to - from) / (double)runDays;
        var wanted = shares[from..to].Aggregate(Plus);

        // The stores carry energy over midnight, so the same run a day earlier and a day later must fit as well.
        IEnumerable<double> Errors(int start) =>
            shares[start..(start + runDays)].Aggregate(Plus).Zip(wanted, (got, all) => (got * weight) - all);
        var (earliest, latest) = (Math.Max(from, leadDays + 1), Math.Min(to, shares.Length - 1) - runDays);
        return
        [
            .. Enumerable
                .Range(earliest, latest - earliest + 1)
                .Select(start => new Option(
                    new DayRun(first.PlusDays(start), runDays, weight),
                    [.. Errors(start - 1), .. Errors(start), .. Errors(start + 1)]
                )),
        ];
    }

    private sealed record Option(DayRun Run, double[] Errors);
}
