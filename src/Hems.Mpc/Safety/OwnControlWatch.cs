namespace Hems.Mpc.Safety;

/// <summary>
/// Finds a heat pump that heats when it is told to, and not when it is left to itself, as in its summer mode. Taking the
/// hands off such a unit would leave the home cold.
/// </summary>
internal sealed class OwnControlWatch
{
    private const double IdleHours = 1.5;

    // A room counts as cold from the first. From the second, time counts several times over, since it may be falling fast.
    private const double ColdK = 0.3;
    private const double VeryColdK = 1;
    private const double Haste = 4;

    // A unit that has lately heated the rooms by itself for an hour is in no summer mode. It pauses for its own
    // hysteresis, a hot floor or a thermostat, and gets far longer to come back.
    private const double ProofHours = 1;
    private const double ProofLastsHours = 48;
    private const double ProvenIdleHours = 6;

    /// <summary>A unit that does not answer an order within this is out of order, and steering it is no help.</summary>
    private const double AnswerHours = 0.75;

    /// <summary>After this, the unit gets another chance.</summary>
    private const double MemoryHours = 24 * 30;

    private double idleHours;
    private double leftHours;
    private double heatedHours;
    private bool hasAnswered;

    /// <summary>Plans are followed although the safety rule would leave the unit to itself.</summary>
    public bool NeedsOrders => leftHours > 0;

    public bool HasFailed => NeedsOrders && hasAnswered;

    /// <param name="wasAlone">It was left to itself, without a limit.</param>
    /// <param name="runs">Null where nothing tells it.</param>
    /// <param name="heatsRooms">Its heat is measured, and goes to the rooms.</param>
    /// <param name="lackK">How far a reading that is not stuck lies below the band.</param>
    public void Observe(double hours, bool wasAlone, bool? runs, bool heatsRooms, double lackK)
    {
        heatedHours = (heatedHours * Math.Exp(-hours / ProofLastsHours)) + (wasAlone && heatsRooms ? hours : 0);

        // However long it has heated, the proof has faded after its time.
        heatedHours = Math.Min(heatedHours, Math.E * ProofHours);
        var isProven = heatedHours >= ProofHours;
        var countedHours = lackK > VeryColdK && !isProven ? Haste * hours : hours;
        idleHours = wasAlone && runs == false && lackK > ColdK ? idleHours + countedHours : 0;
        leftHours -= hours;
        if (idleHours >= (isProven ? ProvenIdleHours : IdleHours) && !NeedsOrders)
        {
            leftHours = AnswerHours;
            idleHours = 0;
            hasAnswered = false;
        }
        else if (NeedsOrders && !hasAnswered && runs == true)
        {
            leftHours = MemoryHours;
            hasAnswered = true;
        }
    }
}
