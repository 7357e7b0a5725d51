using Hems.Drivers;
using Hems.Drivers.HomeAssistant;
using Hems.Drivers.Outputs;
using Hems.Drivers.Profiles;
using Hems.Files;
using Hems.Model;
using Hems.Model.Control;
using NodaTime;
using static Hems.Drivers.Outputs.PlantOutputs;

namespace Hems.Configuration;

/// <summary>Reads what an output gets, how often, and what for hands off. It becomes a setting of a device.</summary>
internal sealed class PointOutputKeys(OutputSignal signal, Section output)
{
    private const double Any = 1e9;

    /// <summary>A request that is not read back can be lost, and nothing tells us.</summary>
    private static readonly Duration BlindRepeat = Duration.FromMinutes(1);

    private static readonly string[] Modes = [.. Enum.GetValues<BatteryMode>().Select(Spelling.Word)];

    private readonly string name = signal.Name;

    /// <summary>Ours. Null for on and off, and for a mode.</summary>
    private string? Unit =>
        signal.Kind switch
        {
            OutputKind.Setpoint => name == PlantOutputs.Offset ? "K" : "°C",
            OutputKind.Power => "kW",
            _ => null,
        };

    /// <summary>The device's word for each of the battery's modes, in their order.</summary>
    public static string?[] ModeWords(Section modes) =>
        Array.ConvertAll(Modes, mode => RemoteKeys.Text(modes, mode.Replace('-', '_')));

    public PointOutput Read(OutputTargetKeys targets)
    {
        var (place, point, relay) = targets.Read(name, output, Unit);
        var isRelay = relay is not null || point.Table == Table.Coil || KindOf(place, point) == EntityKind.Switch;
        output.Check(
            !isRelay || Unit is null,
            "gpio",
            $"a relay cannot carry {name}. Use holding, mqtt, http or entity."
        );
        var read = new PointOutput(signal, place, relay ?? Setting(point));
        read = (name, Unit) switch
        {
            (PlantOutputs.BatteryMode, _) => Mode(read, isRelay),
            (_, null) => isRelay ? Relay(read) : OnAndOff(read),
            _ => Figure(read),
        };
        OutputKeys.Refuse(output, name, name == PlantOutputs.BatteryMode && !isRelay ? [] : ["modes"]);
        OutputKeys.Refuse(output, name, name == BatteryPower ? [] : ["sign"]);
        OutputKeys.Refuse(output, name, name == FirstContact ? [] : ["sg_ready_version"]);
        OutputKeys.Refuse(output, name, Unit is null ? ["scale", "min", "max", "step"] : ["on_value", "off_value"]);
        OutputKeys.Refuse(output, "anything but a relay", isRelay ? [] : ["invert"]);
        return read with
        {
            Place = read.Place with { OnlyLimits = output.Word("sg_ready_version", "1.0", "1.1") == "1.1" },
        };
    }

    private static EntityKind? KindOf(DeviceSettings place, Point point) =>
        place.Profile.Transport == Transport.HomeAssistant ? EntityKinds.Of(point.Remote!.Source!) : null;

    private static Setting WithWords(Setting setting, string?[] words) =>
        setting with
        {
            Point = setting.Point with { Remote = setting.Point.Remote! with { Words = words } },
        };

    private Setting Setting(Point point)
    {
        var repeat = output.Number("repeat_seconds", 1, 86_400) is { } seconds
            ? Duration.FromSeconds(seconds)
            : default(Duration?);
        var wears = output.Flag("wears") ?? (IsSetting(name) && repeat is null && point.Table != Table.Coil);
        var isBlind = point.Remote is { Source: null };
        output.Check(!wears || repeat is null, "wears", "what wears must not be repeated. Remove one of the two.");
        return new Setting(name, point, -Any, Any)
        {
            Wears = wears,
            Repeat = repeat ?? (isBlind && !wears ? BlindRepeat : null),
            IsWriteOnly = isBlind,
            IsContact = IsContact(name),
        };
    }

    /// <summary>A pin or a coil at rest is the safe state. An entity or a relay with a profile is on for on.</summary>
    private PointOutput Relay(PointOutput read)
    {
        OutputKeys.Refuse(output, "a relay", "on_value", "off_value", "release");
        var inverted = output.Flag("invert") ?? false;
        var restsSafe = read.Setting.Point.Table == Table.Coil || read.Setting.Expires is not null;
        var on = (restsSafe && signal.Kind == OutputKind.Permit) == inverted ? 1 : 0;
        output.Check(
            !inverted || read.Setting.Expires is null,
            "invert",
            "this relay opens by its timer, so open must be the safe state. Wire its other contact, and remove invert."
        );
        var safe = signal.Kind == OutputKind.Permit ? on : 1 - on;
        return read with { On = on, Off = 1 - on, Setting = read.Setting with { Release = safe } };
    }

