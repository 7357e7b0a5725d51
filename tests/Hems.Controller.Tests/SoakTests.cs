using Hems.Controller.Tests.Rig;

namespace Hems.Controller.Tests;

public sealed class SoakTests
{
    /// <summary>The benchmark <c>soak</c> runs thirty days of this, and watches the memory.</summary>
    [Fact]
    public async Task Days_of_random_faults_break_no_guard_and_leave_the_home_warm()
    {
        await using var rig = new FaultRig(days: 4);
        var soak = new Soak(rig, seed: 1);

        await soak.RunAsync();

        Assert.True(soak.Broken.Count == 0, string.Join('\n', soak.Broken.Take(4)));
        Assert.InRange(soak.ColdestK, 0, 1.5);
        Assert.InRange(soak.Faults.Values.Sum(), 15, 60);
        Assert.True(soak.MostWearingWrites > 0);
    }
}
