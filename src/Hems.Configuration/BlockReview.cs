using Hems.Drivers;
using Hems.Drivers.Profiles;

namespace Hems.Configuration;

/// <summary>Plans may block a heat pump only where a dead Pi cannot leave it blocked.</summary>
internal static class BlockReview
{
    private const string Key = "heat_pump.planned_blocks";

    public static string? Problem(SiteFile file)
    {
        if (!file.Site.HeatPump.PlannedBlocks)
        {
            return null;
        }

        var blockers = file.Live.AllDevices.Where(device => BlockSettings(device).Any()).ToList();
        if (blockers.Find(device => BlockSettings(device).Any(setting => setting.Expires is null)) is { } lasting)
        {
            return $"{Key} needs a contact that opens by itself, and a block by {lasting.Name} would stay if Hems died. "
                + "Use relays with a timer, such as shelly-relay, or remove it.";
        }

        if (blockers.Find(device => device.OnlyLimits) is { } limiting)
        {
            return $"{Key} needs a contact that stops the heat pump, and under SG Ready 1.1 that of {limiting.Name} only limits it. Remove it.";
        }

        return blockers.Count == 0 && new Abilities(file).SteersHeatPump
            ? $"{Key} needs a contact that blocks the heat pump, and no device has one. Add relays with a timer, such as shelly-relay, or remove it."
            : null;
    }

    private static IEnumerable<Setting> BlockSettings(DeviceSettings device) =>
        device
            .Profile.Intents.Where(intent => intent.Key is Intent.SgBlocked or Intent.Block)
            .SelectMany(intent => intent.Value.Select(write => write.Setting));
}