    private PointOutput OnAndOff(PointOutput read)
    {
        OutputKeys.Refuse(output, "on and off here", "release");
        var kind = KindOf(read.Place, read.Setting.Point);
        if (read.Setting.Point.Remote is null || kind == EntityKind.Number)
        {
            read = read with
            {
                On = output.Number("on_value", -Any, Any) ?? 1,
                Off = output.Number("off_value", -Any, Any) ?? 0,
            };
        }
        else
        {
            var on =
                RemoteKeys.Text(output, "on_value") ?? (kind is null ? "ON" : output.Missing("on_value", "", "heat"));
            var off = RemoteKeys.Text(output, "off_value") ?? (kind is null ? "OFF" : "off");
            read = read with { Setting = WithWords(read.Setting, [off, on]) };
        }

        var differ = read.Setting.Point.Remote?.Words is [var first, var second]
            ? !string.Equals(first, second, StringComparison.OrdinalIgnoreCase)
            : read.On != read.Off;
        output.Check(differ, "on_value", "on_value and off_value are the same. Change one.");
        return read with
        {
            Setting = read.Setting with { Release = signal.Kind == OutputKind.Permit ? read.On : read.Off },
        };
    }

    private PointOutput Figure(PointOutput read)
    {
        var point = read.Setting.Point;
        var step = output.Number("step", 1e-6, Any) ?? (point.Type == PointType.F32 ? null : point.Scale);
        var usualLeast = name == PowerLimit ? Math.Max(LeastLimitKw, step ?? 0) : -Any;
        var (least, most) = (output.Number("min", -Any, Any) ?? usualLeast, output.Number("max", -Any, Any) ?? Any);
        output.Check(least <= most, "min", "min is above max. Swap them.");
        var release = Release(read.Setting.IsWriteOnly);
        var setting = read.Setting with
        {
            Least = least,
            Most = most,
            Step = step,
            Rounding = Unit == "kW" ? MidpointRounding.ToZero : MidpointRounding.ToPositiveInfinity,
            Release = release,
            Restore = release is null,
            IsRelative = name == PlantOutputs.Offset && release is null,
        };
        return read with { Setting = setting };
    }

    /// <returns>Null for the owner's value.</returns>
    private double? Release(bool isBlind)
    {
        var isNeutral = (Unit == "kW" && !IsSetting(name)) || (isBlind && name is PlantOutputs.Offset or BatteryPower);
        var release = output.Text("release") switch
        {
            null => isNeutral ? signal.SafeKw ?? 0 : default(double?),
            Drivers.Profiles.Setting.Original => null,
            var text => Typed.Number(text) ?? throw output.Wrong("release", "a number or original"),
        };
        output.Check(
            release is not null || !isBlind,
            "release",
            $"{name} is not read back, so the owner's value is not known. Add state, which says where it is read, "
                + "or as release a number that is safe without Hems."
        );
        return release;
    }

    private PointOutput Mode(PointOutput read, bool isRelay)
    {
        if (isRelay)
        {
            var relay = Relay(read);
            return relay with { Writes = new Dictionary<Intent, string> { [Intent.BatteryHold] = $"{relay.On}" } };
        }

        OutputKeys.Refuse(output, name, "on_value", "off_value", "release");
        var isText =
            read.Setting.Point.Remote is not null && KindOf(read.Place, read.Setting.Point) != EntityKind.Number;
        var words = output.Child("modes", ModeWords) ?? [.. Modes.Select((mode, i) => isText ? mode : $"{i}")];
        output.Check(
            isText || words.All(word => word is null || Typed.Number(word) is not null),
            "modes",
            "a register or a number entity takes numbers as modes."
        );
        output.Check(
            words[0] is not null || !read.Setting.IsWriteOnly,
            "modes",
            "the mode is not read back, so modes needs auto, which is sent for hands off. Add it, or add state."
        );
        double? Code(int i) => isText && words[i] is not null ? i : Typed.Number(words[i]);
        var writes = BatteryIntents
            .Index()
            .Where(mode => mode.Item is not null && Code(mode.Index) is not null)
            .ToDictionary(mode => mode.Item!.Value, mode => $"{Code(mode.Index)}");
        var setting = read.Setting with { Release = Code(0), Restore = Code(0) is null };
        return read with { Setting = isText ? WithWords(setting, words) : setting, Writes = writes };
    }
}
