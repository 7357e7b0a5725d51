namespace Hems.Mpc.Planning.Assets.Stores;

/// <summary>A buffer that is the lower part of the hot-water tank. What passes between them is taken as expected.</summary>
internal sealed class CombinedTankAsset : BufferAsset
{
    /// <summary>Zero for any other site, and while either part is not planned.</summary>
    public static double UpwardKw(Problem problem, int k)
    {
        ref readonly var slot = ref problem.Slots[k];
        return problem is { Store: CombinedTankAsset, Tank: not null }
            ? problem.Request.Site.Buffer!.Combined!.UpwardKw(slot.Around.StoreC, slot.Around.TankC, slot.Outlook.DrawKw)
            : 0;
    }

    protected override double OtherDrawKw(Problem problem, int k) => UpwardKw(problem, k);
}
