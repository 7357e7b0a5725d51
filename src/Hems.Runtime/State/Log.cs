using System.Net;
using Microsoft.Extensions.Logging;

namespace Hems.Runtime.State;

internal static partial class Log
{
    [LoggerMessage(LogLevel.Information, "Controlling {Site}; topics are under hems/{Site}/ at {Broker}, port {Port}")]
    public static partial void Started(this ILogger log, string site, string broker, int port);

    [LoggerMessage(LogLevel.Information, "The page is at {Scheme}://{Address}/")]
    public static partial void Serving(this ILogger log, string scheme, IPEndPoint address);

    [LoggerMessage(LogLevel.Information, "{Mode} ({Reason}): {Action}")]
    public static partial void Acting(this ILogger log, string mode, string reason, string action);

    [LoggerMessage(LogLevel.Warning, "{Part}: {Trouble}")]
    public static partial void Trouble(this ILogger log, string part, string trouble);

    [LoggerMessage(LogLevel.Information, "{Part}: working again")]
    public static partial void Recovered(this ILogger log, string part);

    [LoggerMessage(LogLevel.Warning, "Ignored a retained message on {Topic}. Publish commands without the retain flag")]
    public static partial void IgnoredRetained(this ILogger log, string topic);

    [LoggerMessage(LogLevel.Warning, "The broker has turned {Client} away: {Reason}")]
    public static partial void TurnedAway(this ILogger log, EndPoint client, string reason);

    [LoggerMessage(LogLevel.Information, "{Device} is back on its own control")]
    public static partial void Released(this ILogger log, string device);

    [LoggerMessage(LogLevel.Error, "{Device} could not be put in the safe state: {Trouble}. Check it by hand")]
    public static partial void NotReleased(this ILogger log, string device, string trouble);

    [LoggerMessage(LogLevel.Error, "Planning failed unexpectedly")]
    public static partial void PlanningCrashed(this ILogger log, Exception error);

    [LoggerMessage(LogLevel.Warning, "A plan is followed, but could not be recorded for a replay")]
    public static partial void PlanNotRecorded(this ILogger log, Exception error);

    [LoggerMessage(LogLevel.Error, "Learning failed unexpectedly; the model stays as it is")]
    public static partial void LearningCrashed(this ILogger log, Exception error);

    [LoggerMessage(
        LogLevel.Information,
        "New model: loss {Loss:0} W/K, room {Room:0.0} and slab {Slab:0.0} kWh/K, rated COP {Cop:0.00}"
    )]
    public static partial void Adopted(this ILogger log, double loss, double room, double slab, double cop);

    [LoggerMessage(LogLevel.Information, "The first model comes from {Days:0} days of Home Assistant's history")]
    public static partial void LearntFromHistory(this ILogger log, double days);

    [LoggerMessage(LogLevel.Information, "No first model from Home Assistant's history: {Reason}")]
    public static partial void NoFirstModel(this ILogger log, string reason);

    [LoggerMessage(LogLevel.Information, "Reloaded {Path}")]
    public static partial void Reloaded(this ILogger log, string path);
}
