using System.Diagnostics;
using System.Text.Json;
using Hems.Controller.Commands;
using Hems.Controller.Prompts;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests;

internal sealed record Outcome(int ExitCode, string Out, string Error)
{
    public JsonElement Json => ExitCode == 0 ? JsonElement.Parse(Out) : throw new InvalidOperationException(Error);

    public double this[string name] => Json.GetProperty(name).GetDouble();

    public void AssertRefused(string pattern)
    {
        Assert.Equal((2, ""), (ExitCode, Out));
        Assert.Matches(pattern, Assert.Single(Error.TrimEnd().Split('\n')));
    }
}

/// <summary>
/// Runs commands as the executable does, or in the packaged one if there is one, with four days of made-up files at hand.
/// </summary>
internal sealed class Cli : IDisposable
{
    public Cli()
    {
        string Table(string header, Func<int, string> row) =>
            $"time,{header}\n{string.Concat(Enumerable.Range(0, 96).Select(hour => $"{Day.At(hour)},{row(hour % 24)}\n"))}";
        Weather = Folder.Write(
            "weather.csv",
            Table("temp_c,ghi_w_m2", hour => $"{2 + (6 * Day.Light(hour)):0.0},{300 * Day.Light(hour):0}")
        );
        Prices = Folder.Write("prices.csv", Table("price_eur_mwh", hour => hour is >= 16 and < 21 ? "300" : "60"));
    }

    public static string FamilyHouse { get; } = Repository.File("config/family-house.yaml");

    public TempFolder Folder { get; } = new();

    public string Weather { get; }

    public string Prices { get; }

    public string[] Files => ["--site", FamilyHouse, "--weather", Weather, "--prices", Prices];

    public static Outcome Run(params string[] args) => Pipe("", args);

    public static Outcome Pipe(string input, params string[] args)
    {
        if (LiveHome.Packaged is { } program)
        {
            return InProgram(program, input, args);
        }

        using StringWriter output = new(),
            error = new();
        var code = Task.Run(() =>
            CommandLine.RunAsync(args, new Terminal(new StringReader(input), output, error))
        ).Result;
        return new Outcome(code, output.ToString(), error.ToString());
    }

    public void Dispose() => Folder.Dispose();

    private static Outcome InProgram(string program, string input, string[] args)
    {
        static Task<string> Drain(StreamReader stream) =>
            Task.Factory.StartNew(stream.ReadToEnd, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        using var process = Process.Start(
            new ProcessStartInfo(program, args)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        var (output, error) = (Drain(process.StandardOutput), Drain(process.StandardError));
        try
        {
            using var typed = process.StandardInput;
            typed.Write(input);
        }
        catch (IOException)
        {
            // It has ended without reading all of its input.
        }

        process.WaitForExit();
        return new Outcome(process.ExitCode, output.Result, error.Result);
    }
}
