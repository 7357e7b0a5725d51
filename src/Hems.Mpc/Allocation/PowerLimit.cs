namespace Hems.Mpc.Allocation;

[Flags]
internal enum Meters
{
    Main = 1,

    /// <summary>Where the tariff gives the heating a meter of its own.</summary>
    Heating = 2,
    Both = Main | Heating,
}

/// <summary>What a limit leaves for the assets that Hems steers.</summary>
/// <param name="LeftKw">Without any discharge. It is negative where other loads already pass the limit.</param>
internal readonly record struct PowerLimit(Priority Priority, double LeftKw)
{
    /// <summary>What the batteries can add to it.</summary>
    public double HelpKw { get; init; }

    /// <summary>The last request that is worth their charge.</summary>
    public Priority LastHelped { get; init; } = Priority.SecondSource;

    public Meters Meters { get; init; } = Meters.Both;

    public bool Counts(PowerRequest request) => (Meters & request.Meter) != 0;

    /// <returns>Null if the limit does not bind this request.</returns>
    public double? CeilingKw(PowerRequest request)
    {
        if (!Counts(request) || request.Priority < Priority)
        {
            return null;
        }

        return Priority == Priority.Surplus
            ? LeftKw + request.BeyondSurplusKw
            : LeftKw + (request.Priority <= LastHelped ? HelpKw : 0);
    }
}
