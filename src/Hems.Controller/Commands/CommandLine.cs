using System.CommandLine;
using System.CommandLine.Invocation;
using Hems.Controller.Prompts;
using Hems.Files;
using Hems.Model;

namespace Hems.Controller.Commands;

internal static class CommandLine
{
    public const int Failure = 1;
    public const int BadInput = 2;

    public static RootCommand Root(Terminal terminal, string[] args) =>
        new("Plans and controls a home's heat pump, hot water and battery.")
        {
            DemoCommand.Create(terminal),
            InitCommand.Create(terminal, isCalled: args.Contains("init")),
            SetupCommand.Create(terminal),
            RunCommand.Create(terminal),
            PlanCommand.Create(terminal),
            SimulateCommand.Create(terminal),
            SizeCommand.Create(terminal),
            CosimCommand.Create(terminal),
            DataCommand.Create(terminal),
            FitCommand.Create(terminal),
            CheckCommand.Create(terminal),
            NotifyCommand.Create(terminal),
            EebusCommand.Create(terminal),
            ReleaseCommand.Create(terminal),
            ReportCommand.Create(terminal),
            DiagnoseCommand.Create(terminal),
            DiagnoseCommand.Replay(terminal),
            SignInCommand.Create(terminal),
            BackupCommands.Backup(terminal),
            BackupCommands.Restore(terminal),
            SchemaCommand.Create(terminal),
        };

    public static async Task<int> RunAsync(string[] args, Terminal terminal)
    {
        var root = Root(terminal, args);
        var parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        if (parsed.Action is ParseErrorAction)
        {
            var named = parsed.CommandResult.Command;
            var command =
                named == root ? "hems"
                : named.Parents.First() == root ? $"hems {named.Name}"
                : $"hems {named.Parents.First().Name} {named.Name}";
            var problem = parsed.UnmatchedTokens is [var token, ..]
                ? $"{Typed.Quote(token)} is not known here."
                : parsed.Errors[0].Message;
            await terminal.Error.WriteLineAsync($"{command}: {problem} See {command} --help.");
            return BadInput;
        }

        try
        {
            // The service handles SIGTERM itself, and must not be cut short while it releases the devices.
            return await parsed.InvokeAsync(
                new InvocationConfiguration
                {
                    Output = terminal.Out,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                }
            );
        }
        catch (InputException error)
        {
            await terminal.Error.WriteLineAsync(error.Message);
            return BadInput;
        }
        catch (Exception error)
        {
            await terminal.Error.WriteLineAsync(error is IOException ? $"hems: {error.Message}" : $"hems: {error}");
            return Failure;
        }
    }
}
