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
}
