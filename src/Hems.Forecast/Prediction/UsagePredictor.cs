using Hems.Model.Control;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Forecast.Prediction;

/// <summary>Expects each local hour to be like that hour in recent weeks, starting from the built-in profiles.</summary>
internal sealed class UsagePredictor
{
    private const double HouseholdMemoryDays = 10;
    private const double HotWaterMemoryDays = 21;
    private const int ReserveDays = 40;

    /// <summary>How long a load that differs from the usual one tends to last.</summary>
    private const double SurpriseHours = 0.75;

    private readonly Site site;
    private readonly WeeklyHabit householdKw;
    private readonly WeeklyHabit drawKw;
    private readonly double[] reserveKwh;
    private readonly Queue<double>[] twoHourDraws;
    private (int Hour, double Kwh, double BeforeKwh) drawing = (-1, 0, 0);
    private (Instant Time, double Kw) surprise;

    public UsagePredictor(Site site)
    {
        this.site = site;
        var hours = Enumerable.Range(0, 24).ToArray();
        var typicalKw = Array.ConvertAll(hours, hour => TypicalUsage.HotWaterKw(site, hour));
        reserveKwh = [.. hours.Select(hour => 2 * (typicalKw[hour] + typicalKw[(hour + 1) % 24]))];
        householdKw = new(
            [.. hours.Select(hour => TypicalUsage.HouseholdKw(site, hour))],
            HouseholdMemoryDays,
            site.Control.Learning
        );
        drawKw = new(typicalKw, HotWaterMemoryDays, site.Control.Learning);
        twoHourDraws = [.. hours.Select(_ => new Queue<double>())];
    }

    public void Record(UsageSample sample)
    {
        var (ofWeek, hours) = (HourOfWeek(sample.Start), sample.Length.TotalHours);
        var hour = ofWeek % 24;
        if (sample.HouseholdKw is { } loadKw)
        {
            surprise = (sample.Start, householdKw.Record(ofWeek, Math.Max(0, loadKw), hours));
        }

        if (sample.HotWaterDrawKw is not { } drawnKw)
        {
            return;
        }

        drawKw.Record(ofWeek, drawnKw, hours);
        if (hour != drawing.Hour)
        {
            if (drawing.Hour >= 0)
            {
                RecordTwoHours((drawing.Hour + 23) % 24, drawing.BeforeKwh + drawing.Kwh);
            }

            drawing = (hour, 0, drawing.Kwh);
        }

        drawing.Kwh += drawnKw * hours;
    }

    public (double[] HouseholdKw, double[] DrawKw, double[] ReserveKwh) From(Instant start, Duration step, int count)
    {
        var (load, draw, reserve) = (new double[count], new double[count], new double[count]);
        var fading = Math.Exp(-step.TotalHours / SurpriseHours);
        var extraKw = surprise.Kw * Math.Exp(-Math.Abs((start - surprise.Time).TotalHours) / SurpriseHours);
        var hour = HourOfWeek(start);
        for (var (i, end) = (0, start + step); i < count; i++, end += step, extraKw *= fading)
        {
            (load[i], draw[i]) = (Math.Max(0, householdKw[hour] + extraKw), Math.Max(0, drawKw[hour]));
            hour = HourOfWeek(end);
            reserve[i] = reserveKwh[hour % 24];
        }

        return (load, draw, reserve);
    }

    /// <summary>1970 began on a Thursday.</summary>
    private int HourOfWeek(Instant time) =>
        (int)(
            (
                ((time.ToUnixTimeSeconds() + site.Location.TimeZone.GetUtcOffset(time).Seconds) / 3600)
                + 72
                + (168L << 20)
            ) % 168
        );

    private void RecordTwoHours(int firstHour, double kwh)
    {
        var draws = twoHourDraws[firstHour];
        draws.Enqueue(kwh);
        if (draws.Count > ReserveDays)
        {
            draws.Dequeue();
        }

        var percentile = Math.Max(0, draws.Order().ElementAt((int)Math.Ceiling(0.95 * draws.Count) - 1));
        reserveKwh[firstHour] = draws.Count < 7 ? Math.Max(reserveKwh[firstHour], percentile) : percentile;
    }
}
