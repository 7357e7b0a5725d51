using Hems.Model;
using NodaTime;

namespace Hems.Runtime.Diagnosis;

internal enum Complaint
{
    Cold,
    Dear,
}

internal enum Cause
{
    LowWish,
    RaisedWish,
    NoHeat,
    NotRunning,
    OperatorLimit,
    PowerLimit,
    HeatPumpSilent,
    HotWater,
    AtCapacity,
    SuddenLoss,
    QuietHours,
    WeakHeat,
    OwnCurve,
    WarmForecast,
    PlannedDip,
    RoomSensor,
    HighPrices,
    ColdWeather,
    MoreHeating,
    SecondHeat,
    Household,
    Loads,
    LittleSun,
    Unknown,
}

/// <summary>A cause that holds beside the first.</summary>
internal sealed record FurtherCause(Cause Cause, Words Evidence)
{
    public Words Message => CauseWords.Of(Cause).Message;

    public Words Advice => CauseWords.Of(Cause).Advice;
}

/// <summary>A cold spell or a dear day, with its likely cause.</summary>
/// <param name="Summary">What has happened.</param>
/// <param name="Evidence">The figures that point to the cause.</param>
internal sealed record Incident(
    Complaint Kind,
    string? Zone,
    Instant From,
    Instant To,
    Cause Cause,
    Words Summary,
    IReadOnlyList<Words> Evidence
)
{
    public IReadOnlyList<FurtherCause> Further { get; init; } = [];

    public Words Message => CauseWords.Of(Cause).Message;

    public Words Advice => CauseWords.Of(Cause).Advice;
}
