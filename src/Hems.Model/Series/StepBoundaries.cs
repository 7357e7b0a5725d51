using NodaTime;

namespace Hems.Model.Series;

public static class StepBoundaries
{
    /// <summary>The start of the step that holds <paramref name="time"/>. Steps are counted in UTC.</summary>
    public static Instant Floor(this Instant time, Duration step)
    {
        var seconds = time.ToUnixTimeSeconds();
        var length = (long)step.TotalSeconds;
        return Instant.FromUnixTimeSeconds(seconds - (((seconds % length) + length) % length));
    }
}
