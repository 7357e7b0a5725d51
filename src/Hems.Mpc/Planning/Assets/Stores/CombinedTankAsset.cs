namespace Hems.Mpc.Planning.Assets.Stores;

/// <summary>
/// A buffer that is the lower part of the hot-water tank. What passes between the parts is taken as the last plan has it.
/// </summary>
internal sealed class CombinedTankAsset : BufferAsset
{
    private readonly List<double> upwardKw = [];

    public void Begin(Problem problem)
    {
        var vessel =
            problem.Heating.Store == this && problem.Heating.Tank is not null
                ? problem.Request.Site.Buffer!.Combined
                : null;
        upwardKw.Clear();
        foreach (ref readonly var slot in problem.Slots)
        {
            upwardKw.Add(vessel?.UpwardKw(slot.Around.StoreC, slot.Around.TankC, slot.Outlook.DrawKw) ?? 0);
        }
    }

    /// <summary>Zero for any other site, and while either part is not planned.</summary>
    public double UpwardKw(int k) => upwardKw[k];

    protected override double OtherDrawKw(int k) => upwardKw[k];
}
