using System.Text;
using Microsoft.Win32.SafeHandles;
using Spectre.Console;

namespace Hems.Controller.Prompts;

/// <summary>The three standard streams. Results go to <see cref="Out"/>, and all else to <see cref="Error"/>.</summary>
internal sealed record Terminal(TextReader In, TextWriter Out, TextWriter Error)
{
    private const int LongestAnswer = 1000;

    /// <summary>A person types the input.</summary>
    public bool IsInteractive { get; init; }

    public static Terminal OfProcess() =>
        new(StandardInput(), Console.Out, Console.Error) { IsInteractive = !Console.IsInputRedirected };

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            Error.WriteLine($"Warning: {warning}");
        }
    }

    /// <summary>Tables keep their width, so that no figure is ever broken across lines.</summary>
    public void Write(Table table)
    {
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Out), Ansi = AnsiSupport.No }
        );
        console.Profile.Width = 200;
        console.Write(table.Border(TableBorder.Simple));
    }

    /// <summary>
    /// Shows a bar for each name where a person is watching. The work reports the share that is done.
    /// </summary>
    public T WithProgress<T>(IReadOnlyList<string> names, Func<Action<int, double>, T> work)
    {
        if (Error != Console.Error || Console.IsErrorRedirected)
        {
            return work((_, _) => { });
        }

        var console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Error), Interactive = InteractionSupport.Yes }
        );
        return console
            .Progress()
            .AutoClear(true)
            .Start(context =>
            {
                var bars = names.Select(name => context.AddTask(Markup.Escape(name), maxValue: 1)).ToList();
                return work((index, share) => bars[index].Value = share);
            });
    }

    /// <returns>Null at the end of the input.</returns>
    public string? Ask(string question)
    {
        Error.Write($"{question}: ");
        Error.Flush();
        var line = new StringBuilder();
        int next;
        while ((next = In.Read()) is not (-1 or '\n'))
        {
            if (next == '\b')
            {
                // Some terminal programs send this for Backspace, where the system expects DEL.
                line.Length = Math.Max(0, line.Length - 1);
            }
            else if (line.Append((char)next).Length > LongestAnswer)
            {
                throw new Model.InputException(
                    "stdin",
                    $"an answer is over {LongestAnswer} characters long. Give one answer a line."
                );
            }
        }

        if (next < 0)
        {
            // No Enter has ended the question's line.
            Error.WriteLine();
        }

        return next < 0 && line.Length == 0 ? null : line.ToString().Trim().TrimStart('\uFEFF');
    }

    public bool Confirms(string question) => Ask($"{question} [yes/no]")?.ToUpperInvariant() is "Y" or "YES";

    /// <summary>
    /// On Unix, <see cref="Console.In"/> switches off a terminal's line editing, and gives single keys as they are.
    /// Read as a file, the terminal handles Enter, Backspace and Ctrl+D itself.
    /// </summary>
    private static TextReader StandardInput()
    {
        if (Console.IsInputRedirected || OperatingSystem.IsWindows())
        {
            return Console.In;
        }

        var input = new FileStream(new SafeFileHandle(0, ownsHandle: false), FileAccess.Read, bufferSize: 0);
        return new StreamReader(input, new UTF8Encoding(false), detectEncodingFromByteOrderMarks: false);
    }
}
