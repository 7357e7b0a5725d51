namespace Hems.Mpc.Planning.Assets.Sources;

/// <summary>Electricity straight into the heating circuit.</summary>
internal sealed class DirectHeatAsset : SourceAsset
{
    public override bool IsPresent(Problem problem) =>
        problem is { Circuit.Cools: false, Request.Site.DirectHeat: not null };

    protected override Offer OfferIn(Problem problem, in Slot slot) =>
        new(problem.Request.Site.DirectHeat!.PowerKw, ElectricPerKw: 1);
}
