using Hems.Model.Control;
using Hems.Model.Loads;
using NodaTime;

namespace Hems.Mpc.Loads;

/// <summary>Follows one load's sessions through the readings.</summary>
internal interface ILoadWatch
{
    LoadState State { get; }

    /// <summary>The session that lasts, or else the one that ended last.</summary>
    Session? Latest { get; }

    /// <param name="offeredKw">The command since the last readings, and <paramref name="wishes"/> those in force then.</param>
    void Observe(Readings now, Duration elapsed, double? offeredKw, Wishes wishes);

    /// <summary>Takes in the sessions from before a restart, oldest first.</summary>
    void Recall(IReadOnlyList<Session> sessions);

    /// <summary>The clock has jumped by this much while no time passed.</summary>
    void Shift(Duration jump);
}
