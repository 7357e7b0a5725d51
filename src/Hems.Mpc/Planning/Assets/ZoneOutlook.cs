using Hems.Model.Buildings;
using Hems.Model.Control;

namespace Hems.Mpc.Planning.Assets;

/// <summary>What a zone has to expect in a step.</summary>
/// <param name="ExtraGainKw">Beside the sun and the zone's mean internal gain.</param>
/// <param name="LowC">With <paramref name="HighC"/>, the comfort band at the step's end.</param>
/// <param name="Unused">The part of that band which the objective does not use.</param>
/// <param name="Idle">Where it would be if no zone got any heat or cold.</param>
internal readonly record struct ZoneOutlook(
    double SolarGainKw,
    double ExtraGainKw,
    double LowC,
    double HighC,
    Band Unused,
    ZoneTemperatures Idle
);
