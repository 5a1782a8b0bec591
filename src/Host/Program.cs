using Hemivar.Host;
using Hemivar.Messages;

using var job = Hemivar.Host.Lab.JobGuard.Start();
using var interruption = new Interruption();
return CommandLine.Run(args, Terminal.OfProcess(), Environment.GetEnvironmentVariable, interruption.Token);
