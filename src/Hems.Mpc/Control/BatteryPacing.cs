using Hems.Model.Control;
using Hems.Model.Electricity;
using NodaTime;

namespace Hems.Mpc.Control;

/// <summary>
/// Spends a day's writes on a battery whose mode is stored. Some are kept for trading with the grid, which earns
/// more than holding or limiting does. What cannot be afforded leaves it on automatic.
/// </summary>
internal sealed class BatteryPacing(Battery battery)
{
    /// <summary>That leaves some of the device's budget to operators, limits and a restart.</summary>
    public const int ChangesPerDay = 14;

    private const int KeptForTrading = 6;

    /// <summary>A trade, or a change of its power, is worth a write from this share of the battery's most.</summary>
    private const double Tolerance = 0.25;

    private static readonly Duration Day = Duration.FromDays(1);
    private static readonly Duration Pause = Duration.FromMinutes(30);

    private readonly Queue<Duration> changes = [];
    private BatteryCommand last = BatteryCommand.Auto;
    private Duration clock = Pause;
    private Duration changed;

    public BatteryCommand Next(BatteryCommand planned, Duration elapsed)
    {
        clock += elapsed;
        while (changes.TryPeek(out var oldest) && clock - oldest >= Day)
        {
            changes.Dequeue();
        }

        var next = Affordable(Worthwhile(planned));
        if (next != last)
        {
            (last, changed) = (next, clock);
            changes.Enqueue(clock);
        }

        return next;
    }

    private BatteryCommand Worthwhile(BatteryCommand planned) =>
        planned.Mode switch
        {
            _ when planned.PowerKw >= Tolerance * battery.MaxChargeKw => planned,
            BatteryMode.Charge when !battery.Lacks.Contains(BatteryMode.Hold) => new(BatteryMode.Hold),
            BatteryMode.Charge or BatteryMode.Discharge => BatteryCommand.Auto,
            _ => planned,
        };

    private BatteryCommand Affordable(BatteryCommand planned)
    {
        // One write is always kept for the way back.
        var mayChange = planned.Mode is BatteryMode.Charge or BatteryMode.Discharge
            ? changes.Count + 2 <= ChangesPerDay
            : changes.Count + 2 <= ChangesPerDay - KeptForTrading
                && (last != BatteryCommand.Auto || clock - changed >= Pause);
        if (planned.Mode != last.Mode)
        {
            return mayChange ? planned : BatteryCommand.Auto;
        }

        var isOff = Math.Abs(planned.PowerKw - last.PowerKw) > Tolerance * battery.MaxChargeKw;
        return !isOff ? last
            : mayChange ? planned
            : BatteryCommand.Auto;
    }
}
