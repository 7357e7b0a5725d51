namespace Hems.Model.Buildings;

/// <summary>The weather of the last hours, as a zone's walls and floor still hold it.</summary>
internal readonly record struct DelayedWeather(double OutdoorC, double SolarKw)
{
    /// <summary>The share of the way to the present weather that a step covers.</summary>
    public static double Pace(RoomDetail? detail, double hours) =>
        1 - Math.Exp(-hours / (detail?.DelayHours ?? RoomDetail.UsualDelayHours));

    public DelayedWeather Towards(double outdoorC, double solarKw, double pace) =>
        new(OutdoorC + (pace * (outdoorC - OutdoorC)), SolarKw + (pace * (solarKw - SolarKw)));

    /// <summary>
    /// What the air gains over a step beyond the zone's plain figures: by the delay of loss and sun, and by the time of day.
    /// </summary>
    /// <param name="waves">At the middle of the step.</param>
    public double ExtraGainKw(Zone zone, double outdoorC, double solarKw, double pace, in DailyPattern waves)
    {
        if (zone.Detail is not { } detail)
        {
            return 0;
        }

        var mean = Towards(outdoorC, solarKw, pace / 2);
        var wallsW = detail.DelayedLossShare * zone.LossWPerK * (mean.OutdoorC - outdoorC);
        return ((wallsW + detail.GainPatternW.At(waves)) / 1000) + (detail.DelayedSunShare * (mean.SolarKw - solarKw));
    }
}
