using System.Collections.Concurrent;
using System.Diagnostics;

namespace Hems.Testing.Peers;

/// <summary>A program that runs beside a test, and is killed with it.</summary>
public sealed class ChildProcess : IDisposable
{
    private readonly ConcurrentQueue<string> output = [];
    private readonly ConcurrentQueue<string> errors = [];
    private readonly Thread[] readers;

    public ChildProcess(string program, params IEnumerable<string> arguments)
    {
        Process = Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        readers = [Drain(Process.StandardOutput, output), Drain(Process.StandardError, errors)];
    }

    public Process Process { get; }

    public IReadOnlyList<string> Output => [.. output];

    public string Errors => string.Join('\n', errors);

    public static IReadOnlyList<string> Run(string program, params IEnumerable<string> arguments)
    {
        using var child = new ChildProcess(program, arguments);
        return child.Wait() == 0
            ? child.Output
            : throw new InvalidOperationException($"{program} failed: {child.Errors}");
    }

    public string Ask(string line)
    {
        var answers = output.Count;
        Process.StandardInput.WriteLine(line);
        Eventually.True(() => output.Count > answers, () => $"No answer to {line}: {Errors}");
        return Output[answers];
    }

    /// <returns>The exit code.</returns>
    public int Terminate()
    {
        Signal("TERM");
        return Wait();
    }

    public void Signal(string name) => Run("sh", "-c", $"kill -{name} {Process.Id}");

    public int Wait()
    {
        Eventually.True(
            () => Process.HasExited && !readers.Any(reader => reader.IsAlive),
            () => $"It does not end: {Errors}"
        );
        return Process.ExitCode;
    }

    public void Dispose()
    {
        Process.Kill(entireProcessTree: true);
        Wait();
        Process.Dispose();
    }

    /// <summary>On a thread of its own, since tests that wait may have the thread pool to themselves.</summary>
    private static Thread Drain(StreamReader stream, ConcurrentQueue<string> lines)
    {
        var thread = new Thread(() =>
        {
            while (stream.ReadLine() is { } line)
            {
                lines.Enqueue(line);
            }
        });
        thread.Start();
        return thread;
    }
}
