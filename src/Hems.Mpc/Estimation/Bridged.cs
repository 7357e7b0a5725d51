using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Sites;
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
        DewPoint;

    private Held[]? socs;

    public AssetValues<double> Socs(Site site, Readings readings)
    {
        socs ??= new Held[site.Batteries.Count];
        var known = default(AssetValues<double>);
        for (var i = 0; i < socs.Length; i++)
        {
            var key = site.Batteries[i].Key;
            known = known.With(key, socs[i].Next(readings.Socs[key], readings.Time));
        }

        return known;
    }

    public void Shift(Duration jump)
    {
        Tank.Shift(jump);
        Buffer.Shift(jump);
        Cold.Shift(jump);
        DewPoint.Shift(jump);
        foreach (ref var soc in socs.AsSpan())
        {
            soc.Shift(jump);
        }
    }
}
