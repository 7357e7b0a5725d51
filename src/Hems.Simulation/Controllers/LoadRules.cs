using Hems.Forecast;
using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Loads;
using Hems.Model.Sites;
using Hems.Mpc.Loads;
using NodaTime;

namespace Hems.Simulation.Controllers;

/// <summary>
/// Adds cars and appliances to a rule for the heating. They start at once. With <paramref name="prices"/>, they take the
/// surplus that heating and batteries leave, and the rest in the cheapest steps before their deadline, as evcc does.
/// </summary>
/// <param name="prices">The true ones, also of tomorrow.</param>
internal sealed class LoadRules(
    IController heating,
    Site site,
    Conditions? prices,
    Func<Wishes> wishes,
    SignalFeed signals
) : IController
{
    // These are evcc's default delays.
    private static readonly Duration StartDelay = Duration.FromMinutes(1);
    private static readonly Duration StopDelay = Duration.FromMinutes(3);

    private readonly LoadWatches watches = new(site);
    private readonly Instant[] settledAt = new Instant[site.Loads.Count];
    private (Instant? Time, Command Command, Wishes Wishes) last = (null, Command.HandsOff, Wishes.None);

    public Command Decide(Readings readings)
    {
        var (now, command) = (readings.Time, heating.Decide(readings));
        watches.Observe(readings, now - last.Time ?? Duration.Zero, last.Command, last.Wishes);
        var heatingKw = (readings.HeatPumpKw ?? 0) + readings.BesideHeatPumpKw;
        var surplusKw = readings.PvKw - readings.HouseholdKw - heatingKw - Math.Max(0, readings.BatteryKw ?? 0) ?? 0;
        var orders = GridOrders.At(signals.At(now), now);
        var leftKw = GridOrders.Least(
            orders.ControllableKw - heatingKw,
            GridOrders.Least(orders.SiteKw, site.Grid.MaxImportKw) + surplusKw
        );
        foreach (var (i, load) in site.Loads.Index())
        {
            var kw = WantedKw(i, load, now, surplusKw);
            kw = load.IsControllable && leftKw < kw ? (leftKw < load.MinKw ? 0 : leftKw.Value) : kw;
            surplusKw -= kw;
            leftKw -= kw;
            command = command.With(load, kw);
        }

        last = (now, command, wishes());
        return command;
    }

    private double WantedKw(int index, ILoad load, Instant now, double surplusKw)
    {
        var state = watches.States[load.Key] ?? default;
        var need = load.NeedAt(now, state with { Expected = null }, wishes(), site.Location.TimeZone);
        if (need is null || need.From > now)
        {
            return 0;
        }

        if (prices is null || need.Haste == Haste.AtOnce || (need.Haste == Haste.Planned && IsCheap(need, now, prices)))
        {
            return load.MaxKw;
        }

        var wasOn = last.Command.AssetsKw[load.Key] > 0 && last.Command.AssetsKw[load.Key] < load.MaxKw;
        settledAt[index] = wasOn == surplusKw >= load.MinKw ? now : settledAt[index];
        var waits = now - settledAt[index] <= (wasOn ? StopDelay : StartDelay);
        var isOn = waits ? wasOn : surplusKw >= load.MinKw;
        return isOn ? Math.Clamp(surplusKw, load.MinKw, load.MaxKw) : 0;
    }

    /// <summary>The later steps that are cheaper than this one do not hold the need.</summary>
    private static bool IsCheap(Need need, Instant now, Conditions prices)
    {
        var (first, cheaper) = (prices.IndexOf(now), Duration.Zero);
        var by = need.By!.Value - StopDelay;
        for (var i = first + 1; i < prices.Prices.Import.Length && prices.Start + (prices.Step * i) < by; i++)
        {
            var length = Duration.Min(prices.Step, by - (prices.Start + (prices.Step * i)));
            cheaper += prices.Prices.Import[i] < prices.Prices.Import[first] ? length : Duration.Zero;
        }

        return cheaper < need.Takes;
    }
}
