using System.Text.Json.Nodes;
using Hems.Grid.Eebus.Ship;
using Hems.Grid.Eebus.Spine;
using Hems.Runtime.State;
using NodaTime;
using static Hems.Grid.Eebus.Ship.Element;
using static Hems.Grid.Eebus.Spine.SpineValues;

namespace Hems.Grid.Eebus;

/// <summary>Our role towards the control box, in LPC and LPP: the data that it reads and writes.</summary>
internal sealed class ControllableSystem(ControlBox box, ServiceClock clock) : IRole
{
    private const string Characteristics = "electricalConnectionCharacteristicListData";
    private const int DurationKey = 2;
    private const double HighestKw = 1e6;

    /// <summary>One make of box has several entities alike, and it cannot be told which of them beats.</summary>
    private const int MostHearts = 8;

    private static readonly int[] Directions = [ControlBox.Import, ControlBox.Export];

    private static readonly string[] KeyNames =
    [
        FailsafeConsumption,
        "failsafeProductionActivePowerLimit",
        "failsafeDurationMinimum",
    ];

    private readonly HashSet<FeatureAddress> hearts = [];
    private SpineSession? met;
    private (StatedLimit, StatedLimit)? toldLimits;
    private FailsafeValues? toldValues;

    public IEnumerable<LocalFeature> Features =>
        [
            new(3, LoadControl, new(LimitDescriptions, DescribeLimits), new(Limits, ListLimits, WriteLimits)),
            new(4, DeviceConfiguration, new(KeyDescriptions, DescribeKeys), new(KeyValues, ListValues, WriteValues)),
            new(5, "ElectricalConnection", new LocalFunction(Characteristics, ListNominalPowers)),
        ];

    public IEnumerable<UseCase> UseCases =>
        [new("ControllableSystem", UseCase.Lpc, 1, 2, 3, 4), new("ControllableSystem", UseCase.Lpp, 1, 2, 3, 4)];

    public async Task MeetAsync(SpineSession session, RemoteDevice device)
    {
        List<RemoteFeature> fresh;
        lock (hearts)
        {
            if (met != session)
            {
                hearts.Clear();
            }

            met = session;
            fresh = [.. device.Servers(DeviceDiagnosis).Take(MostHearts).Where(each => hearts.Add(each.Address))];
        }

        // The read comes first, since a limit that the box writes at once ends the failsafe only after a heartbeat.
        var reads = fresh.ConvertAll(heart => session.ReadAsync(heart, Heartbeat));
        foreach (var heart in fresh)
        {
            await session.RelateAsync(Relations.Subscription, heart);
        }

        await Task.WhenAll(reads);
    }

    public void Hear(FeatureAddress source, Element command)
    {
        if (command[Heartbeat].Items.Any())
        {
            box.Heartbeat();
        }
    }

    /// <summary>Tells the box what has changed since the last call.</summary>
    public void Tell(SpineSession? session)
    {
        var limits = (box.Report(ControlBox.Import).Limit, box.Report(ControlBox.Export).Limit);
        var values = box.File.Values;
        if (limits != toldLimits)
        {
            session?.Notify(Limits);
        }

        if (values != toldValues)
        {
            session?.Notify(KeyValues);
        }

        toldLimits = limits;
        toldValues = values;
    }

    /// <summary>One make of box insists on a measurement's id, although nothing is measured.</summary>
    private static JsonArray DescribeLimits() =>
        Table(
            LimitDescriptions, [.. Directions.Select(direction =>
                Fields(
                    ("limitId", direction),
                    ("limitType", "signDependentAbsValueLimit"),
                    ("limitCategory", "obligation"),
                    ("limitDirection", direction == ControlBox.Import ? "consume" : "produce"),
                    ("measurementId", 0),
                    ("unit", "W"),
                    ("scopeType", "activePowerLimit")
                )
            )]);

    private static JsonArray DescribeKeys() =>
        Table(
            KeyDescriptions, [.. KeyNames.Select(
                (name, id) =>
                    Fields(
                        ("keyId", id),
                        ("keyName", name),
                        ("valueType", id == DurationKey ? "duration" : "scaledNumber"),
                        ("unit", id == DurationKey ? null : "W")
                    )
            )]);

    /// <summary>A row without its id has that in the selectors of the partial filter.</summary>
    private static long? IdOf(Element row, Element command, string function, string name) =>
        row[name].Whole ?? Filters(command, "partial").FirstOrDefault()[$"{function}Selectors"][name].Whole;

