using System.Text.Json.Nodes;
using Hems.Grid.Eebus.Ship;
using NodaTime;
using NodaTime.Text;
using static Hems.Grid.Eebus.Ship.Element;

namespace Hems.Grid.Eebus.Spine;

/// <summary>SPINE's numbers and durations, and the names that both roles use.</summary>
internal static class SpineValues
{
    public const string LoadControl = "LoadControl";
    public const string LimitDescriptions = "loadControlLimitDescriptionListData";
    public const string Limits = "loadControlLimitListData";
    public const string DeviceConfiguration = "DeviceConfiguration";
    public const string KeyDescriptions = "deviceConfigurationKeyValueDescriptionListData";
    public const string KeyValues = "deviceConfigurationKeyValueListData";
    public const string FailsafeConsumption = "failsafeConsumptionActivePowerLimit";
    public const string DeviceDiagnosis = "DeviceDiagnosis";
    public const string Heartbeat = "deviceDiagnosisHeartbeatData";

    private const int WidestScale = 18;
    private const int LongestText = 40;

    /// <summary>The rows of a list function, as those of <c>xListData</c> under <c>xData</c>.</summary>
    public static IEnumerable<Element> Rows(this Element command, string function) =>
        command[function][RowName(function)].Items;

    public static JsonArray Table(string function, params JsonNode?[] rows) =>
        Fields((RowName(function), List(rows)));

    /// <summary>From a scaled number of watts.</summary>
    public static double? Kw(this Element scaled) =>
        (scaled["scale"].Exists ? scaled["scale"].Whole : 0) is >= -WidestScale and <= WidestScale and var scale
            ? scaled["number"].Whole * Math.Pow(10, scale) / 1000
            : null;

    public static JsonArray Watts(double kw) => Fields(("number", (long)Math.Round(kw * 1000)), ("scale", 0));

    /// <summary>Reads an ISO 8601 duration, or a time, which then counts from now.</summary>
    public static Duration? Length(this Element element, Instant now)
    {
        if (element.Text is not { Length: <= LongestText } text)
        {
            return null;
        }

        try
        {
            if (OffsetDateTimePattern.ExtendedIso.Parse(text) is { Success: true } time)
            {
                return time.Value.ToInstant() - now;
            }

            var start = now.InUtc().LocalDateTime;
            return PeriodPattern.NormalizingIso.Parse(text) is { Success: true } period
                ? (start + period.Value).InUtc().ToInstant() - now
                : null;
        }
        catch (Exception error) when (error is OverflowException or ArgumentOutOfRangeException)
        {
            return null;
        }
    }

    public static string Iso(Duration length) =>
        length < Duration.FromSeconds(1)
            ? "PT0S"
            : PeriodPattern.NormalizingIso.Format(Period.FromSeconds((long)length.TotalSeconds));

    private static string RowName(string function) => function.Replace("ListData", "Data", StringComparison.Ordinal);
}
