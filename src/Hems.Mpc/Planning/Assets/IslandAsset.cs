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
        var (battery, soc) = (request.State.Soc is null ? null : request.Site.Battery, request.State.Soc ?? 0);
        steps.Clear();
        foreach (ref readonly var slot in problem.Slots)
        {
            var lackKw = slot.Outlook.HouseholdKw + request.Site.BatteryStandbyKw - slot.Outlook.PvKw;
            var flowKw =
                battery?.Within(soc, Math.Max(-lackKw, -battery.MostDischargeKw(slot.Outlook.PvKw)), slot.Hours) ?? 0;
            soc = battery?.Advance(soc, flowKw, slot.Hours) ?? 0;
            steps.Add((lackKw + flowKw, Math.Min(soc, battery?.ReserveSoc ?? 0) * battery?.CapacityKwh ?? 0));
        }
    }

    public double MostUnservedKw(int k) => steps[k].UnservedKw > 1e-9 ? steps[k].UnservedKw + Leeway : 0;

    public double LeastStoredKwh(int k) => steps[k].LeastKwh - Leeway;
}
