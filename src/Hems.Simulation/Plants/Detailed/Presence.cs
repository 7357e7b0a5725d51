using NodaTime;

namespace Hems.Simulation.Plants.Detailed;

internal enum Whereabouts
{
    Awake,
    Asleep,
    Out,
}

/// <summary>Whether anybody is there to move a blind or a window.</summary>
internal sealed class Presence(DateTimeZone timeZone, int seed)
{
    /// <summary>The shares of the days on which the home is empty for working hours.</summary>
    private const double OutOnWeekdays = 0.6;
    private const double OutAtWeekends = 0.2;

    private const int RiseHour = 7;
    private const int LeaveHour = 8;
    private const int ReturnHour = 16;
    private const int BedHour = 23;

    private readonly Noise noise = new(seed, Noise.Use.Presence);
    private LocalDate? day;
    private bool goesOut;

    public Whereabouts At(Instant time)
    {
        var local = time.InZone(timeZone).LocalDateTime;
        if (local.Date != day)
        {
            day = local.Date;
            goesOut = noise.Between(0, 1) < (local.DayOfWeek >= IsoDayOfWeek.Saturday ? OutAtWeekends : OutOnWeekdays);
        }

        return local.Hour switch
        {
            < RiseHour or >= BedHour => Whereabouts.Asleep,
            >= LeaveHour and < ReturnHour when goesOut => Whereabouts.Out,
            _ => Whereabouts.Awake,
        };
    }
}
