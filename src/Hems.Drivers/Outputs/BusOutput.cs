using Hems.Drivers.Modbus;
using Hems.Drivers.Profiles;
using NodaTime;

namespace Hems.Drivers.Outputs;

/// <summary>An output on a pin, a coil or a holding register.</summary>
public sealed record BusOutput(OutputSignal Signal, Point Point) : SiteOutput(Signal)
{
    /// <summary>Null for a pin.</summary>
    public ModbusLink? Link { get; init; }

    public int Unit { get; init; } = 1;

    public bool ActiveLow { get; init; }

    public bool LowWordFirst { get; init; }

    public bool AlwaysWritesMultiple { get; init; }

    public double On { get; init; } = 1;

    public double Off { get; init; }

    /// <summary>What is written for hands off. Null puts back what the register held.</summary>
    public double? Release { get; init; }

    public Duration? Repeat { get; init; }

    public bool Wears { get; init; }

    /// <summary>A relay that is not in the safe state without power.</summary>
    public bool FailsUnsafe => Point.Table == Table.Coil && Release != 0;

    public override string Target => NameOf(Link, Unit, Point.Table, Point.Address);

    private string Place => Link is null ? "GPIO" : $"{Link.Address} unit {Unit}";

    public static string NameOf(ModbusLink? link, int unit, Table table, int address) =>
        link is null
            ? $"GPIO {address}"
            : $"{(table == Table.Coil ? "coil" : "register")} {address} of {link.Address} unit {unit}";

    /// <summary>One device for each unit and its settings, so that a silent one holds up no other.</summary>
    public static IEnumerable<DeviceSettings> AsDevices(IEnumerable<BusOutput> outputs) =>
        outputs
            .GroupBy(output => output.Place)
            .SelectMany(place =>
                place
                    .GroupBy(output => (output.ActiveLow, output.LowWordFirst, output.AlwaysWritesMultiple))
                    .Select((alike, i) => AsDevice($"outputs on {place.Key}{(i > 0 ? $" ({i + 1})" : "")}", [.. alike]))
            );

    private static DeviceSettings AsDevice(string name, List<BusOutput> outputs)
    {
        var (first, settings) = (outputs[0], outputs.ConvertAll(output => output.AsSetting()));
        var profile = new Profile("outputs", "Outputs")
        {
            Pacing = new Pacing(TimeSpan.FromSeconds(3)),
            OnGpio = first.Link is null,
            LowWordFirst = first.LowWordFirst,
            AlwaysWritesMultiple = first.AlwaysWritesMultiple,

            // A switch is released before the setpoint that it uses.
            Settings = [.. settings.Select(output => output.Setting).Reverse()],
            Outputs = settings,
        };
        return new DeviceSettings(name, profile)
        {
            Link = first.Link,
            Unit = first.Unit,
            ActiveLow = first.ActiveLow,
        };
    }

    private OutputSetting AsSetting() =>
        new(
            new Setting(Name, Point, double.MinValue, double.MaxValue)
            {
                Release = Release,
                Restore = Release is null,
                Repeat = Repeat,
                Wears = Wears,
            },
            (command, now) => Signal.Value(command, now) is { } value ? Written(value) : null
        );

    /// <summary>A coarse register gets the next warmer setpoint, which is safe from cold rooms and from dew.</summary>
    private double Written(double value) =>
        Signal switch
        {
            { IsOnOff: true } => value > 0 ? On : Off,
            _ when Point.Type == PointType.F32 => value,
            { Kind: OutputKind.Setpoint } => Math.Ceiling(Math.Round(value / Point.Scale, 6)) * Point.Scale,
            { SafeKw: not null } => Math.Floor(Math.Round(value / Point.Scale, 6)) * Point.Scale,
            _ => value,
        };
}
