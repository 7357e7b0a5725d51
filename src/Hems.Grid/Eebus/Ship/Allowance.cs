using Hems.Runtime.State;
using NodaTime;

namespace Hems.Grid.Eebus.Ship;

/// <summary>Lets so many things happen in each stretch of time, for one caller at a time.</summary>
internal sealed class Allowance(int most, Duration stretch, ServiceClock clock)
{
    private Duration? since;
    private int count;

    public bool Take()
    {
        var now = clock.Steady;
        if (!(now - since < stretch))
        {
            since = now;
            count = 0;
        }

        return ++count <= most;
    }
}
