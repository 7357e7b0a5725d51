using System.Diagnostics;
using System.Globalization;
using Hems.Solver;

namespace Hems.Oracles;

/// <param name="Bound">What a mixed-integer search has proven that no solution can beat.</param>
/// <param name="Time">The solve alone, without reading the file.</param>
public sealed record HighsResult(SolveStatus Status, double Objective, double Bound, int Iterations, TimeSpan Time);

/// <summary>
/// HiGHS as an independent judge. Programmes reach it as MPS files, so the export is tested on the way.
/// </summary>
public static class Highs
{
    public static HighsResult Solve(
        QuadraticProgram program,
        double seconds = 5,
        IEnumerable<Variable>? integers = null
    )
    {
        var path = Path.Combine(Path.GetTempPath(), $"hems-{Guid.NewGuid():N}.mps");
        try
        {
            using (var writer = File.CreateText(path))
            {
                MpsFile.Write(program, writer);
            }

            return SolveFile(path, seconds, integers);
        }
        finally
        {
            File.Delete(path);
        }
    }

    public static HighsResult SolveFile(string path, double seconds = 5, IEnumerable<Variable>? integers = null)
    {
        var highs = HighsLibrary.Create();
        try
        {
            Check(HighsLibrary.SetOption(highs, "output_flag", "false"));
            Check(HighsLibrary.SetOption(highs, "threads", "1"));
            Check(HighsLibrary.SetOption(highs, "time_limit", seconds.ToString(CultureInfo.InvariantCulture)));
            Check(HighsLibrary.ReadModel(highs, path));
            foreach (var variable in integers ?? [])
            {
                Check(HighsLibrary.SetIntegrality(highs, variable.Index, 1));
            }

            var started = Stopwatch.GetTimestamp();
            var failed = HighsLibrary.Run(highs) < 0;
            var time = Stopwatch.GetElapsedTime(started);
            var bound = HighsLibrary.Info(highs, "mip_dual_bound", out var value) == 0 ? value : double.NaN;
            var status = failed ? SolveStatus.NotConverged : StatusOf(HighsLibrary.ModelStatus(highs));
            return new(status, HighsLibrary.Objective(highs), bound, HighsLibrary.SimplexIterations(highs), time);
        }
        finally
        {
            HighsLibrary.Destroy(highs);
        }
    }

    private static SolveStatus StatusOf(int modelStatus) =>
        modelStatus switch
        {
            7 => SolveStatus.Optimal,
            8 => SolveStatus.Infeasible,
            10 => SolveStatus.Unbounded,
            13 => SolveStatus.TimeLimit,
            _ => SolveStatus.NotConverged,
        };

    private static void Check(int status)
    {
        if (status < 0)
        {
            throw new InvalidOperationException("HiGHS refused an option or the model.");
        }
    }
}
