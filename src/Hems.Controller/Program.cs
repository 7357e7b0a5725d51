using Hems.Controller.Commands;

return await CommandLine.RunAsync(args, Terminal.OfProcess());
