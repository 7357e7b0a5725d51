namespace Hems.Mpc.Safety;

/// <summary>
/// Tells when a room is below its band and does not rise, whatever the cause, and for how long the heat pump is
/// then left to itself. A room on its way up to a raised band is held against the level that it has reached.
/// </summary>
internal sealed class ColdWatch(int zones)
{
    private const double ColdK = 0.35;

    /// <summary>Longer than it takes to air a room and get its warmth back.</summary>
    private const double ColdHours = 0.6;

    /// <summary>With too little heat arriving, this much is enough, and there is no waiting.</summary>
    private const double CoolK = 0.15;

    /// <summary>A room below the site's usual band must rise at least this fast.</summary>
    private const double LeastRiseKPerHour = 0.1;
    private const double TrendHours = 0.4;

    // Hands stay off for the first time, and twice as long each time that the cold returns within the second.
    private const double FirstHoldHours = 3;
    private const double LongestHoldHours = 24;

    /// <summary>A unit that idles beside a cold room has a low curve. The plan gets another try after this.</summary>
    private const double RetryHours = 6;
    private const double RetryAboveUsualHours = 1;

    private const double AlarmK = 0.42;
    private const double AlarmHours = 1.75;

    // Hems may be started in a house whose floor is cold, which is no fault unless the room lacks much.
    private const double WarmUpHours = 8;
    private const double WarmUpK = 0.9;

    /// <summary>Under an operator's signal some cold is expected, and the alarm waits this many times as long.</summary>
    private const double SignalPatience = 3;

    private readonly double?[] edgesC = new double?[zones];
    private readonly RoomLevel?[] lagging = new RoomLevel?[zones];
    private double knownHours;
    private double coldHours;
    private double alarmHours;
    private double holdHours;
    private double heldHours;
    private double freeHours = double.PositiveInfinity;

    public bool HandsOff { get; private set; }

    /// <summary>The zone that lacks most.</summary>
    public int Zone { get; private set; }

    /// <summary>The cold is marked and lasts, or it keeps coming back.</summary>
    public bool IsAlarmed => alarmHours >= AlarmHours || (HandsOff && holdHours > 2 * FirstHoldHours);

    /// <summary>For longer than airing explains.</summary>
    public bool IsCold => coldHours >= ColdHours;

    /// <param name="mayHoldBack">Hems's commands can keep heat from the rooms.</param>
    /// <param name="underSignal">An operator blocks or limits.</param>
    public void Observe(double hours, ReadOnlySpan<RoomLevel> rooms, DeliveryWatch heat, bool mayHoldBack, bool underSignal)
    {
        var lackK = Lack(hours, rooms);
        coldHours = lackK > ColdK ? coldHours + hours : 0;
        knownHours += hours;
        var isRising = Rises(hours, rooms);
        var warmsUp = knownHours < WarmUpHours && (isRising || lackK < WarmUpK);
        if (lackK > AlarmK && !warmsUp)
        {
            alarmHours += underSignal ? hours / SignalPatience : hours;
        }
        else if (lackK < CoolK || alarmHours < AlarmHours)
        {
            alarmHours = 0;
        }

        if (HandsOff)
        {
            Hold(hours, rooms, lackK, heat);
            return;
        }

        freeHours += hours;
        if (mayHoldBack && ((IsCold && !isRising) || heat.IsMissing || (heat.IsShort && lackK > CoolK)))
        {
            holdHours = freeHours < LongestHoldHours ? Math.Min(2 * holdHours, LongestHoldHours) : FirstHoldHours;
            heldHours = 0;
            HandsOff = true;
        }
    }

    public void Forget()
    {
        Array.Clear(edgesC);
        Array.Clear(lagging);
        coldHours = alarmHours = 0;
        HandsOff = false;
    }

    private double Lack(double hours, ReadOnlySpan<RoomLevel> rooms)
    {
        var mostK = double.NegativeInfinity;
        for (var i = 0; i < rooms.Length; i++)
        {
            var room = rooms[i];
            var edgeC = edgesC[i] ?? room.UsualLowC;
            var dueC = Math.Min(room.UsualLowC, edgeC + (LeastRiseKPerHour * hours));
            edgeC = Math.Min(room.LowC, Math.Max(Math.Max(edgeC, dueC), Math.Min(room.SmoothC, room.EstimateC)));
            edgesC[i] = edgeC;
            (Zone, mostK) = edgeC - room.SmoothC > mostK ? (i, edgeC - room.SmoothC) : (Zone, mostK);
        }

        return mostK;
    }

    /// <summary>Of the zone that lacks most. The estimate shows a trend that a coarse sensor hides.</summary>
    private bool Rises(double hours, ReadOnlySpan<RoomLevel> rooms)
    {
        var weight = hours / (hours + TrendHours);
        for (var i = 0; i < rooms.Length; i++)
        {
            var before = lagging[i] ?? rooms[i];
            lagging[i] = before with
            {
                SmoothC = double.Lerp(before.SmoothC, rooms[i].SmoothC, weight),
                EstimateC = double.Lerp(before.EstimateC, rooms[i].EstimateC, weight),
            };
        }

        var (now, then, leastK) = (rooms[Zone], lagging[Zone]!.Value, LeastRiseKPerHour * TrendHours);
        var readK = now.SmoothC - then.SmoothC;
        return readK > 2 * leastK || (readK > -leastK && now.EstimateC - then.EstimateC > leastK);
    }

    private void Hold(double hours, ReadOnlySpan<RoomLevel> rooms, double lackK, DeliveryWatch heat)
    {
        heldHours += hours;
        var aboveUsual = rooms[Zone].SmoothC > rooms[Zone].UsualLowC;
        var retries =
            lackK > ColdK
            && !heat.WorksHard
            && heldHours >= (aboveUsual ? RetryAboveUsualHours : Math.Max(holdHours, RetryHours));
        if (retries)
        {
            for (var i = 0; i < rooms.Length; i++)
            {
                edgesC[i] = Math.Min(edgesC[i]!.Value, rooms[i].SmoothC);
            }
        }

        if (retries || (heldHours >= holdHours && lackK <= ColdK && !heat.IsMissing && (lackK < CoolK || !heat.WorksHard)))
        {
            HandsOff = false;
            freeHours = coldHours = 0;
        }
    }
}
