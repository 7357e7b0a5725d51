using Hems.Solver;

namespace Hems.Mpc.Planning.Assets.Sources;

/// <summary>A rod in the tank. One that cannot modulate gives its planned mean by running for a part of the step.</summary>
internal sealed class ImmersionHeaterAsset : SourceAsset
{
    public override bool IsPresent(Problem problem) =>
        problem is { Tank: not null, Request.Site.ImmersionHeater: not null };

    protected override Offer OfferIn(Problem problem, in Slot slot) =>
        new(problem.Request.Site.ImmersionHeater!.PowerKw, ElectricPerKw: 1);

    protected override void Deliver(Problem problem, int k, Variable output) =>
        problem.Tank!.Feed(problem.Program, k, output);
}
