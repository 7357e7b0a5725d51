using Hems.Model.Sites;

namespace Hems.Configuration;

internal static class BatteryBinding
{
    public static DeviceBinding Of(Site site, string device) => DeviceBinding.Of(site, device);
}
