using Hems.Configuration;
using Hems.Controller.Demo;
using Hems.Model.Series;
using Hems.Simulation;
using Hems.Testing;
using NodaTime;

namespace Hems.Controller.Tests.Rig;

/// <summary>An example site in the demo's generated weather, under the sun of any month.</summary>
internal static class MadeUpSeason
{
    /// <param name="warmerK">Than the demo's late winter.</param>
    public static Scenario Of(string example, int month, int days, double warmerK, params string[] changes)
    {
        var site = SiteFile.Load(Repository.File($"config/{example}.yaml"), changes).Site;
        var start = site.Location.TimeZone.AtStartOfDay(new LocalDate(2025, month, 1)).ToInstant();
        var recording = MadeUpDays.Around(start, days, site.Location);
        var cold = recording.Weather.TempC;
        var warm = new TimeSeries(
            cold.Start,
            cold.Step,
            [.. cold.Values.ToArray().Select(celsius => celsius + warmerK)]
        );
        var weather = recording.Weather with { TempC = warm };
        return new Scenario(site, recording with { Weather = weather }, new(start, start + Duration.FromDays(days)));
    }
}
