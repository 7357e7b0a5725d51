using NodaTime;

namespace Hems.Mpc.Estimation;

/// <summary>A reading that holds for half an hour after its last value.</summary>
internal struct Held
{
    private static readonly Duration Bridge = Duration.FromMinutes(30);

    private double? value;
    private Instant seen;

    public double? Next(double? reading, Instant now)
    {
        (value, seen) = reading is null ? (value, seen) : (reading, now);
        return now - seen <= Bridge ? value : null;
    }

    public void Shift(Duration jump) => seen += jump;
}

/// <summary>The readings that change slowly enough to be held.</summary>
internal struct Bridged
{
    public Held Tank,
        Buffer,
        Cold,
        Soc,
        DewPoint;

    public void Shift(Duration jump)
    {
        Tank.Shift(jump);
        Buffer.Shift(jump);
        Cold.Shift(jump);
        Soc.Shift(jump);
        DewPoint.Shift(jump);
    }
}
