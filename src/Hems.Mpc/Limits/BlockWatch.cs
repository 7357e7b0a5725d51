using Hems.Mpc.Safety;
using NodaTime;

namespace Hems.Mpc.Limits;

/// <summary>Finds a heat pump that runs on through a block, as with a contact that is wired wrongly.</summary>
internal sealed class BlockWatch
{
    /// <summary>More than pumps and standby draw.</summary>
    private const double RunningKw = 0.5;

    /// <summary>A unit may finish its defrosting or its shortest run first.</summary>
    private static readonly Duration Patience = Duration.FromMinutes(10);

    private Duration running;
    private bool wasBlocked;

    public Finding? Finding =>
        running < Patience
            ? null
            : new(
                FindingKind.BlockNotKept,
                "heat pump",
                "it keeps drawing power through the grid operator's block. Check the wiring of its SG Ready contacts, "
                    + "their setting on the unit, and its meter"
            );

    /// <param name="blocks">The command that is now given must stop the unit.</param>
    /// <param name="heatPumpKw">What it drew under the command before.</param>
    public void Observe(Duration elapsed, bool blocks, double? heatPumpKw)
    {
        running = wasBlocked && blocks && heatPumpKw > RunningKw ? running + elapsed : Duration.Zero;
        wasBlocked = blocks;
    }
}
