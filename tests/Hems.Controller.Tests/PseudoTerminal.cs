using System.Diagnostics;
using System.Text;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests;

/// <summary>The real program in a pseudo-terminal, with the bytes that a keyboard sends.</summary>
internal sealed class PseudoTerminal : IDisposable
{
    public const string Enter = "\r";
    public const string Backspace = "\u007F";
    public const string CtrlC = "\u0003";
    public const string CtrlD = "\u0004";

    /// <summary>128 and the number of SIGINT.</summary>
    public const int Interrupted = 130;

    private readonly StringBuilder screen = new();
    private readonly Process process;
    private readonly Thread reader;
    private int answeredUpTo;

    public PseudoTerminal(params string[] arguments)
    {
        // A test run in the background ignores SIGINT, and would hand that down.
        string[] line = ["env", "--default-signal=INT", LiveHome.Program, .. arguments];
        var command = $"exec {string.Join(' ', line.Select(word => $"'{word}'"))}";
        process = Process.Start(
            new ProcessStartInfo("script", ["--quiet", "--return", "--flush", "--command", command, "/dev/null"])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                Environment = { ["SHELL"] = "/bin/sh", ["TERM"] = "xterm" },
            }
        )!;
        reader = new Thread(ReadScreen);
        reader.Start();
    }

    public string Screen
    {
        get
        {
            lock (screen)
            {
                return screen.ToString();
            }
        }
    }

    /// <summary>Waits until the question is shown, and then types the keys.</summary>
    public void Answer(string question, string keys)
    {
        int Place() => Screen.IndexOf(question, answeredUpTo, StringComparison.Ordinal);
        Eventually.True(() => Place() >= 0, () => $"Never asked: {question}\n{Screen}");
        answeredUpTo = Place() + question.Length;
        Type(keys);
    }

    public void Type(string keys) => process.StandardInput.Write(keys);

    /// <returns>The exit code.</returns>
    public int Wait()
    {
        Eventually.True(() => process.HasExited && !reader.IsAlive, () => $"It does not end:\n{Screen}");
        return process.ExitCode;
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        Wait();
        process.Dispose();
    }

    private void ReadScreen()
    {
        for (int next; (next = process.StandardOutput.Read()) >= 0;)
        {
            lock (screen)
            {
                screen.Append((char)next);
            }
        }
    }
}
