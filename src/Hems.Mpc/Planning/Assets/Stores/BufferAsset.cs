namespace Hems.Mpc.Planning.Assets.Stores;

/// <summary>A heating buffer. It is kept no fuller than pays, since every kelvin costs COP and standing loss.</summary>
internal class BufferAsset : WaterStoreAsset
{
    protected override double KeepingRewardPerKwhHour(Problem problem) => 0;
}
