using Hems.Model.Control;
using NodaTime;

namespace Hems.Model.Buildings;

/// <summary>
/// What a zone will gain beside the sun and its mean internal gain, step after step from its present state.
/// </summary>
internal sealed class GainOutlook(Zone zone, ZoneState state)
{
    private DelayedWeather? delayed = state.Delayed;
    private double unexplainedKw = state.UnexplainedGainKw;

    public double NextKw(Instant start, double hours, double outdoorC, double solarKw)
    {
        if (zone.Detail is null)
        {
            return unexplainedKw;
        }

        var before = delayed ?? new DelayedWeather(outdoorC, solarKw);
        var pace = DelayedWeather.Pace(zone.Detail, hours);
        var waves = DailyPattern.WavesAt(start + Duration.FromHours(hours / 2));
        var gainKw = unexplainedKw + before.ExtraGainKw(zone, outdoorC, solarKw, pace, waves);
        delayed = before.Towards(outdoorC, solarKw, pace);
        unexplainedKw = double.Lerp(state.LastingGainKw, unexplainedKw, Math.Exp(-hours / zone.Detail.UnexplainedHours));
        return gainKw;
    }
}
