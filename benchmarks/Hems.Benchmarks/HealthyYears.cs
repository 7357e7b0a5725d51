using Hems.Forecast;
using Hems.Forecast.Files;
using Hems.Model.Control;
using Hems.Simulation;
using Hems.Simulation.Tests.Faults;
using Hems.Testing;
using NodaTime;

namespace Hems.Benchmarks;

/// <summary>The family house without a battery and without a fault, with a fine and a coarse room sensor.</summary>
internal static class HealthyYears
{
    public static bool Run()
    {
        var cases = ((int[])[2024, 2022]).SelectMany(year => (double[])[0.1, 0.5], (year, stepK) => (year, stepK));
        var rows = cases.AsParallel().AsOrdered().Select(each => Row(each.year, each.stepK)).ToList();
        Console.WriteLine("| Year | Sensor's step, K | Bill, EUR | cold_kh | Hands off, h | Most colder, K | Alarms |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        rows.ForEach(row => Console.WriteLine(row.Text));
        return rows.TrueForAll(row => row.Alarms == 0);
    }

    private static (string Text, int Alarms) Row(int year, double stepK)
    {
        var scenario = Scenario(year);
        var conditions = new Conditions(scenario.Site, scenario.Recording, scenario.Period);
        var (bill, coldKh, handsOffHours) = (0.0, 0.0, 0.0);
        var result = Comparison.Of(new FaultWeek(scenario) { SensorStepK = stepK }, minute =>
        {
            var (step, gridKw) = (conditions.IndexOf(minute.Seen.Time), minute.WithHems.GridKw);
            bill += gridKw * (gridKw > 0 ? conditions.Prices.Import[step] : conditions.Prices.Export[step]) / 60;
            coldKh += Math.Max(0, scenario.Site.Zones[0].Comfort.LowC - minute.WithHems.RoomC) / 60;
            handsOffHours += minute.Cycle.Mode == ControlMode.Mpc ? 0 : 1.0 / 60;
        });
        var figures = $"{bill:0.0} | {coldKh:0} | {handsOffHours:0} | {result.ColderK:0.00} | {result.Alarms.Count}";
        return ($"| {year} | {stepK} | {figures} |", result.Alarms.Count);
    }

    private static Scenario Scenario(int year)
    {
        var site = RealYear.Scenario.Site with { Battery = null };
        var aachen = site.Location with { Latitude = 50.798, Longitude = 6.024 };
        var weather = year == 2024 ? "duesseldorf-2024" : "aachen-2022";
        var recording = new Recording(
            DataFile.Weather(Repository.Data($"clean/weather-{weather}.csv")).Content,
            DataFile.Prices(Repository.Data($"clean/prices-de-{year}.csv")).Content,
            DataFile.Household(Repository.Data($"clean/household-{year}.csv")).Content
        );
        var period = new Interval(Instant.FromUtc(year, 1, 1, 0, 0), Instant.FromUtc(year, 12, 30, 0, 0));

        // This unit keeps to every power that it is given, so the bill compares with that of any other version.
        return new Scenario(year == 2024 ? site : site with { Location = aachen }, recording, period) { PowerBinds = true };
    }
}
