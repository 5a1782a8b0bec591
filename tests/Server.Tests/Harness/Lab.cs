using System.Diagnostics;
using Hemivar.Server.Storage;

namespace Hemivar.Server.Tests.Harness;

/// <summary>A real <c>hemivar serve</c> process on loopback, with a data folder and a plugin folder of its own.</summary>
public class Lab : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly string[] options;
    private Process server;
    private Task<string> log;
    private int members;

    internal Lab(params string[] options)
    {
        this.options = options;
        Array.ForEach([Plugins, Signals], folder => Directory.CreateDirectory(folder));
    }

    internal string Url { get; set; } = "http://127.0.0.1:0";

    internal Dictionary<string, string> Environment { get; init; } = [];

    internal string Data => scratch.PathOf("data");

    /// <summary>Where the data folder lies, if the host alone sees it.</summary>
    internal SmallDisk Disk { get; private set; }

    internal string Plugins => scratch.PathOf("plugins");

    /// <summary>The processes that have been held up by the unruly law.</summary>
    internal List<int> Waiting => [.. Directory.GetFiles(Signals, "waiting-*").Select(file => int.Parse(file.Split('-')[^1], provider: null))];

    private string Signals => scratch.PathOf("signals");

    /// <summary>Starts the host, or starts it again on the same address.</summary>
    internal Lab Start(params string[] moreOptions)
    {
        // The folders are relative, as an administrator may give them, while each job runs in a folder of its own.
        var start = Serve(["--plugins", "plugins", "--urls", Url, .. options, .. moreOptions]);
        (start.RedirectStandardOutput, start.RedirectStandardError) = (true, true);
        foreach (var (name, value) in Environment.Append(new("TEST_SIGNALS", Signals)))
        {
            start.Environment[name] = value;
        }

        server = Process.Start(start);
        log = server.StandardError.ReadToEndAsync();
        Url = server.StandardOutput.ReadLine()?.Split(' ')[^1] ?? throw new InvalidOperationException(log.Result);
        return this;
    }

    /// <summary>Runs a subcommand of 'hemivar serve' on the data folder.</summary>
    internal CommandResult Administer(params string[] arguments) => CommandResult.Of(Serve(arguments));

    internal string FileOf(Job job, string name) => Path.Combine(Data, "jobs", job.Id, name);

    /// <summary>Moves the data folder, with the members that it has by now, to a file system of its own.</summary>
    internal Lab OnSmallDisk()
    {
        Disk = new(Data);
        return this;
    }

    internal Lab WithUnrulyLaw()
    {
        File.Copy(Sample.PathOf("Unruly.cs"), Path.Combine(Plugins, "Unruly.cs"));
        return this;
    }

    internal Member AddMember(string name = null, bool admin = false)
    {
        name ??= $"member{Interlocked.Increment(ref members)}";
        return new(this, name, Administration.Of(Data, host => host.Tokens.Add(name, admin).Token, create: true));
    }

    /// <summary>Keeps the jobs that are <see cref="Misdeed.WaitsWhileHeld"/> running, until <see cref="Release"/>.</summary>
    internal void Hold() => File.WriteAllText(Path.Combine(Signals, "hold"), "");

    internal void Release() => File.Delete(Path.Combine(Signals, "hold"));

    /// <summary>As kill -9: the host alone, with no chance to tidy up.</summary>
    internal void Kill()
    {
        server.Kill();
        server.WaitForExit();
    }

    /// <summary>Sends SIGTERM to the host and to these jobs at once, as a service manager does, and returns the host's exit code.</summary>
    internal int Terminate(IEnumerable<int> jobs)
    {
        Signal("TERM", [.. jobs, server.Id]);
        server.WaitForExit();
        return server.ExitCode;
    }

    internal static void Signal(string name, params int[] processes) =>
        CommandResult.Of(new(OutsideProgram.Require("sh"), ["-c", $"kill -s {name} {string.Join(' ', processes)}"])).Succeeds();

    public void Dispose()
    {
        GC.SuppressFinalize(this);
        if (server is not null)
        {
            server.Kill(entireProcessTree: true);
            server.WaitForExit();
            TestContext.Current.TestOutputHelper?.WriteLine(log.Result);
            server.Dispose();
        }

        Disk?.Dispose();
        scratch.Dispose();
    }

    private ProcessStartInfo Serve(string[] arguments)
    {
        var start = Executable.StartInfo(["serve", .. arguments, "--data", "data"]);
        start.WorkingDirectory = scratch.Root;
        Disk?.Enter(start);
        return start;
    }
}
