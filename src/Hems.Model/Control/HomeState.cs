using Hems.Model.Assets;
using Hems.Model.Buildings;
using Hems.Model.Loads;
using NodaTime;

namespace Hems.Model.Control;

/// <param name="UnexplainedGainKw">Heat that the room gains beyond what the model accounts for.</param>
/// <param name="MarginK">How far above the edge of its band the room is planned.</param>
public readonly record struct ZoneState(
    ZoneTemperatures Temperatures,
    double UnexplainedGainKw = 0,
    double MarginK = 0
)
{
    /// <summary>The room's reading may be too warm, so plans keep it this far above the band's lower edge.</summary>
    internal double CautionK { get; init; }

    /// <summary>Of the unexplained gain of a learnt zone, the part that is not expected to fade.</summary>
    internal double LastingGainKw { get; init; }

    /// <summary>Null takes the weather to have been as it is now.</summary>
    internal DelayedWeather? Delayed { get; init; }
}

public readonly record struct CompressorState(bool IsRunning, Instant Since)
{
    /// <summary>Off for so long that no rest time is left.</summary>
    public static CompressorState Rested { get; } = new(false, NodaConstants.UnixEpoch);
}

public readonly record struct Peaks(double ImportKw, double ExportKw);

/// <summary>The best estimate of the home at one instant; where a plan starts.</summary>
public sealed partial record HomeState
{
    public required Instant Time { get; init; }

    /// <summary>In the order of the site's zones.</summary>
    public required IReadOnlyList<ZoneState> Zones { get; init; }

    /// <summary>The mean over the whole tank.</summary>
    public double? TankC { get; init; }

    /// <summary>
    /// How far that mean may fall below the tank's minimum, because the hot water lies on top of the cold.
    /// </summary>
    public double TankSlackK { get; init; }

    public double? BufferC { get; init; }

    public double? ColdStoreC { get; init; }

    /// <summary>It is the cooling season.</summary>
    public bool Cools { get; init; }

    /// <summary>The highest that is measured in any room.</summary>
    public double? DewPointC { get; init; }

    /// <summary>By the batteries' keys. One that is missing is not planned.</summary>
    internal AssetValues<double> Socs { get; init; }

    /// <summary>By the names of cars and appliances.</summary>
    internal AssetValues<LoadState> Loads { get; init; }

    /// <summary>The highest quarter-hour means of this month so far.</summary>
    public Peaks MonthPeaks { get; init; }

    /// <summary>What loads that we do not steer take just now.</summary>
    public double OtherLoadsKw { get; init; }

    public CompressorState Compressor { get; init; } = CompressorState.Rested;

    /// <summary>The compressor is heating the tank, so going on with that needs no turn of the valve.</summary>
    internal bool HeatsTank { get; init; }

    /// <summary>Null unless the heat pump is given a hot-water setpoint, and its tank has been watched.</summary>
    internal TankThermostat? Thermostat { get; init; }

    /// <summary>Null where the heat pump is told when to run, or nothing has been seen of it.</summary>
    internal UnitState? Unit { get; init; }

    /// <summary>When the tank was last hot enough. Null plans no disinfection.</summary>
    public Instant? LastDisinfection { get; init; }
}
