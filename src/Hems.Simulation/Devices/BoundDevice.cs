using Hems.Drivers;

namespace Hems.Simulation.Devices;

/// <summary>A device whose profile stands between the controller and the plant.</summary>
/// <param name="Battery">The name of the battery whose commands it gets, if any.</param>
internal sealed record BoundDevice(DeviceSettings Settings, string? Battery);
