using Hems.Drivers;
using Hems.Drivers.Profiles;
using Hems.Model.Sites;

namespace Hems.Configuration;

internal static class BuiltInCooling
{
    /// <summary>A built-in profile cools only where the compressor makes the cold, and no output asks for it.</summary>
    public static DeviceSettings WhereItIsMeant(DeviceSettings device, Site site, LiveSettings live)
    {
        var isMeant =
            site.Control.Season != Season.Heating
            && site.Cooling.UsesCompressor
            && !live.Steers("cooling", "cooling_mode");
        var canCool =
            device.Profile.Intents.ContainsKey(Intent.SpaceCool) || device.Withheld.Contains(LastingState.Cooling);
        return isMeant || !canCool
            ? device
            : device with
            {
                Profile = device.Profile.Without([LastingState.Cooling]),
                Withheld = [.. device.Withheld.Except([LastingState.Cooling])],
            };
    }
}
