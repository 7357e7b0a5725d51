using Hems.Model.Heating;

namespace Hems.Mpc.Planning.Assets.Sources;

/// <summary>Cold into the rooms' air, from a compressor that is not the heat pump's and that times itself.</summary>
internal sealed class SplitUnitAsset : SourceAsset
{
    public override bool IsPresent(Problem problem) =>
        problem is { Circuit.Cools: true, Request.Site.Cooling.Kind: CoolingKind.Split };

    protected override Offer OfferIn(Problem problem, in Slot slot) =>
        new(problem.Circuit.MostKw, 1 / problem.Circuit.Cop(slot.Outlook.OutdoorC, Cooling.CoilC));
}
