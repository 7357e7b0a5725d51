using System.CommandLine;
using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Files;
using Hems.Model;

namespace Hems.Controller.Commands;

internal static class SchemaCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("schema", "Print the site file's JSON Schema, for editors.");
        var markdown = command.Flag("--markdown", "Print the keys as a page of the manual.");
        command.SetAction(parsed =>
            terminal.Out.Write(
                markdown(parsed)
                    ? new KeyReference().Markdown()
                    : $"{JsonText.Of(writer => new KeyReference().Schema().WriteTo(writer), indented: true)}\n"
            )
        );
        return command;
    }
}
