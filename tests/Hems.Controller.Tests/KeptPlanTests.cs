using Hems.Controller.Tests.Rig;
using Hems.Model.Planning;
using Hems.Model.Series;
using Hems.Mpc.Planning;
using NodaTime;

namespace Hems.Controller.Tests;

public sealed class KeptPlanTests : RigTests
{
    [Fact]
    public async Task The_service_keeps_a_plan_and_previews_start_from_the_present()
    {
        await Rig.StartAsync();
        await Rig.UntilAsync("^mpc plan$", 1);
        var end = Rig.Home.Now + Duration.FromHours(24);
        while (Rig.Shared.Plan is { } each && ReferenceEquals(each.Request, each.PresentRequest) && Rig.Home.Now < end)
        {
            await Rig.StepAsync();
        }

        var kept = Rig.Shared.Plan!;
        var preview = new Planner().Plan(kept.PresentRequest! with { Previous = kept.Plan });

        var present = Rig.Home.Now.Floor(Rig.Site.Control.Step);
        Assert.True(kept.Request!.State.Time < present, "No plan was kept in a whole day.");
        Assert.Equal(PlanStatus.Optimal, preview.Status);
        Assert.Equal((present, present), (kept.Plan.Steps[0].Time, preview.Steps[0].Time));
    }
}
