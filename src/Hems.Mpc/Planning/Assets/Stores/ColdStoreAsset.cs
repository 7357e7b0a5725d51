namespace Hems.Mpc.Planning.Assets.Stores;

/// <summary>A cold-water store. On an island it is filled from spare sun, since no grid can make up for a dull day.</summary>
internal sealed class ColdStoreAsset : WaterStoreAsset
{
    protected override double KeepingRewardPerKwhHour(Problem problem) =>
        problem.Island is null ? 0 : problem.Weights.StoreKeeping;
}
