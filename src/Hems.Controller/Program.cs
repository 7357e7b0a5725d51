using System.CommandLine;

return new RootCommand("A home energy controller that plans with the building's mass.").Parse(args).Invoke();
