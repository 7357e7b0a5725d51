namespace Hems.Model.Costs;

/// <summary>All that plans weigh in money beside the tariff and the site file's own costs, in euros.</summary>
internal sealed record MoneyWeights
{
    public static MoneyWeights InEuros { get; } = new();

    /// <summary>Per kWh. It is small enough to decide nothing but ties.</summary>
    public double TieBreak { get; init; } = 1e-3;

    /// <summary>For bought energy under an objective that minds no prices.</summary>
    public double FlatPricePerKwh { get; init; } = 0.30;

    /// <summary>Puts a usual grid mix near the flat price.</summary>
    public double PricePerKgCo2 { get; init; } = 0.80;

    /// <summary>Per K²h when comfort comes first. Prices then move the room by hundredths of a kelvin.</summary>
    public double ComfortFirst { get; init; } = 100;

    /// <summary>
    /// Per kWh under an operator's force. It fills every store, and does not pay for a room that is too warm.
    /// </summary>
    public double ForcedPrice { get; init; } = -0.03;

    /// <summary>
    /// Per kWh beyond a limit, on top of the dearest price. The household may pass a limit, and our loads should not.
    /// </summary>
    public double OverloadPerKwh { get; init; } = 20;

    /// <summary>Per kWh that a worse COP takes, so that waste is never planned for when power is free.</summary>
    public double LeastWastePerKwh { get; init; } = 0.02;

    /// <summary>By which a run stays under the minimum load, where limits may leave no other way.</summary>
    public double ShortRunPerKwh { get; init; } = 5;

    /// <summary>The unit adds its backup heater only to a compressor at full output, even when power is free.</summary>
    public double BackupPerKwh { get; init; } = 0.05;

    /// <summary>
    /// For a run or rest that is too short, or a disinfection beside a cold room. No saving makes up for it.
    /// </summary>
    public double LastResort { get; init; } = 1000;

    /// <summary>A sequence of runs that is behind the best by two starts and this much is dropped.</summary>
    public double HopelessLead { get; init; } = 0.03;

    /// <summary>For runs that stray from the relaxed plan by an hour of full output, per kW of that output.</summary>
    public double StrayingPerKw { get; init; } = 0.007;

    /// <summary>
    /// For each change of a state, an offset or a hot-water setpoint. A smaller gain rests on the very minute at which a
    /// thermostat is expected to switch.
    /// </summary>
    public double OrderChange { get; init; } = 0.007;

    /// <summary>Per kWh that a car or an appliance gets after its deadline. Few prices make up for it.</summary>
    public double LatePerKwh { get; init; } = 0.8;

    /// <summary>Per kWh that a car lacks if it leaves early: about what a public charger asks.</summary>
    public double MissedPerKwh { get; init; } = 0.6;

    /// <summary>Per kWh that a car gets in the last minutes before its deadline, which are kept for surprises.</summary>
    public double ClosePerKwh { get; init; } = 0.3;

    /// <summary>Per kWh and hour below the tank's minimum.</summary>
    public double TankDeficit { get; init; } = 1;

    /// <summary>The same while the top of a layered tank is hot, so that the taps feel nothing.</summary>
    public double HiddenTankDeficit { get; init; } = 0.05;

    /// <summary>By which the tank misses its disinfection.</summary>
    public double MissedDisinfectionPerKwh { get; init; } = 5;

    /// <summary>Per kWh and hour in a tank, or an island's cold store. Of two equal plans, the fuller is safer.</summary>
    public double StoreKeeping { get; init; } = 3e-4;

    /// <summary>The same for a battery, which then charges sooner and discharges later.</summary>
    public double BatteryKeeping { get; init; } = 1e-4;

    /// <summary>Per kWh and hour below a battery's least charge.</summary>
    public double BatteryDeficit { get; init; } = 0.2;
}
