using Hems.Drivers.Gpio;
using Hems.Drivers.Modbus;
using Hems.Drivers.Profiles;
using Hems.Model.Heating;

namespace Hems.Drivers;

/// <summary>One device of a site, and how it is reached.</summary>
public sealed record DeviceSettings(string Name, Profile Profile)
{
    /// <summary>Null for relays on GPIO.</summary>
    public Uri? Modbus { get; init; }

    public int? Unit { get; init; }

    /// <summary>The pins or coils of the two SG Ready contacts.</summary>
    public IReadOnlyList<int> SgReady { get; init; } = [];

    public bool ActiveLow { get; init; }

    /// <summary>Nothing is connected before the first request.</summary>
    public Device Open(HeatPumpControl control, Originals? originals = null)
    {
        IBus bus = Modbus is null
            ? new GpioBus(ActiveLow)
            : new ModbusTcpBus(
                Modbus.IdnHost,
                Modbus.Port > 0 ? Modbus.Port : Profile.Port,
                (byte)(Unit ?? Profile.Unit),
                Profile.AlwaysWritesMultiple
            );
        return new Device(Profile, bus, control, SgReady, originals);
    }
}
