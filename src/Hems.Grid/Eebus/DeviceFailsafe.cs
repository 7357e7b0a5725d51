using Hems.Grid.Eebus.Ship;
using Hems.Grid.Eebus.Spine;
using Hems.Mpc.Guards;
using static Hems.Grid.Eebus.Ship.Element;
using static Hems.Grid.Eebus.Spine.SpineValues;

namespace Hems.Grid.Eebus;

/// <summary>The limit that a device falls back to, for 2 to 24 hours, once our heartbeats end.</summary>
internal sealed class DeviceFailsafe(double leastKw, double mostKw, RaisedFailsafeFile file)
{
    private const double WattInKw = 0.001;

    public double LeastKw => leastKw;

    /// <summary>
    /// What a release puts back. An own value that counts as a block is not, since it would stop the device for hours.
    /// </summary>
    public RaisedFailsafe? ToRestore => file.Raised is { OwnKw: >= SignalRules.LeastUsefulKw } raised ? raised : null;

    /// <summary>Brings it into its range. The device's own value is noted before it is raised.</summary>
    /// <returns>False if the device refuses.</returns>
    public async Task<bool> SetAsync(SpineSession session, Row key)
    {
        var heldKw = await ReadAsync(session, key);
        var earlier = IsSame(heldKw, file.Raised?.OursKw) ? file.Raised : null;
        if (heldKw > leastKw - WattInKw && heldKw < mostKw + WattInKw)
        {
            file.Keep(earlier);
            return true;
        }

        file.Keep((earlier?.OwnKw ?? heldKw) is { } ownKw && ownKw < leastKw ? new(ownKw, leastKw) : null);
        var isAccepted = await WriteAsync(session, key, leastKw);
        file.Keep(isAccepted ? file.Raised : earlier);
        return isAccepted;
    }

    /// <summary>A value that someone else has set since then stays.</summary>
    /// <returns>False if the device refuses.</returns>
    public async Task<bool> RestoreAsync(SpineSession session, Row key, RaisedFailsafe raised)
    {
        var heldKw = await ReadAsync(session, key);
        if (heldKw is null || (IsSame(heldKw, raised.OursKw) && !await WriteAsync(session, key, raised.OwnKw)))
        {
            return false;
        }

        file.Keep(null);
        return true;
    }

    private static bool IsSame(double? oneKw, double? otherKw) => oneKw - otherKw is > -WattInKw and < WattInKw;

    private static async Task<double?> ReadAsync(SpineSession session, Row key)
    {
        var rows = (await session.ReadAsync(key.Feature, KeyValues)).Rows(KeyValues);
        return rows.FirstOrDefault(row => row["keyId"].Whole == key.Id)["value"]["scaledNumber"].Kw();
    }

    private static async Task<bool> WriteAsync(SpineSession session, Row key, double kw)
    {
        var row = Fields(("keyId", key.Id), ("value", Fields(("scaledNumber", Watts(kw)))));
        return await session.RelateAsync(Relations.Binding, key.Feature)
            && await session.WriteAsync(key.Feature, KeyValues, ("keyId", key.Id), row);
    }
}
