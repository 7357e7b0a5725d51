using Hems.Model.Electricity;

namespace Hems.Mpc.Planning.Assets;

/// <summary>
/// Puts the household first where there is no grid. It plays the horizon through with the household as the only load. No
/// plan may leave more unserved than that, or take the battery further into its reserve, whatever comfort is worth.
/// </summary>
internal sealed class IslandAsset
{
    /// <summary>Leaves the solver an interior where the household takes all there is.</summary>
    private const double Leeway = 2e-3;

    private readonly List<(double UnservedKw, double LeastKwh)> steps = [];

    public void Begin(Problem problem)
    {
        var request = problem.Request;
        var (battery, soc) = (problem.Battery is null ? null : request.Site.Battery, request.State.Soc ?? 0);
        steps.Clear();
        foreach (ref readonly var slot in problem.Slots)
        {
            var lackKw = slot.Outlook.HouseholdKw + ((request.Site.Battery?.StandbyW ?? 0) / 1000) - slot.Outlook.PvKw;
            var flowKw = battery is null ? 0 : FlowKw(battery, soc, -lackKw, slot.Hours);
            soc = battery?.Advance(soc, flowKw, slot.Hours) ?? 0;
            steps.Add((lackKw + flowKw, Math.Min(soc, battery?.ReserveSoc ?? 0) * battery?.CapacityKwh ?? 0));
        }
    }

    public double MostUnservedKw(int k) => steps[k].UnservedKw > 1e-9 ? steps[k].UnservedKw + Leeway : 0;

    public double LeastStoredKwh(int k) => steps[k].LeastKwh - Leeway;

    private static double FlowKw(Battery battery, double soc, double surplusKw, double hours)
    {
        var (left, kwPerSoc) = (battery.Advance(soc, 0, hours), battery.CapacityKwh / hours);
        return Math.Clamp(
            surplusKw,
            -Math.Clamp((left - battery.MinSoc) * kwPerSoc * battery.DischargeEfficiency, 0, battery.MaxDischargeKw),
            Math.Clamp((battery.MaxSoc - left) * kwPerSoc / battery.ChargeEfficiency, 0, battery.MaxChargeKw)
        );
    }
}
