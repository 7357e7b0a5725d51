using Hems.Model.Control;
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

    public Site Site => Balance.Site;

    public Readings Readings => Balance.Readings;

    public Situation? Situation => Balance.Situation;

    public Step? Step => Plan?.Steps[Index];

    public bool IsBlocked => Orders.BlockedUntil is not null && !Protects;

    /// <summary>PV less the loads that Hems does not steer, where that is measured and fresh.</summary>
    public double? SurplusKw =>
        ReadingsAreFresh ? Balance.AcPvKw - Readings.HouseholdLoadKw(Site) - Readings.OthersKw(Site) : null;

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
