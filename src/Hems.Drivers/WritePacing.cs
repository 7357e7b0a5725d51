using NodaTime;

namespace Hems.Drivers;

/// <summary>Keeps a device's writes apart without waiting. One that comes too soon is left to a later cycle.</summary>
internal sealed class WritePacing(Duration pause)
{
    private Instant? last;

    public void TakeTurn(Instant now)
    {
        if (now >= last && now - last < pause)
        {
            throw new DeviceException($"it takes one write in {pause.TotalSeconds} s")
            {
                Refused = true,
                MayPass = true,
                IsPending = true,
            };
        }

        last = now;
    }
}
