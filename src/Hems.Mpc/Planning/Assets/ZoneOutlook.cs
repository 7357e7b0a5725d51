using Hems.Model.Buildings;

namespace Hems.Mpc.Planning.Assets;

/// <summary>What a zone has to expect in a step.</summary>
/// <param name="LowC">With <paramref name="HighC"/>, the comfort band at the step's end.</param>
/// <param name="Idle">Where it would be if no zone got any heat or cold.</param>
internal readonly record struct ZoneOutlook(double SolarGainKw, double LowC, double HighC, ZoneTemperatures Idle);
