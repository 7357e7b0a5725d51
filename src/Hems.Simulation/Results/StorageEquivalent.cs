using Hems.Model.Sites;

namespace Hems.Simulation.Results;

/// <summary>CombiVolt's way to set a water store beside a battery: the electricity that fills its free range.</summary>
public static class StorageEquivalent
{
    private const double Cop = 3;

    /// <summary>Of the tank, the buffer and the cold store.</summary>
    public static double Kwh(Site site)
    {
        var tankKwh = site.HotWater is { } tank ? tank.CapacityKwhPerK * (tank.MaxC - tank.MinC) : 0;
        var bufferKwh = site.Buffer is { } buffer ? buffer.CapacityKwhPerK * (buffer.MaxC - buffer.StartC) : 0;
        var coldKwh = site.ColdStore is { } cold ? cold.CapacityKwhPerK * (cold.RechargeC - cold.MinC) : 0;
        return (tankKwh + bufferKwh + coldKwh) / Cop;
    }
}
