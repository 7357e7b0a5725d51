using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Mpc;
using Hems.Mpc.Learning;
using Hems.Mpc.Loop;
using Hems.Storage.History;

namespace Hems.Runtime.State;

/// <summary>The running site, read-only. Wishes and signals go in through their intakes.</summary>
internal interface ISiteView
{
    /// <summary>Raised on the fast loop, so a handler must not wait for anything.</summary>
    event Action<CycleRecord>? CycleEnded;

    bool ClockIsSet { get; }

    Wishes Wishes { get; }

    IReadOnlyList<GridSignal> Signals { get; }

    /// <summary>The last good plan, and whether a later attempt has failed.</summary>
    PlanInForce? Plan { get; }

    /// <summary>What operators are offered. Nothing is promised while no plan is followed.</summary>
    IReadOnlyList<FlexibleStep> Flexibility { get; }

    LearntModel? Model { get; }

    /// <summary>What is known of a heat pump that keeps its own curve. Null unless that is learnt.</summary>
    OwnBehaviour? Unit { get; }

    MonthSoFar? Month { get; }

    /// <summary>The sums of the whole stored history.</summary>
    HistoryRow? Totals { get; }

    /// <summary>The measured energy of each car and appliance in it.</summary>
    IReadOnlyList<(string Name, double? Kwh)> LoadTotals { get; }

    /// <summary>The fast loop's last cycle.</summary>
    CycleRecord? Latest { get; }

    /// <summary>The gravest first.</summary>
    IReadOnlyList<Alarm> StandingAlarms { get; }
}
