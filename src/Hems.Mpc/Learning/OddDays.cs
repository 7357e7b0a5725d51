using Hems.Model.Buildings;

namespace Hems.Mpc.Learning;

/// <summary>
/// Finds the days of a log that do not show the heated house. An open window or a stove is no part of it. New windows
/// are, and they stay, so odd days count again once there are too many.
/// </summary>
internal static class OddDays
{
    /// <summary>A day is odd if it is this many times as far off as the better days are.</summary>
    private const double Odd = 5;
    private const int MostOddDays = 12;

    // No day is taken to be better than these: in its error, and in its unexplained gain as kelvin of outdoor temperature.
    private const double LeastErrorK = 0.1;
    private const double LeastGainK = 0.8;

    /// <summary>On a day that is less than this colder than the rooms, people shade and air them.</summary>
    private const double SummerLiftK = 6;

    private const double LeadHours = 12;

    public static ZoneLog LeftOut(ZoneLog log, Zone inForce)
    {
        var perDay = (int)Math.Round(24 / log.Hours);
        var isSummer = log.Steps.Chunk(perDay).Select(IsSummer).ToArray();
        var hindcast = new Hindcast(log, 0, log.Steps.Length, [LeadHours]) { KeepsLastingGain = false };
        var errorsK = hindcast.Room(hindcast.Errors(inForce), 0).Chunk(perDay).Select(Hindcast.Rms);

        // The filter soon takes up an open window, and then only its gain shows it.
        var gainsKw = hindcast.UnexplainedKw().ToList();
        var known = gainsKw.Where((kw, i) => double.IsFinite(kw) && !isSummer[i / perDay]).Order().ToList();
        var usualKw = known.ElementAtOrDefault(known.Count / 2);
        var gainsK = gainsKw.Select(kw => (kw - usualKw) * 1000 / inForce.LossWPerK).Chunk(perDay).Select(Hindcast.Rms);

        var isOdd = Beyond([.. errorsK], LeastErrorK, isSummer)
            .Zip(Beyond([.. gainsK], LeastGainK, isSummer), (a, b) => a || b)
            .ToArray();
        var tooMany = isOdd.Count(odd => odd) > MostOddDays;
        bool IsLeftOut(int step) =>
            isSummer[step / perDay]
            || (!tooMany && (isOdd[step / perDay] || isOdd[Math.Max(0, step - (perDay / 2)) / perDay]));
        return log with { Steps = [.. log.Steps.Select((step, i) => IsLeftOut(i) ? LogStep.Unknown : step)] };
    }

    private static IEnumerable<bool> Beyond(double?[] days, double least, bool[] isSummer)
    {
        var known = days.Where((_, day) => !isSummer[day]).OfType<double>().Order().ToList();
        var limit = Odd * Math.Max(least, known.ElementAtOrDefault(known.Count / 4));
        return days.Select((size, day) => size > limit && !isSummer[day]);
    }

    private static bool IsSummer(LogStep[] day)
    {
        var known = day.Where(step => step.HasInputs && double.IsFinite(step.RoomC)).ToList();
        return known.Count > day.Length / 2 && known.Average(step => step.RoomC - step.OutdoorC) < SummerLiftK;
    }
}
