using Hems.Configuration;
using Hems.Drivers;
using Hems.Drivers.Profiles;
using Hems.Model.Sites;
using Hems.Model.Solar;
using NodaTime;

namespace Hems.Runtime.Devices;

/// <summary>Which of one device's readings are worth an alarm when they are absent.</summary>
/// <param name="comesFromAnyDevice">Whether one of the site's devices gave a reading when it was last read.</param>
internal sealed class ExpectedReadings(
    Site site,
    LiveSettings live,
    DeviceSettings device,
    Func<string, bool> comesFromAnyDevice
)
{
    /// <summary>With the sun lower than this, an inverter may sleep and report no power.</summary>
    public const double AwakeAboveDeg = 10;

    private readonly Profile profile = device.Profile;
    private readonly DeviceBinding binding = DeviceBinding.Of(site, device.Name);
    private readonly HashSet<string> seen = [];

    /// <returns>Those that used to come, or that control needs and gets from nowhere else.</returns>
    public List<string> AbsentFrom(IReadOnlyCollection<string> given, Instant now)
    {
        seen.UnionWith(given);
        return
        [
            .. profile
                .Readings.Keys.Except(given)
                .Where(name => Applies(name, now) && (seen.Contains(name) || IsLacking(name))),
        ];
    }

    /// <summary>Whether this is an inverter without a battery at night, which may give no reading at all.</summary>
    public bool MaySleep(Instant now) =>
        profile.Readings.ContainsKey("pv_kw") && binding.Battery is null && !IsDay(now);

    private bool IsDay(Instant now) => SunPosition.At(now, site.Location).ElevationDeg > AwakeAboveDeg;

    /// <summary>Whether the site has the equipment, and it is in use.</summary>
    private bool Applies(string name, Instant now) =>
        name switch
        {
            "tank_c" or "hot_water_kw" => site.HotWater is not null,
            "room_c" or "outdoor_c" => site.HasHeating,
            "buffer_c" => site.Buffer is not null,
            "cold_store_c" => site.ColdStore is not null,
            "collector_kw" => site.Collector is not null,
            "soc" or "battery_kw" or "max_kw" => binding.Battery is not null,
            "pv_kw" or "inverter_kw" => site.Pv.Count > 0 && IsDay(now),
            "grid_kw" => !site.Grid.IsIsland,
            ChargerProfiles.Power or ChargerProfiles.Connected => binding.Car is not null,

            // It comes and goes with the car.
            ChargerProfiles.Soc => false,
            _ => true,
        };

    private bool IsLacking(string name) =>
        IsNeeded(name)
        && !(comesFromAnyDevice(name) && !IsOfOneOfSeveral(name))
        && !live.Sensors.Any(sensor =>
            sensor.Reading == binding.NameOf(name, site)
            || (site.Zones is [var first, ..] && sensor.Reading == $"{first.Name}.{name}")
        );

    private bool IsOfOneOfSeveral(string name) =>
        (name is "soc" or "battery_kw" && site.Batteries.Count > 1) || ChargerProfiles.Readings.Contains(name);

    private bool IsNeeded(string name) =>
        name switch
        {
            "room_c" or "outdoor_c" or "tank_c" or "buffer_c" or "cold_store_c" or "soc" or "battery_kw" => true,
            ChargerProfiles.Power or ChargerProfiles.Connected => true,

            // A SunSpec device need not be an inverter, nor have a meter.
            "pv_kw" or "grid_kw" => site.Battery is not null
                || profile.Readings[name].Any(point => point.Model is null),
            _ => false,
        };
}
