using Hems.Model.Control;
using Hems.Mpc.Allocation;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Safety;

namespace Hems.Mpc.Control;

/// <summary>One asset between plans. Each step changes only the asset's own part of the command.</summary>
internal interface IAssetControl
{
    /// <summary>What it would do if there were no limit, by the plan or without one.</summary>
    ControlCycle Want(ControlCycle cycle, CycleContext context);

    /// <summary>The electricity for that. It is asked only while there is a limit.</summary>
    PowerRequest Request(Command wanted, CycleContext context);

    /// <returns>The cycle with its command cut to the grant, and what it will then draw.</returns>
    (ControlCycle Cycle, double TakenKw) Take(ControlCycle cycle, Grant grant, CycleContext context);

    /// <summary>Fits the command to what its device can be told.</summary>
    ControlCycle Finish(ControlCycle cycle, CycleContext context) => cycle;

    /// <summary>What is wrong with it, as of the last decision.</summary>
    IEnumerable<Finding> Findings() => [];
}
