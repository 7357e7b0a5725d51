using Hems.Model.Control;
using Hems.Model.Heating;

namespace Hems.Mpc.Learning;

/// <summary>Decides whether the samples tell a better heat pump than the one in force.</summary>
internal static class PumpLearning
{
    /// <summary>Defrosting leaves an error in each step that no curve removes, so a small gain is a real one.</summary>
    private const double Clearly = 0.97;

    private const double GoodEnough = 0.03;

    // Smaller changes are not worth a new model.
    private const double NotableShare = 0.03;
    private const double NotableStandbyKw = 0.005;

    /// <returns>The same object, if they do not.</returns>
    public static HeatPump Improve(HeatPump inForce, HeatPump configured, IEnumerable<HouseSample> samples)
    {
        if (configured.ConstantCop is not null)
        {
            return inForce;
        }

        var steps = PumpStep.Of(samples, configured);
        var runs = PumpFit.Runs(steps, configured);
        if (runs.Sum(step => step.Hours) < PumpFit.LeastHours)
        {
            return inForce;
        }

        var pump = inForce;
        if (
            configured.StandbyKw == 0
            && PumpFit.StandbyKw(steps) is { } kw
            && Math.Abs(kw - pump.StandbyKw) > NotableStandbyKw
        )
        {
            pump = pump with { StandbyKw = kw };
        }

        pump = WithElectricity(pump, configured, runs);
        return CapacityFit.Of(runs, pump, configured) is { } line && Differs(pump with { Capacity = line }, pump, runs)
            ? pump with
            {
                Capacity = line,
            }
            : pump;
    }

    /// <summary>A fit without the last quarter of the runs must predict those clearly better.</summary>
    private static HeatPump WithElectricity(HeatPump inForce, HeatPump configured, List<PumpStep> runs)
    {
        var (seen, unseen) = (runs[..(3 * runs.Count / 4)], runs[(3 * runs.Count / 4)..]);
        var errorBefore = PumpFit.Error(unseen, inForce);
        if (errorBefore < GoodEnough)
        {
            return inForce;
        }

        var trial = PumpFit.Of(seen, inForce, configured);
        if (!(PumpFit.Error(unseen, trial) < Clearly * errorBefore))
        {
            return inForce;
        }

        var pump = PumpFit.Of(runs, inForce, configured);
        return pump.Rated.Cop / configured.Rated.Cop is > 0.5 and < 1.5 ? pump : inForce;
    }

    private static bool Differs(HeatPump one, HeatPump other, List<PumpStep> runs) =>
        runs.Exists(step =>
            Math.Abs((one.CapacityKw(step.OutdoorC) / other.CapacityKw(step.OutdoorC)) - 1) > NotableShare
        );
}
