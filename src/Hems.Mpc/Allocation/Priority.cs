namespace Hems.Mpc.Allocation;

/// <summary>
/// The one table of who gets power first, from the highest down. A limit binds the requests below it, and none above.
/// </summary>
internal enum Priority
{
    /// <summary>Request: heat for a room at <c>control.protect_c</c>.</summary>
    Protection,

    /// <summary>Limit: <c>grid.max_import_kw</c>.</summary>
    Connection,

    /// <summary>Limit: an operator's, and the gentle return after it.</summary>
    Operator,

    /// <summary>Request: the least power of a compressor that has not run long enough yet.</summary>
    MinimumRun,

    /// <summary>Limit: what an island can spare above the household's reserve.</summary>
    IslandReserve,

    /// <summary>Request: heat for a room that is clearly below its band.</summary>
    ColdRoom,

    /// <summary>Request: the least power of any run. No saving is worth stopping the compressor.</summary>
    RunningCompressor,

    /// <summary>Limit: the month's peak, which is paid for anyway.</summary>
    Peak,

    /// <summary>Request: the heat pump, for hygiene, a boost or the plan.</summary>
    HeatPump,

    /// <summary>Limit: the measured PV surplus. It binds only what a plan has meant for that.</summary>
    Surplus,

    /// <summary>Request: an electric source of heat, or a split unit.</summary>
    SecondSource,

    /// <summary>Limit: the connection's, while its meter is in doubt. No heat is held back for that.</summary>
    DoubtedConnection,

    /// <summary>Request: an appliance's start.</summary>
    Appliance,

    /// <summary>Request: a car for which the plan has power now. Plans put its deadline before heat that can wait.</summary>
    PlannedCar,

    /// <summary>Request: any other car that has a need.</summary>
    OtherCar,

    /// <summary>Request: a battery's forced charging.</summary>
    Charging,

    /// <summary>Request: the offer that a full car keeps.</summary>
    FullCar,
}
