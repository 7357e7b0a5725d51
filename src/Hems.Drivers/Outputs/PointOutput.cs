using Hems.Drivers.Profiles;
using NodaTime;

namespace Hems.Drivers.Outputs;

/// <summary>An output as one setting of a device, on any transport.</summary>
/// <param name="Place">The device without any setting.</param>
internal sealed record PointOutput(OutputSignal Signal, DeviceSettings Place, Setting Setting) : SiteOutput(Signal)
{
    private const string OutputsOn = "outputs on ";

    /// <summary>What it gets for each intent, as a formula. Null if it follows its signal.</summary>
    public IReadOnlyDictionary<Intent, string>? Writes { get; init; }

    public double On { get; init; } = 1;

    public double Off { get; init; }

    /// <summary>How long a value lasts once Hems has lost its power. Null if it stays.</summary>
    public Duration? Lifetime => Place.Profile.OnGpio && Setting.Release == 0 ? Duration.Zero : Setting.Expires;

    public override string Target => TargetOf(Place, Setting.Point);

    public string Identity => IdentityOf(Place, Setting.Point);

    /// <summary>Tells apart points that differ only in a query or a body, which no message shows.</summary>
    public static string IdentityOf(DeviceSettings place, Point point) =>
        point.Remote?.Write is { } write && write != new Request(write.Target, RemotePoint.Value)
            ? $"{TargetOf(place, point)} {write.Target} {write.Body}"
            : TargetOf(place, point);

    /// <summary>No device of a site file can have such a name.</summary>
    public static bool IsDeviceName(string name) => name.Contains(OutputsOn, StringComparison.Ordinal);

    /// <summary>One device for each place, so that a silent one holds up no other. Each contact is one of its own.</summary>
    public static IEnumerable<DeviceSettings> AsDevices(IEnumerable<PointOutput> outputs) =>
        outputs
            .GroupBy(output => output.DeviceName)
            .SelectMany(named =>
                named
                    .GroupBy(output =>
                        (
                            output.Place.Access,
                            output.Place.Profile.LowWordFirst,
                            output.Place.Profile.AlwaysWritesMultiple
                        )
                    )
                    .Select((alike, i) => AsDevice(i == 0 ? named.Key : $"{named.Key} ({i + 1})", [.. alike]))
            );

    private string DeviceName =>
        Place switch
        {
            _ when PlantOutputs.IsContact(Name) => Name,
            { Remote: { } remote } => $"{OutputsOn}{remote}",
            { Link: { } link } => $"plant {OutputsOn}{link.Address} unit {Place.Unit}",
            _ => $"plant {OutputsOn}GPIO",
        };

    private static string TargetOf(DeviceSettings place, Point point) =>
        (point.Remote, place.Remote?.Transport) switch
        {
            (null, _) => BusOutput.NameOf(place.Link, place.Unit ?? 1, point.Table, point.Address),
            ({ } entity, Transport.HomeAssistant) => $"entity {entity.Label}",
            ({ Write: { } write }, Transport.Mqtt) => $"topic {write.Target}",
            _ => $"address {place.Remote}{point.Remote.Write!.Target.Split('?')[0]}",
        };

    private static DeviceSettings AsDevice(string name, List<PointOutput> outputs)
    {
        var place = outputs[0].Place;
        var writes = outputs.SelectMany(output =>
            output.Writes?.Select(write =>
                (write.Key, Write: new Assignment(output.Setting, Formula.Parse(write.Value, [])!))
            )
            ?? []
        );
        return place with
        {
            Name = name,
            Profile = place.Profile with
            {
                IsPartOfUnit = true,

                // A switch is released before the setpoint that it uses.
                Settings = [.. outputs.Select(output => output.Setting).Reverse()],
                Outputs = [.. outputs.Where(output => output.Writes is null).Select(output => output.AsSetting())],
                Intents = writes
                    .GroupBy(each => each.Key, each => each.Write)
                    .ToDictionary(intent => intent.Key, IReadOnlyList<Assignment> (intent) => [.. intent]),
            },
        };
    }

    private OutputSetting AsSetting() =>
        new(Setting, (command, now) => Signal.Value(command, now) is { } value ? Written(value) : null);

    private double Written(double value) =>
        (Signal.IsOnOff, value) switch
        {
            (false, _) => value,
            (_, > 0) => On,
            _ => Off,
        };
}
