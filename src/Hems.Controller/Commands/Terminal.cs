using Spectre.Console;

namespace Hems.Controller.Commands;

/// <summary>The three standard streams. Results go to <see cref="Out"/>, and all else to <see cref="Error"/>.</summary>
internal sealed record Terminal(TextReader In, TextWriter Out, TextWriter Error)
{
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
        const int LongestAnswer = 1000;
        Error.Write($"{question}: ");
        Error.Flush();
        var (line, next) = (new System.Text.StringBuilder(), 0);
        while (line.Length <= LongestAnswer && (next = In.Read()) is not (-1 or '\n'))
        {
            line.Append((char)next);
        }

        return line.Length > LongestAnswer
                ? throw new Model.InputException(
                    "stdin",
                    $"an answer is over {LongestAnswer} characters long. Give one answer a line."
                )
            : next < 0 && line.Length == 0 ? null
            : line.ToString().Trim().TrimStart('\uFEFF');
    }

    public bool Confirms(string question) => Ask($"{question} [yes/no]")?.ToUpperInvariant() is "Y" or "YES";
}
