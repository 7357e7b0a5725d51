using Hems.Model.Control;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Forecast.Prediction;

/// <summary>Expects each local hour to be like that hour on recent days, starting from the built-in profiles.</summary>
internal sealed class UsagePredictor
{
    private const double HouseholdMemoryDays = 10;
    private const double HotWaterMemoryDays = 21;
    private const int ReserveDays = 40;

    /// <summary>How long a load that differs from the usual one tends to last.</summary>
    private const double SurpriseHours = 0.75;

    private readonly Site site;
    private readonly double[] householdKw;
    private readonly double[] drawKw;
    private readonly double[] reserveKwh;
    private readonly Queue<double>[] twoHourDraws;
    private (int Hour, double Kwh, double BeforeKwh) drawing = (-1, 0, 0);
    private (Instant Time, double Kw) surprise;

    public UsagePredictor(Site site)
    {
        this.site = site;
        var hours = Enumerable.Range(0, 24).ToArray();
        householdKw = [.. hours.Select(hour => TypicalUsage.HouseholdKw(site, hour))];
        drawKw = [.. hours.Select(hour => TypicalUsage.HotWaterKw(site, hour))];
        reserveKwh = [.. hours.Select(hour => 2 * (drawKw[hour] + drawKw[(hour + 1) % 24]))];
        twoHourDraws = [.. hours.Select(_ => new Queue<double>())];
    }

    public void Record(UsageSample sample)
    {
        var (hour, hours) = (TypicalUsage.LocalHour(site, sample.Start), sample.Length.TotalHours);
        if (sample.HouseholdKw is { } loadKw)
        {
            surprise = (sample.Start, Math.Max(0, loadKw) - householdKw[hour]);
            householdKw[hour] += surprise.Kw * hours / HouseholdMemoryDays;
        }

        if (sample.HotWaterDrawKw is not { } drawnKw)
        {
            return;
        }

        drawKw[hour] += (drawnKw - drawKw[hour]) * hours / HotWaterMemoryDays;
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
        var hour = TypicalUsage.LocalHour(site, start);
        for (var (i, end) = (0, start + step); i < count; i++, end += step, extraKw *= fading)
        {
            (load[i], draw[i]) = (Math.Max(0, householdKw[hour] + extraKw), Math.Max(0, drawKw[hour]));
            hour = TypicalUsage.LocalHour(site, end);
            reserve[i] = reserveKwh[hour];
        }

        return (load, draw, reserve);
    }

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
