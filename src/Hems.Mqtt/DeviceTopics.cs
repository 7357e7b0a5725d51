using Hems.Drivers;
using Hems.Drivers.Profiles;

namespace Hems.Mqtt;

/// <summary>The topics of one device. Its profile names them below the device's own.</summary>
internal sealed class DeviceTopics(DeviceSettings device)
{
    private readonly List<RemotePoint> points =
    [
        .. device
            .Profile.Readings.Values.SelectMany(points => points)
            .Concat(device.Profile.Settings.Select(setting => setting.Among(device.SgReady).Point))
            .Select(point => point.Remote!),
    ];

    /// <summary>Empty for outputs, whose topics are given whole.</summary>
    public string Base => device.Remote!.Place;

    public IEnumerable<string> Read =>
        points
            .Select(point => point.Source)
            .Prepend(device.Profile.Offline?.Topic)
            .OfType<string>()
            .Select(Of)
            .Distinct();

    public IEnumerable<string> Written =>
        points.Select(point => point.Write?.Target).OfType<string>().Select(Of).Distinct();

    public IEnumerable<Request> Asks => points.Select(point => point.Ask).OfType<Request>().Distinct();

    /// <summary>What the device itself may publish.</summary>
    public IEnumerable<string> Filters => Base == "" ? Read : [$"{Base}/#"];

    public static IEnumerable<DeviceTopics> Among(IEnumerable<DeviceSettings> devices) =>
        devices.Where(device => device.Remote?.Transport == Transport.Mqtt).Select(device => new DeviceTopics(device));

    public string Of(string topic) => Base == "" ? topic : $"{Base}/{topic}";
}
