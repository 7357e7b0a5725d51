using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Heating;

namespace Hems.Mpc.Learning;

/// <summary>The level and the slope of the COP curve, from measured heat and electricity.</summary>
internal static class CopFit
{
    private const double LeastHours = 24;

    /// <summary>A step that takes this many times the usual share of its electricity had the backup heater on.</summary>
    private const double BackupHeater = 1.4;

    /// <returns>Null unless a plausible curve predicts the last quarter of the steps clearly better.</returns>
    public static HeatPump? Improve(HeatPump inForce, HeatPump configured, IEnumerable<HouseSample> samples)
    {
        var running = samples
            .Where(sample =>
                sample is { ElectricKw: > 0, OutputC: > 15 and < 80 } && sample.OutputKw > 0.5 * configured.MinHeatKw
            )
            .ToList();
        if (configured.ConstantCop is not null || running.Sum(sample => sample.Length.TotalHours) < LeastHours)
        {
            return null;
        }

        var usual = running.Select(sample => Share(inForce, sample)).Order().ElementAt(running.Count / 2);
        running.RemoveAll(sample => Share(inForce, sample) > BackupHeater * usual);
        var (seen, unseen) = (running[..(3 * running.Count / 4)], running[(3 * running.Count / 4)..]);

        // Electricity = heat × (lift + extra lift) / flow temperature / share of Carnot, which is linear in two unknowns.
        var equations = new NormalEquations(2);
        foreach (var sample in seen)
        {
            var (atLift, perK) = HeatPump.IdealInput(inForce.SourceC(sample.OutdoorC), sample.OutputC!.Value);
            equations.Add(
                [sample.OutputKw!.Value * (atLift + (configured.ExtraLiftK * perK)), sample.OutputKw.Value * perK],
                sample.ElectricKw!.Value,
                sample.Length.TotalHours
            );
        }

        // A narrow range of lifts cannot tell the slope, which then stays near the site file's.
        equations.Pull(1, 0, 1e-5 * configured.MaxHeatKw * configured.MaxHeatKw);
        var (unknowns, rated) = (
            equations.Solve(),
            HeatPump.IdealInput(configured.Rated.SourceC, configured.Rated.FlowC)
        );
        var extraK = configured.ExtraLiftK + (unknowns[1] / unknowns[0]);
        var candidate = inForce with
        {
            ExtraLiftK = extraK,
            Rated = configured.Rated with { Cop = 1 / (unknowns[0] * (rated.AtLift + (extraK * rated.PerK))) },
        };
        double? Error(HeatPump pump) =>
            Hindcast.Rms(unseen.Select(sample => sample.ElectricKw!.Value * (1 - (1 / Share(pump, sample)))));
        return
            candidate.Rated.Cop / configured.Rated.Cop is > 0.5 and < 1.5
            && extraK is > -10 and < 60
            && Error(candidate) < Learner.Clearly * Error(inForce)
            && Error(inForce) > 0.03 * unseen.Average(sample => sample.ElectricKw)
            ? candidate
            : null;
    }

    /// <summary>Measured electricity over that of a curve.</summary>
    private static double Share(HeatPump pump, HouseSample sample) =>
        sample.ElectricKw!.Value * pump.Cop(sample.OutdoorC, sample.OutputC!.Value) / sample.OutputKw!.Value;
}
