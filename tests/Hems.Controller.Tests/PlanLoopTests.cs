using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Series;
using Hems.Mpc.Planning;
using Hems.Runtime;
using Hems.Runtime.State;
using Microsoft.Extensions.Logging.Abstractions;

namespace Hems.Controller.Tests;

public sealed class PlanLoopTests
{
    private readonly SiteState shared = new(
        new ServiceClock(TimeProvider.System, NodaTime.Duration.Zero),
        NullLogger.Instance
    )
    {
        Weather = new Weather(Day.Series(_ => 3)),
        Prices = new SpotPrices(Day.Series(_ => 100)),
        State = new HomeState { Time = Day.Start, Zones = [new(new ZoneTemperatures(21, 23))] },
    };

    [Fact]
    public void Past_the_time_limit_the_last_good_plan_stays_in_force_and_a_notice_says_so()
    {
        using var quick = new PlanLoop(ExampleSites.FamilyHouse, shared, NullLogger.Instance);
        using var slow = new PlanLoop(ExampleSites.FamilyHouse, shared, NullLogger.Instance)
        {
            Planner = new Planner(new TickingClock(TimeSpan.FromSeconds(3))),
        };
        quick.PlanOnce();
        var good = shared.Plan!.Plan;

        slow.PlanOnce();
        Assert.Equal((good, true), (shared.Plan.Plan, shared.Plan.Outdated));
        Assert.Equal(
            ["the solver ran out of time; the last good plan is from 2024-03-04T00:00:00Z"],
            shared.Alarms.All.Select(alarm => alarm.Detail)
        );

        quick.PlanOnce();
        Assert.Equal((false, 0), (shared.Plan.Outdated, shared.Alarms.All.Count));
    }
}
