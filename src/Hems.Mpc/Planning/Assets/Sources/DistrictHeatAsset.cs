namespace Hems.Mpc.Planning.Assets.Sources;

/// <summary>Bought heat, which takes no electricity.</summary>
internal sealed class DistrictHeatAsset : SourceAsset
{
    public override bool IsPresent(Problem problem) =>
        problem is { Circuit.Cools: false, Request.Site.DistrictHeat: not null };

    protected override Offer OfferIn(Problem problem, in Slot slot) =>
        new(
            problem.Request.Site.DistrictHeat!.PowerKw,
            PricePerKwh: Valuation.Price(problem.Request.Site.DistrictHeat, problem.Request.Objective)
        );
}
