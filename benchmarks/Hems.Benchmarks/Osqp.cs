using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json;
using Hems.Solver;
using Hems.Testing;

namespace Hems.Benchmarks;

/// <param name="Ms">The solve alone, after the set-up and its first factorisation.</param>
internal sealed record OsqpResult(bool Solved, double Ms, int Iterations, double Objective);

/// <summary>OSQP through its Python package, where that is installed. <c>HEMS_OSQP_PYTHON</c> names another Python.</summary>
internal static class Osqp
{
    /// <summary>What OSQP takes for no bound.</summary>
    private const double Unbounded = 1e30;

    private static readonly string Python = Environment.GetEnvironmentVariable("HEMS_OSQP_PYTHON") ?? "python3";

    public static bool IsInstalled { get; } = Run(["-c", "import osqp"], "") is not null;

    public static OsqpResult Solve(QuadraticProgram program)
    {
        var (columns, positions) = (program.Columns.ToArray(), program.Positions.ToArray());
        var given = new Dictionary<string, IEnumerable<double>>
        {
            ["costs"] = columns.Select(column => column.Cost),
            ["curvatures"] = columns.Select(column => column.Curvature),
            ["lower"] = columns.Select(column => Math.Max(-Unbounded, column.Lower)),
            ["upper"] = columns.Select(column => Math.Min(Unbounded, column.Upper)),
            ["right_sides"] = program.RightSides.ToArray(),
            ["coefficients"] = program.Coefficients.ToArray(),
            ["rows"] = positions.Select(position => (double)position.Row),
            ["columns"] = positions.Select(position => (double)position.Column),
        };
        var reply =
            Run([Repository.File("benchmarks/Hems.Benchmarks/osqp_peer.py")], JsonSerializer.Serialize(given))
            ?? throw new InvalidOperationException("osqp_peer.py failed. It needs OSQP 1.0 or later.");
        var result = JsonSerializer.Deserialize<OsqpResult>(reply, JsonSerializerOptions.Web)!;
        return result with { Objective = result.Objective + program.Constant };
    }

    /// <returns>Null if Python fails, or is not there.</returns>
    private static string? Run(string[] arguments, string input)
    {
        try
        {
            using var python = Process.Start(
                new ProcessStartInfo(Python, arguments)
                {
                    RedirectStandardInput = true,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
            python.BeginErrorReadLine();
            python.StandardInput.Write(input);
            python.StandardInput.Close();
            var output = python.StandardOutput.ReadToEnd();
            python.WaitForExit();
            return python.ExitCode == 0 ? output : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
