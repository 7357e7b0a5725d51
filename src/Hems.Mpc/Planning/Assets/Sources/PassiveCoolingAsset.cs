using Hems.Model.Heating;

namespace Hems.Mpc.Planning.Assets.Sources;

/// <summary>Cold from the ground loop, for its pumps' electricity. The zones mind how cold the brine is.</summary>
internal sealed class PassiveCoolingAsset : SourceAsset
{
    public override bool IsPresent(Problem problem) =>
        problem is { Circuit.Cools: true, Request.Site.Cooling.Kind: CoolingKind.Passive };

    protected override Offer OfferIn(Problem problem, in Slot slot) =>
        new(problem.Circuit.MostKw, 1 / problem.Request.Site.Cooling.PassiveEer);
}
