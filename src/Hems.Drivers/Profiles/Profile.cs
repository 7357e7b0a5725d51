using System.IO.Ports;
using Hems.Drivers.Http;
using Hems.Drivers.Modbus;
using Hems.Model.Control;
using Hems.Model.Heating;
using NodaTime;

namespace Hems.Drivers.Profiles;

public sealed record Assignment(Setting Setting, Formula Formula);

/// <summary>A setting that carries one of a site's outputs.</summary>
/// <param name="Value">Null releases it.</param>
public sealed record OutputSetting(Setting Setting, Func<Command, Instant, double?> Value);

/// <summary>A kind of device, as its YAML file describes it.</summary>
public sealed record Profile(string Name, string Title)
{
    /// <summary>What the installer must do on the device.</summary>
    public string Setup { get; init; } = "";

    /// <summary>What it does if we are gone in the middle of a forced state.</summary>
    public string Abandoned { get; init; } = "";

    public required Pacing Pacing { get; init; }

    public int Baud { get; init; }

    public bool OnGpio { get; init; }

    public int Port { get; init; }

    public int Unit { get; init; }

    public bool LowWordFirst { get; init; }

    /// <summary>A holding register that is 1 when the device has been switched to the high word first.</summary>
    public int? WordOrderRegister { get; init; }

    public bool AlwaysWritesMultiple { get; init; }

    public IReadOnlyDictionary<string, IReadOnlyList<Point>> Readings { get; init; } =
        new Dictionary<string, IReadOnlyList<Point>>();

    public IReadOnlyList<Setting> Settings { get; init; } = [];

    public IReadOnlyDictionary<Intent, IReadOnlyList<Assignment>> Intents { get; init; } =
        new Dictionary<Intent, IReadOnlyList<Assignment>>();

    /// <summary>In the order in which they are written. Only a site file can give them.</summary>
    public IReadOnlyList<OutputSetting> Outputs { get; init; } = [];

    /// <summary>Writes that rest on one source, or on which sources disagree.</summary>
    internal string Unconfirmed { get; init; } = "";

    /// <summary>Null for Modbus and pins.</summary>
    internal Transport? Transport { get; init; }

    internal Parity Parity { get; init; }

    /// <summary>How it wants its password or token. It holds neither.</summary>
    internal HttpAccess SignIn { get; init; } = new();

    /// <summary>The topic on which it says that it is gone, and with what.</summary>
    internal (string Topic, string Payload)? Offline { get; init; }

    /// <summary>How long a message holds.</summary>
    internal Duration? MaxAge { get; init; }

    /// <summary>It ignores a part of an intent that comes without the rest.</summary>
    internal bool WritesTogether { get; init; }

    /// <summary>The least time between two writes.</summary>
    internal Duration WritePause { get; init; }

    /// <summary>The states that would outlast Hems in this device.</summary>
    internal IReadOnlyList<LastingState> Stays { get; init; } = [];

    /// <summary>The installer has accepted that a low setpoint stays, so curve and tank may go below the owner's.</summary>
    internal bool MayLower => Stays.Contains(LastingState.LowFlow) && Intents.ContainsKey(Intent.SpaceRest);

    /// <summary>It is made of outputs, and others may bring what it lacks.</summary>
    internal bool IsPartOfUnit { get; init; }

    public bool HasRelays => Settings.Any(setting => setting.IsRelay);

    public bool Supports(HeatPumpControl control) =>
        Intents.ContainsKey(
            control switch
            {
                HeatPumpControl.Power => Intent.PowerLimit,
                HeatPumpControl.FlowTemperature => Intent.SpaceHeat,
                HeatPumpControl.Offset => Intent.CurveOffset,
                _ => Intent.SgRaised,
            }
        );

    /// <summary>Changes each setting, also where an intent names it.</summary>
    internal Profile WithSettings(Func<Setting, Setting> change) =>
        this with
        {
            Settings = [.. Settings.Select(change)],
            Intents = Intents.ToDictionary(
                intent => intent.Key,
                IReadOnlyList<Assignment> (intent) =>
                    [.. intent.Value.Select(write => write with { Setting = change(write.Setting) })]
            ),
        };
}
