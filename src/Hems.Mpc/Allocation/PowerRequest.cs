namespace Hems.Mpc.Allocation;

/// <summary>The electricity that one asset wants until the next cycle.</summary>
internal readonly record struct PowerRequest(Priority Priority, double WantedKw)
{
    /// <summary>It cannot use less, so it gets this or nothing.</summary>
    public double LeastKw { get; init; }

    /// <summary>Limits below this one cannot take its least power away.</summary>
    public Priority? LeastPriority { get; init; }

    /// <summary>How far it may exceed the PV surplus. Null if it is not meant for the surplus.</summary>
    public double? BeyondSurplusKw { get; init; }

    public Meters Meter { get; init; } = Meters.Main;
}
