using Hems.Runtime;

namespace Hems.Controller.Tests;

public sealed class LearningServiceTests : RigTests
{
    [Fact]
    public async Task The_service_learns_a_wrong_loss_keeps_it_past_a_restart_and_forgets_it_when_asked()
    {
        double Loss() => Rig.Shared.Model!.Site.Zones[0].LossWPerK;
        Rig.Assignments.AddRange(["zones.0.loss_w_k=300", "control.learning=true"]);
        await Rig.StartAsync();

        for (var day = 0; day < 9 && Rig.Shared.Model!.ZoneSince is null; day++)
        {
            await Rig.PassAsync(24);
        }

        var learnt = Loss();
        Assert.InRange(learnt, 110, 200);
        await Rig.StartAsync();
        Assert.Equal(learnt, Loss());

        await Rig.Client.SendAsync($"{LearnLoop.ResetPath}/set", "reset");
        await Rig.Service.UntilAsync(() => Loss() == 300);
        await Rig.StartAsync();
        Assert.Equal(300, Loss());
    }
}
