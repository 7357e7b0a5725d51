using Hems.Drivers.Gpio;
using Hems.Drivers.Modbus;
using Hems.Drivers.Profiles;
using Hems.Model.Heating;

namespace Hems.Drivers;

/// <summary>One device of a site, and how it is reached.</summary>
public sealed record DeviceSettings(string Name, Profile Profile)
{
    /// <summary>Devices at one address share it. Null for relays on GPIO.</summary>
    public ModbusLink? Link { get; init; }

    public int? Unit { get; init; }

    /// <summary>The pins or coils of the two SG Ready contacts.</summary>
    public IReadOnlyList<int> SgReady { get; init; } = [];

    /// <summary>Under SG Ready 1.1, the first contact limits the heat pump's power and does not stop it.</summary>
    public bool OnlyLimits { get; init; }

    public bool ActiveLow { get; init; }

    /// <summary>
    /// It takes no command. It only undoes what an earlier run has noted, and keeps the device from a fault.
    /// </summary>
    internal bool OnlyObserved { get; init; }

    /// <summary>Nothing is connected before the first request.</summary>
    public Device Open(HeatPumpControl control, DeviceMemory? memory = null)
    {
        IBus bus = Link is null
            ? new GpioBus(ActiveLow)
            : new ModbusBus(Link, (byte)(Unit ?? Profile.Unit), Profile.Pacing, Profile.AlwaysWritesMultiple);
        var intents = Profile.Intents.ToDictionary();
        if (OnlyLimits && intents.TryGetValue(Intent.SgRaised, out var raised))
        {
            // Both contacts together would limit the unit, the opposite of what is meant.
            intents[Intent.SgForced] = raised;
        }

        return new Device(Profile with { Intents = intents }, bus, control, SgReady, memory)
        {
            OnlyObserved = OnlyObserved,
        };
    }
}
