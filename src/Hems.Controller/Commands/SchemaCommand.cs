using System.CommandLine;
using System.Text.Json;
using Hems.Configuration;
using Hems.Controller.Prompts;

namespace Hems.Controller.Commands;

internal static class SchemaCommand
{
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    public static Command Create(Terminal terminal)
    {
        var command = new Command("schema", "Print the site file's JSON Schema, for editors.");
        var markdown = command.Flag("--markdown", "Print the keys as a page of the manual.");
        command.SetAction(parsed =>
            terminal.Out.Write(
                markdown(parsed)
                    ? new KeyReference().Markdown()
                    : $"{new KeyReference().Schema().ToJsonString(Indented)}\n"
            )
        );
        return command;
    }
}
