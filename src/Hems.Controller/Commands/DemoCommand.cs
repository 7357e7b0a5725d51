using System.CommandLine;
using Hems.Controller.Demo;
using Hems.Controller.Prompts;

namespace Hems.Controller.Commands;

internal static class DemoCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "demo",
            "Run the service against a simulated house for two days. Needs no network or hardware."
        );
        var serve = command.Flag("--serve", "Keep running, at four simulated minutes a second.");
        command.SetAction((parsed, _) => new DemoRun(terminal, serve(parsed)).RunAsync());
        return command;
    }
}
