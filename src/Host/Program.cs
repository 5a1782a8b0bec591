using Hemivar.Host.Commands;

using var interruption = new Interruption();
return CommandLine.Run(args, Terminal.OfProcess(), Environment.GetEnvironmentVariable, interruption.Token);