    private static IEnumerable<Element> Filters(Element command, string word) =>
        command["filter"].Items.Where(filter => filter["cmdControl"][word].Exists);

    private JsonArray ListLimits()
    {
        JsonArray Row(int direction)
        {
            var limit = box.Report(direction).Limit;
            return Fields(
                ("limitId", direction),
                ("isLimitChangeable", true),
                ("isLimitActive", limit.IsActive),
                ("timePeriod", limit.Ends is { } ends ? Fields(("endTime", Iso(ends - clock.Steady))) : null),
                ("value", Watts(direction == ControlBox.Import ? limit.Kw : -limit.Kw))
            );
        }

        return Table(Limits, [.. Directions.Select(Row)]);
    }

    private JsonArray ListValues()
    {
        static JsonArray Row(int id, string type, JsonNode value) =>
            Fields(("keyId", id), ("value", Fields((type, value))), ("isValueChangeable", true));
        return Table(
            KeyValues,
            [
                .. Directions.Select(each => Row(each, "scaledNumber", Watts(box.Report(each).FailsafeKw))),
                Row(DurationKey, "duration", Iso(Duration.FromHours(box.File.Values.Hours))),
            ]
        );
    }

    private JsonArray ListNominalPowers() =>
        Table(
            Characteristics, [.. Directions.Select(direction =>
                Fields(
                    ("electricalConnectionId", 0),
                    ("parameterId", 0),
                    ("characteristicId", direction),
                    ("characteristicContext", "entity"),
                    (
                        "characteristicType",
                        $"contractual{(direction == ControlBox.Import ? "Consumption" : "Production")}NominalMax"
                    ),
                    ("value", Watts(box.NominalKw[direction])),
                    ("unit", "W")
                )
            )]);

    /// <summary>All rows are checked before any is taken.</summary>
    private string? WriteLimits(Element command)
    {
        var changes = new Dictionary<int, Func<StatedLimit, StatedLimit>>();
        foreach (var filter in Filters(command, "delete"))
        {
            if (filter["loadControlLimitDataElements"]["timePeriod"].Exists)
            {
                var id = filter[$"{Limits}Selectors"]["limitId"].Whole;
                foreach (var direction in Directions.Where(each => id is null || id == each))
                {
                    changes[direction] = old => old with { Ends = null };
                }
            }
        }

        foreach (var row in command.Rows(Limits))
        {
            if (IdOf(row, command, Limits, "limitId") is not ((ControlBox.Import or ControlBox.Export) and var id))
            {
                return "there is no such limit";
            }

            if (Change(row, (int)id!, endsOld: changes.ContainsKey((int)id)) is not { } change)
            {
                return "a limit needs a value in W that is not negative for consumption, and a duration in ISO 8601";
            }

            changes[(int)id] = change;
        }

        return changes.Count == 0 ? "it holds no limit" : box.Write(changes.Select(each => (each.Key, each.Value)));
    }

    /// <summary>A row that switches the limit states its duration too. Without one, the limit does not end.</summary>
    /// <returns>Null if the row cannot be read.</returns>
    private Func<StatedLimit, StatedLimit>? Change(Element row, int direction, bool endsOld)
    {
        var (active, value, end) = (row["isLimitActive"], row["value"], row["timePeriod"]["endTime"]);

        // Feed-in is negative by the standard. A positive limit on it can only mean the same.
        var kw = value.Kw() is { } signed && direction == ControlBox.Export ? Math.Abs(signed) : value.Kw();
        var ends = clock.Steady + end.Length(clock.Now);
        if (
            (active.Exists && active.Flag is null)
            || (value.Exists && kw is not (>= 0 and < HighestKw))
            || (end.Exists && ends is null)
        )
        {
            return null;
        }

        return old =>
            new(active.Flag ?? old.IsActive, kw ?? old.Kw, ends ?? (endsOld || active.Exists ? null : old.Ends));
    }

    private string? WriteValues(Element command)
    {
        var values = box.File.Values;
        foreach (var row in command.Rows(KeyValues))
        {
            var (kw, length) = (row["value"]["scaledNumber"].Kw(), row["value"]["duration"].Length(clock.Now));
            values = IdOf(row, command, KeyValues, "keyId") switch
            {
                ControlBox.Import when kw < HighestKw => values with { ImportKw = kw },
                ControlBox.Export when kw < HighestKw => values with { ExportKw = kw },
                DurationKey when length is { } known => values with { Hours = known.TotalHours },
                _ => null,
            };
            if (values is null)
            {
                return "there is no such key, or its value is of another kind";
            }
        }

        return box.Write(values);
    }
}
