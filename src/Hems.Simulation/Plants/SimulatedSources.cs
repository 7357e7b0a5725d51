using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Simulation.Plants;

/// <summary>The second sources of both plants.</summary>
internal static class SimulatedSources
{
    /// <param name="tankC">At the thermostat of a source in the tank.</param>
    /// <param name="roomKw">What the tank, and what the rooms or their buffer, can take.</param>
    /// <param name="leftKw">The electricity that an island has for them.</param>
    public static AssetValues<double> Run(
        Site site,
        Command command,
        in Settings own,
        double? tankC,
        (double Tank, double Rooms) roomKw,
        double leftKw
    )
    {
        var given = default(AssetValues<double>);
        for (var i = 0; i < site.Sources.Count; i++)
        {
            var source = site.Sources[i];
            var isOn =
                own.CallsForBackup
                && !source.HeatsTank
                && !(source.IsElectric && command.HeatPump.SgReady == SgReady.Blocked);
            var askedKw = Math.Clamp(command.AssetsKw[source.Key] ?? (isOn ? source.PowerKw : 0), 0, source.PowerKw);
            var kw = askedKw > 0 && !source.Modulates ? source.PowerKw : askedKw;
            var tankIsHot = site.HotWater is not { } tank || !(tankC < Math.Max(tank.MaxC, HotWaterTank.DisinfectionC));
            kw = Math.Min(kw, source.HeatsTank ? (tankIsHot ? 0 : roomKw.Tank) : roomKw.Rooms);
            kw = source.IsElectric ? Math.Min(kw, leftKw - given.Electric()) : kw;
            given = given.Plus(source.Key, kw);
        }

        return given;
    }

    /// <summary>Each source has a meter.</summary>
    public static AssetValues<double> Read(Site site, in SecondHeat heat, Func<double, double> meter)
    {
        var readings = default(AssetValues<double>);
        for (var i = 0; i < site.Sources.Count; i++)
        {
            readings = readings.With(site.Sources[i].Key, meter(heat.SourcesKw[site.Sources[i].Key] ?? 0));
        }

        return readings;
    }
}
