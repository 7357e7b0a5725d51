using Hems.Controller.Commands;
using Hems.Controller.Prompts;

return await CommandLine.RunAsync(args, Terminal.OfProcess());
