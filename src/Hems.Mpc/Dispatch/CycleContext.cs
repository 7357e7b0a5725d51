using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Loads;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc.Allocation;
using NodaTime;

namespace Hems.Mpc.Dispatch;

/// <summary>All that one cycle's limits and assets may look at.</summary>
/// <param name="Orders">The operators', with the limits that linger for a gentle return.</param>
/// <param name="Elapsed">Since the cycle before.</param>
internal sealed record CycleContext(PowerBalance Balance, GridOrders Orders, Objective Objective, Duration Elapsed)
{
    private static readonly Duration LastCall = Duration.FromMinutes(3);

    /// <summary>Null unless a plan is followed.</summary>
    public Plan? Plan { get; init; }

    public int Index { get; init; }

    /// <summary>The step by which the valves share the heat. They may do so while the heat pump is left alone.</summary>
    public Step? ValveStep { get; init; }

    /// <summary>
    /// The powers are means over so short a time that they tell more about the present than the plan does.
    /// </summary>
    public bool ReadingsAreFresh { get; init; }

    /// <summary>A room needs heat whatever any plan, limit or block says.</summary>
    public bool Protects { get; init; }

    /// <summary>A room is cold while no plan is followed, so the second sources are called on.</summary>
    public bool NeedsHelp { get; init; }

    public bool IsPaused { get; init; }

    public Wishes Wishes { get; init; } = Wishes.None;

    public AssetValues<LoadState> Loads { get; init; }

    /// <summary>As the meters have them. In <see cref="Readings"/>, a car takes no more than it is offered.</summary>
    public Readings Metered { get; init; } = Balance.Readings;

    public Site Site => Balance.Site;

    public Readings Readings => Balance.Readings;

    public Situation? Situation => Balance.Situation;

    public Step? Step => Plan?.Steps[Index];

    public bool IsBlocked => Orders.BlockedUntil is not null && !Protects;

    /// <summary>PV less the loads that Hems cannot turn down, where that is measured and fresh.</summary>
    public double? FreeKw =>
        ReadingsAreFresh
            ? Balance.AcPvKw - Readings.HouseholdLoadKw(Site) - Readings.OthersKw(Site) - Balance.AppliancesKw
            : null;

    /// <summary>What the cars' planned power leaves of that for the heating.</summary>
    public double? SurplusKw => Site.Loads.Count == 0 ? FreeKw : FreeKw - Site.Cars.Sum(car => Step?.KwOf(car) ?? 0);

    /// <summary>What a plan has the batteries store. It comes before other uses of the surplus.</summary>
    public double PlannedChargeKw =>
        Step is { } step ? Math.Max(0, step.BatteryKw - Math.Max(0, step.PvKw - Site.HybridInverterKw)) : 0;

    public Need? NeedOf(ILoad load, LoadState? state = null) =>
        load.NeedAt(Readings.Time, state ?? Loads[load.Key] ?? default, Wishes, Site.Location.TimeZone);

    /// <summary>It is due at once, or another cycle's wait would miss its deadline, whatever the plan says.</summary>
    public bool IsUrgent(Need need) =>
        need.Haste == Haste.AtOnce || (need.IsPromised && Readings.Time + need.Takes + LastCall >= need.By);

    /// <summary>The priority of heat for the rooms, which is this one unless they are cold.</summary>
    public Priority ForRooms(Priority usual)
    {
        if (Protects)
        {
            return Priority.Protection;
        }

        return Situation is { RoomIsCold: true } ? Priority.ColdRoom : usual;
    }
}
