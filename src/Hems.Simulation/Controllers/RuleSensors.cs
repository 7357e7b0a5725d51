using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Simulation.Controllers;

/// <summary>What every rule makes of the readings: the season, the compressor's state, and the rooms.</summary>
internal sealed class RuleSensors(Site site, Func<Wishes>? wishes)
{
    private readonly SeasonSwitch season = new(site);
    private CompressorState compressor = CompressorState.Rested;
    private Readings? readings;

    public Circuit Circuit => Circuit.Of(site, season.Cools);

    public (double RoomC, Comfort Comfort)[] Rooms { get; } = new (double, Comfort)[site.Zones.Count];

    public bool IsRunning => compressor.IsRunning;

    public bool MayRun => IsRunning || readings!.Time >= compressor.Since + site.HeatPump.MinimumRest;

    public bool MayStop => !IsRunning || readings!.Time >= compressor.Since + site.HeatPump.MinimumRun;

    /// <summary>The coldest water for the rooms.</summary>
    public double LowestFlowC => Circuit.ActsOnAir ? Cooling.CoilC : site.Cooling.LowestFlowC(readings!.DewPointC);

    public void Observe(Readings now)
    {
        var running = now.CompressorRunning
            ?? (Circuit.UsesCompressor ? Math.Abs(now.HeatKw ?? 0) : 0) + now.HotWaterKw > 0;
        (readings, compressor) = (now, running == IsRunning ? compressor : new CompressorState(running, now.Time));
        if (site.Control.Season == Season.Auto)
        {
            Fill(Circuit.Of(site, cools: true), now);
            season.Observe(
                now.Time,
                now.OutdoorC!.Value,
                Rooms.Max(room => room.Comfort.LowC - room.RoomC),
                Rooms.Average(room => room.RoomC - room.Comfort.HighC)
            );
        }

        Fill(Circuit, now);
    }

    private void Fill(Circuit circuit, Readings now)
    {
        for (var i = 0; i < Rooms.Length; i++)
        {
            Rooms[i] = (
                now.Zones[site.Zones[i].Name].RoomC!.Value,
                circuit.ComfortAt(wishes?.Invoke() ?? Wishes.None, site.Zones[i], now.Time)
            );
        }
    }
}
