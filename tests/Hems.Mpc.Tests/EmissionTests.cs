using Hems.Model.Sites;

namespace Hems.Mpc.Tests;

public sealed class EmissionTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(13)]
    public void The_co2_objective_buys_in_the_clean_hours_of_the_local_day(int fromHour)
    {
        double[] factors = [.. Enumerable.Range(-fromHour, 24).Select(since => since is >= 0 and < 4 ? 50.0 : 600)];
        var site = ExampleSites.FamilyHouse with { Grid = new() { Co2ByHour = factors } };
        var steps = new Setup { Site = site }.With(Objective.Co2).Steps();

        // Berlin is an hour ahead in March.
        var cleanKwh = steps.During(fromHour - 1, fromHour + 3).Kwh(step => step.GridKw);
        Assert.True(cleanKwh > 0.6 * steps.During(fromHour - 1, fromHour + 23).Kwh(step => step.GridKw));
    }
}
