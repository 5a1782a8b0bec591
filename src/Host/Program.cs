using Hemivar.Host.Commands;

Hemivar.Host.Lab.JobGuard.EndWithHost();
using var interruption = new Interruption();
return CommandLine.Run(args, Terminal.OfProcess(), Environment.GetEnvironmentVariable, interruption.Token);
