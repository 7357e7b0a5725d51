using Hems.Model.Control;
using Hems.Model.Solar;
using NodaTime;

namespace Hems.Forecast.Prediction;

/// <summary>
/// How a site differs from its forecast for good: PV by the sun's position, which takes in shade and wrong angles, and
/// the temperature by the time of day.
/// </summary>
internal sealed class LocalWeather(SunPath sun, double peakKw)
{
    private const int Azimuths = 24;
    private const int Elevations = 9;
    private const int Cells = Azimuths * Elevations;
    private const int PartsOfDay = 8;

    /// <summary>
    /// A cell starts as if it had seen this many hours at peak power that agreed with its direction, a direction likewise
    /// with the whole sky, and that with the site file. Without this, a few wrong forecasts would look like shade.
    /// </summary>
    private const double CellPriorHours = 2;
    private const double DirectionPriorHours = 3;
    private const double SkyPriorHours = 20;
    private const double CellMemoryHours = 30;

    private const double BiasPriorHours = 30;
    private const double BiasMemoryHours = 120;

    /// <summary>Pairs of fading sums: measured and expected kWh for each cell, then kelvin-hours and hours.</summary>
    public double[] Sums { get; } = new double[2 * (Cells + PartsOfDay)];

    /// <param name="expected">The forecast as it came.</param>
    public void Record(UsageSample sample, Exposure expected)
    {
        var (i, hours) = ((int)Math.Round((sample.Start - expected.Start) / sun.Step), sample.Length.TotalHours);
        if (i < 0 || i >= expected.PvKw.Length)
        {
            return;
        }

        if (sample.PvKw is { } pvKw && expected.PvKw[i] > 0)
        {
            Add(
                Cell(sun.During(sample.Start)),
                Math.Max(0, pvKw) * hours,
                expected.PvKw[i] * hours,
                CellMemoryHours * peakKw
            );
        }

        if (sample.OutdoorC - expected.OutdoorC[i] is { } errorK)
        {
            Add(PartOfDay(sample.Start), Math.Clamp(errorK, -6, 6) * hours, hours, BiasMemoryHours);
        }
    }

    public Exposure Correct(Exposure expected)
    {
        double Mean(int first, int count, double prior, double weight)
        {
            var sum = prior * weight;
            for (var pair = first; pair < first + count; pair++)
            {
                (sum, weight) = (sum + Sums[2 * pair], weight + Sums[(2 * pair) + 1]);
            }

            return sum / weight;
        }

        var sky = Mean(0, Cells, 1, SkyPriorHours * peakKw);
        double Share(int cell) =>
            Mean(
                cell,
                1,
                Mean(cell - (cell % Elevations), Elevations, sky, DirectionPriorHours * peakKw),
                CellPriorHours * peakKw
            );
        Instant Time(int i) => expected.Start + (sun.Step * i);
        return expected with
        {
            PvKw =
            [
                .. expected.PvKw.Select(
                    (kw, i) => kw > 0 ? Math.Min(peakKw, kw * Share(Cell(sun.During(Time(i))))) : 0
                ),
            ],
            OutdoorC = [.. expected.OutdoorC.Select((c, i) => c + Mean(PartOfDay(Time(i)), 1, 0, BiasPriorHours))],
        };
    }

    private static int Cell(SunPosition position) =>
        (Math.Clamp((int)(position.AzimuthDeg * Azimuths / 360), 0, Azimuths - 1) * Elevations)
        + Math.Clamp((int)(position.ElevationDeg * Elevations / 90), 0, Elevations - 1);

    private static int PartOfDay(Instant time) =>
        Cells + (int)((time.ToUnixTimeSeconds() / (86_400 / PartsOfDay)) & (PartsOfDay - 1));

    private void Add(int pair, double value, double weight, double memory)
    {
        var kept = Math.Exp(-weight / memory);
        (Sums[2 * pair], Sums[(2 * pair) + 1]) = (
            (Sums[2 * pair] * kept) + value,
            (Sums[(2 * pair) + 1] * kept) + weight
        );
    }
}
