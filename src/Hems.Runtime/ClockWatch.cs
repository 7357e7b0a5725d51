using Hems.Runtime.State;
using NodaTime;

namespace Hems.Runtime;

/// <summary>Notices a clock that is unset or has jumped, by comparing it with the steady one.</summary>
internal sealed class ClockWatch(ServiceClock clock, SiteState shared)
{
    private static readonly Duration Tolerance = Duration.FromSeconds(90);
    private static readonly Duration ToldFor = Duration.FromMinutes(15);

    private Instant? origin;
    private (Duration By, Duration Steady)? last;

    /// <returns>The time, and how far it has jumped since the last call, if it has.</returns>
    public (Instant Now, Duration? Jump) Read()
    {
        Duration steady;
        Instant now;
        do
        {
            (steady, now) = (clock.Steady, clock.Now);
        } while (clock.Steady - steady > Duration.FromSeconds(1));

        var drift = now - steady - (origin ?? now - steady);
        var jump = drift > Tolerance || drift < -Tolerance ? drift : default(Duration?);
        origin = now - steady;
        last = jump is null ? last : (drift, steady);
        shared.ClockIsSet = clock.IsSet;
        shared.Alarms.Set(
            AlarmKind.Clock,
            "clock",
            !shared.ClockIsSet ? "the time is not synchronised yet. Check the network, and timedatectl"
                : steady - last?.Steady < ToldFor
                    ? $"the time has jumped by {last!.Value.By.TotalMinutes:+0;-0} minutes"
                : null
        );
        return (now, jump);
    }
}
