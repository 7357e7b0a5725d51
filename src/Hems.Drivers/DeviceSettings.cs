using Hems.Drivers.Gpio;
using Hems.Drivers.Http;
using Hems.Drivers.Modbus;
using Hems.Drivers.P1;
using Hems.Drivers.Profiles;
using Hems.Drivers.Remote;
using Hems.Model.Heating;
using Hems.Model.Loads;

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

    /// <summary>The car whose charger it is.</summary>
    internal Car? Car { get; init; }

    /// <summary>For a charger that dials the site's OCPP server.</summary>
    internal OcppConnector? Ocpp { get; init; }

    /// <summary>Null on Modbus and on pins.</summary>
    internal RemoteAddress? Remote { get; init; }

    internal HttpAccess Access { get; init; } = new();

    /// <summary>For a device behind the site's broker or Home Assistant, which this project cannot reach alone.</summary>
    internal Func<DeviceSettings, IChannel?>? Connect { get; init; }

    /// <summary>The profile's lasting states that the installer has not accepted. Its intents lack them.</summary>
    internal IReadOnlyList<LastingState> Withheld { get; init; } = [];

    /// <summary>For messages.</summary>
    internal string Place =>
        Ocpp?.ToString() ?? Remote?.ToString() ?? Link?.Address.ToString() ?? $"pins {string.Join(" and ", SgReady)}";

    /// <summary>Nothing is connected before the first request.</summary>
    public Device Open(HeatPumpControl control, DeviceMemory? memory = null) => Open(control, Points(), memory);

    internal Device Open(HeatPumpControl control, IPoints points, DeviceMemory? memory)
    {
        var intents = Profile.Intents.ToDictionary();
        if (OnlyLimits && intents.TryGetValue(Intent.SgRaised, out var raised))
        {
            // Both contacts together would limit the unit, the opposite of what is meant.
            intents[Intent.SgForced] = raised;
        }

        return new Device(Profile with { Intents = intents }, points, control, SgReady, memory)
        {
            // A release would bring a charger that no car has down to the safe current.
            OnlyObserved = OnlyObserved || (Car is null && Profile.IsOnlyCharger()),
            Charger =
                Car is not null && Profile.SteersCar()
                    ? new ChargerOrders(Car) { CanPause = Profile.PausesCar(), CanSwitch = Profile.SwitchesPhases() }
                    : null,
        };
    }

    private IPoints Points() =>
        Profile.Transport is null ? new Registers(Profile, Bus()) : new RemotePoints(Profile, Channel());

    private IBus Bus() =>
        Link is null
            ? new GpioBus(ActiveLow)
            : new ModbusBus(Link, (byte)(Unit ?? Profile.Unit), Profile.Pacing, Profile.AlwaysWritesMultiple);

    private IChannel Channel() =>
        Remote switch
        {
            { Transport: Transport.Http } => new HttpChannel(new Uri(Remote.Place), Access, Profile.Pacing.Timeout),
            { Transport: Transport.P1 } => new P1Channel(P1Address.Parse(Remote.Place)!, Profile.Pacing.Timeout),
            _ => Connect?.Invoke(this) ?? new UnreachableChannel(),
        };
}
