using Hems.Drivers;
using Hems.Drivers.Outputs;
using Hems.Drivers.Profiles;
using Hems.Model;
using Hems.Model.Heating;

namespace Hems.Configuration;

/// <summary>States that would outlast Hems: those that go unused for it, and those that outputs bring.</summary>
internal static class LastingReview
{
    private static readonly string[] LastingOutputs =
    [
        PlantOutputs.FirstContact,
        PlantOutputs.Flow,
        PlantOutputs.PowerLimit,
        PlantOutputs.BatteryMode,
        PlantOutputs.BatteryPower,
    ];

    public static IEnumerable<string> Warnings(SiteFile file)
    {
        foreach (var device in file.Live.Devices)
        {
            foreach (var state in device.Withheld)
            {
                if (Loss(state, device, file) is var (harm, loss))
                {
                    yield return $"If Hems died, {device.Name} would keep {harm}, so {loss}. To accept that, add "
                        + $"may_stay: [{Spelling.Word(state)}] to the device.";
                }
            }
        }

        var lasting = file
            .Live.Outputs.OfType<PointOutput>()
            .Where(output => LastingOutputs.Contains(output.Name) && output.Lifetime is null)
            .Select(output => output.Name)
            .ToList();
        if (lasting.Count > 0)
        {
            yield return $"If Hems dies, its last value stays in {Listed(lasting)}, unless the receiver has a "
                + "time-out. See \"The safe state\" in docs/outputs.md.";
        }
    }

    private static string Listed(List<string> names) =>
        names is [.. { Count: > 0 } others, var last] ? $"{string.Join(", ", others)} and {last}" : names[0];

    /// <returns>Null if this site would not use the state anyway.</returns>
    private static (string Harm, string Loss)? Loss(LastingState state, DeviceSettings device, SiteFile file) =>
        state switch
        {
            LastingState.Battery when DeviceBinding.Of(file.Site, device.Name).Battery is not null => (
                "its battery held or forced",
                "the battery is only read"
            ),
            LastingState.LowFlow when file.Site.HasHeating && file.Site.HeatPump.Control.OrdersHeat() => (
                "a flow at which it rests",
                "it heats to the owner's setpoint while plans rest"
            ),
            LastingState.LowFlow when file.Site.HeatPump.Control == HeatPumpControl.Offset => (
                "a lowered curve",
                "its curve and hot water are only raised"
            ),
            LastingState.Car when device.Car is { } car => (
                "a pause",
                $"{car.Name} charges at once whatever is wished, and no limit takes it below 6 A"
            ),
            LastingState.ExportLimit when file.Site.Grid is { CanCurtail: true } or { MaxExportKw: not null } => (
                "an export limit",
                "it is given none"
            ),
            _ => null,
        };
}
