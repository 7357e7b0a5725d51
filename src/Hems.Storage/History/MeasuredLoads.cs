using Hems.Model.Control;
using Hems.Model.Loads;

namespace Hems.Storage.History;

internal static class MeasuredLoads
{
    /// <returns>The sum of those that have a reading. Null if none has.</returns>
    public static double? MeasuredKw(this Readings readings, IEnumerable<ILoad> loads) =>
        loads.Select(load => readings.AssetsKw[load.Key]).Aggregate((double?)null, (sum, kw) => sum + kw ?? sum ?? kw);
}
