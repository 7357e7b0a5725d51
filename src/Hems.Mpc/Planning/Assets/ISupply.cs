using Hems.Solver;

namespace Hems.Mpc.Planning.Assets;

/// <summary>What stands between the sources and the zones.</summary>
internal interface ISupply
{
    /// <summary>Writes its equations, with the heat pump in them.</summary>
    void Add(Problem problem);

    void Feed(QuadraticProgram program, int k, Variable source);

    void Draw(QuadraticProgram program, int k, Variable zone);
}
