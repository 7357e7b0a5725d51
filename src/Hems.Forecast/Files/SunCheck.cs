using Hems.Model.Series;

namespace Hems.Forecast.Files;

/// <summary>A wrong time zone, or rows that are off by one, show as a noon that is not the sun's.</summary>
public static class SunCheck
{
    /// <summary>The equation of time reaches 16 minutes, and mornings can be cloudier than afternoons.</summary>
    private const double MostMinutes = 35;

    /// <returns>A warning, if there is cause for one.</returns>
    public static IEnumerable<string> Of(DataFile<Weather> file, double? longitude)
    {
        if (
            file.Content.GhiWM2 is not { Step.TotalHours: <= 1 } ghi
            || (ghi.End - ghi.Start).TotalDays < 28
            || longitude is null
        )
        {
            yield break;
        }

        var (east, south) = (0.0, 0.0);
        for (var i = 0; i < ghi.Count; i++)
        {
            var days = (ghi.Start.ToUnixTimeSeconds() + ((i + 0.5) * ghi.Step.TotalSeconds)) / 86_400;
            var (sin, cos) = Math.SinCos(Math.Tau * (days - 0.5 + (longitude.Value / 360)));
            (east, south) = (east + (ghi.Values[i] * sin), south + (ghi.Values[i] * cos));
        }

        var minutes = Math.Atan2(east, south) / Math.Tau * 1440;
        if (Math.Abs(minutes) > MostMinutes)
        {
            yield return $"{file.Coverage.Path}: its irradiance comes {Math.Abs(minutes):0} minutes too "
                + $"{(minutes < 0 ? "early" : "late")} for the sun at longitude {longitude:0.#}. Check its time "
                + "zone, and whether its stamps start or end their interval.";
        }
    }
}
