using Hems.Model;
using Hems.Model.Heating;

namespace Hems.Mpc.Learning;

/// <summary>
/// The compressor's most heat against its source. A steady run that falls short of an order for all it has shows that
/// heat. Any other run shows only that it is no less.
/// </summary>
internal static class CapacityFit
{
    private const double LeastHours = 2;
    private const double ShortShare = 0.93;

    // Standard deviations, as shares of the rated heat: of an hour's heat, and of the prior's level and slope.
    private const double HourDoubt = 0.08;
    private const double LevelDoubt = 0.3;
    private const double SlopeDoubt = 0.01;

    private const int Rounds = 4;

    /// <param name="pump">With the electricity that tells a backup heater's steps.</param>
    /// <returns>Null while the runs say too little.</returns>
    public static CapacityLine? Of(List<PumpStep> runs, HeatPump pump, HeatPump configured)
    {
        var steady = runs.Where(step => step.IsSteady && !PumpFit.HadBackupHeater(step, pump)).ToList();
        bool IsSaturated(PumpStep step) => pump.IsOnOff || step.HeatKw < ShortShare * step.FullOrderKw;
        var sawLimit = steady.Where(IsSaturated).Sum(step => step.Hours) >= LeastHours;

        // Runs that gave all they were asked for can only raise the line.
        var usual = configured.Capacity ?? new CapacityLine(1, CapacityLine.UsualPerK);
        var prior = sawLimit ? usual : pump.Capacity ?? usual;
        var line = prior;
        for (var round = 0; round < Rounds; round++)
        {
            var equations = new NormalEquations(2);
            var hours = 0.0;
            foreach (var step in steady)
            {
                var (warmerK, share) = (pump.SourceC(step.OutdoorC) - pump.Rated.SourceC, step.HeatKw / pump.MaxHeatKw);
                if ((sawLimit && IsSaturated(step)) || share > line.At(warmerK))
                {
                    equations.Add([1, warmerK], share, step.Hours / (HourDoubt * HourDoubt));
                    hours += step.Hours;
                }
            }

            if (hours < LeastHours)
            {
                return round == 0 ? null : line;
            }

            equations.Pull(0, prior.Share, 1 / (LevelDoubt * LevelDoubt));
            equations.Pull(1, prior.PerK, 1 / Math.Pow(sawLimit ? SlopeDoubt : SlopeDoubt / 10, 2));
            var solved = equations.Solve();
            line = new(
                Math.Clamp(solved[0], CapacityLine.LeastShare, CapacityLine.MostShare),
                Math.Clamp(solved[1], 0, 2 * CapacityLine.UsualPerK)
            );
        }

        return line;
    }
}
