using NodaTime;

namespace Hems.Simulation.Devices;

/// <summary>Counts the writes to settings that wear, by the days of the site's calendar.</summary>
internal sealed class WearCount(DateTimeZone zone)
{
    private readonly Dictionary<(string Device, string Setting), (LocalDate Day, int Writes)> latest = [];

    /// <summary>The most that any one setting has got on one day.</summary>
    public int MostInADay { get; private set; }

    public void Add(string device, string setting, Instant time)
    {
        var today = time.InZone(zone).Date;
        var (day, before) = latest.GetValueOrDefault((device, setting));
        var writes = day == today ? before + 1 : 1;
        latest[(device, setting)] = (today, writes);
        MostInADay = Math.Max(MostInADay, writes);
    }
}
