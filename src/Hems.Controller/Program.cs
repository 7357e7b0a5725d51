using Hems.Controller.Commands;

return await CommandLine.RunAsync(args, new Terminal(Console.In, Console.Out, Console.Error));
