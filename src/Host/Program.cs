using Hemivar.Host;
using Hemivar.Messages;

// A limit on the threads, as sweeps and the lab host set, means that no core is spare.
if (args is ["solve", ..] && Environment.ProcessorCount > 1 && !Array.Exists(args, IsThreadLimit))
{
    Hemivar.Runs.Solving.Rehearsal.Start();
}

using var job = Hemivar.Host.Lab.JobGuard.Start();
using var interruption = new Interruption();
return CommandLine.Run(args, Terminal.OfProcess(), Environment.GetEnvironmentVariable, interruption.Token);

static bool IsThreadLimit(string argument) => argument.StartsWith("--threads", StringComparison.Ordinal);
