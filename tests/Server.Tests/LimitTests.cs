namespace Hemivar.Server.Tests;

public sealed class LimitTests(SharedLab shared)
{
    [Fact]
    public async Task A_job_that_loops_is_stopped_while_another_finishes()
    {
        // The plugin is compiled here, so that the limit below meets only the loop.
        await shared.AddMember().RunAsync(Sample.Quick(Sample.That(Misdeed.None)));
        using var lab = new Lab("--jobs", "2", "--threads", "1", "--time", "15s").WithUnrulyLaw().Start();
        var (culprit, bystander) = (lab.AddMember(), lab.AddMember());

        var looping = await culprit.SubmitAsync(Sample.Quick(Sample.That(Misdeed.NeverEnds)));
        var other = await bystander.SolvesAsync(await bystander.SubmitAsync(Sample.Quick()));
        looping = (await culprit.FollowAsync(looping)).Job;

        Assert.True(looping is { State: JobState.Failed, Reason: StopReason.TimeLimit, ExitCode: null }, $"{looping}");
        Assert.Contains("15 s", looping.Message);
        Assert.True(other.Finished < looping.Finished);
        await Eventually.Ends(Assert.Single(lab.Waiting));
    }

    [Theory]
    [InlineData(Misdeed.EatsMemory, "kind=solve", StopReason.MemoryLimit, "memory limit of 500 MiB")]
    [InlineData(Misdeed.EatsMemory, "kind=sweep", StopReason.MemoryLimit, "memory limit of 500 MiB")]
    [InlineData(Misdeed.Crashes, "kind=solve", StopReason.Killed, "crashed")]
    public async Task A_job_that_eats_native_memory_or_crashes_takes_down_only_itself(Misdeed misdeed, string kind, string reason, string phrase)
    {
        Assert.SkipWhen(kind == "kind=sweep" && !OperatingSystem.IsLinux(), "Only Linux lists the processes of a sweep's runs.");
        var (culprit, bystander) = (shared.AddMember(), shared.AddMember());

        var other = await bystander.SubmitAsync(Sample.Quick());
        var job = await culprit.RunAsync(Sample.Quick(Sample.That(misdeed), kind, "set=load=2"));

        Assert.Equal((JobState.Failed, reason, null), (job.State, job.Reason, job.ExitCode));
        Assert.Contains(phrase, job.Message);
        Assert.Contains(job.Plugins, plugin => plugin.Name == "Unruly");
        await bystander.SolvesAsync(other);
    }

    [Fact]
    public async Task A_sweep_that_the_host_kills_lists_the_runs_that_had_converged()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux lists the processes of a sweep's runs.");
        var member = shared.AddMember();

        var job = await member.RunAsync(Sample.Quick(Sample.That("3 * (load - 1)"), "kind=sweep", "set=load=1,2"));

        Assert.Equal(StopReason.MemoryLimit, job.Reason);
        var sweep = await member.GetAsync<System.Text.Json.Nodes.JsonNode>($"jobs/{job.Id}/files/sweep.json");
        Assert.Equal(["ok", "not-run"], sweep["runs"].AsArray().Select(run => (string)run["status"]));
        Assert.Contains("\n1,ok,", await member.Http.GetStringAsync($"jobs/{job.Id}/files/sweep.csv"));
    }

    [Fact]
    public async Task Uploads_and_results_are_held_to_the_size_limits()
    {
        static MultipartFormDataContent Padded(int kibibytes) => Sample.Quick($"{Sample.Case}\n#{new string(' ', kibibytes << 10)}");

        using var lab = new Lab("--max-upload", "600K", "--max-disk-per-user", "1M").WithUnrulyLaw().Start();
        var (member, other) = (lab.AddMember(), lab.AddMember());
        var unannounced = Padded(700);
        unannounced.Headers.ContentLength = null;
        foreach (var form in new[] { Padded(601), Padded(5000), unannounced })
        {
            var refusal = await member.IsRefusedAsync(form, HttpStatusCode.RequestEntityTooLarge);
            Assert.Equal("upload-too-large", refusal.Code);
            Assert.Contains("600 KiB", refusal.Message);
        }

        Assert.Empty(Directory.GetDirectories(Path.Combine(lab.Data, "jobs")));
        var large = await member.SolvesAsync(await member.SubmitAsync(Padded(590)));
        Assert.Equal("disk-full", (await member.IsRefusedAsync(Padded(590), HttpStatusCode.RequestEntityTooLarge)).Code);
        await member.Http.DeleteAsync($"jobs/{large.Id}");
        await member.CancelAsync(await member.SubmitAsync(Padded(590)));

        Assert.Equal(StopReason.DiskLimit, (await member.RunAsync(Sample.Quick(Sample.That(Misdeed.FillsDisk)))).Reason);
        Assert.Equal("disk-full", (await member.IsRefusedAsync(Sample.Quick(), HttpStatusCode.RequestEntityTooLarge)).Code);
        await other.SolvesAsync(await other.SubmitAsync(Sample.Quick()));
    }

    [Theory]
    [InlineData(null, "4")]
    [InlineData("0", "4")]
    [InlineData("2", "2")]
    [InlineData("64", "4")]
    public void A_job_gets_no_more_threads_than_the_host_allows(string? asked, string given)
    {
        var options = asked is null ? [] : new Dictionary<string, IReadOnlyList<string>> { ["threads"] = [asked] };
        var job = new Job { Id = "1", Owner = "a", Kind = JobKind.Solve, Name = "a", Case = "a.yaml", Options = options, State = JobState.Queued, Submitted = default };

        var launch = Running.Launch.Of(new(["hemivar"], [], new Dictionary<string, string>()), job, new("job"), new Limits(1, JobThreads: 4, 1, 1 << 30, 1, 1, 1, 1));

        Assert.Equal($"hemivar solve a.yaml --progress lines --confine . --threads {given} --json --out ../results", string.Join(' ', launch.Command));
        Assert.Equal((given, "0x40000000"), (launch.Environment["DOTNET_PROCESSOR_COUNT"], launch.Environment["DOTNET_GCHeapHardLimit"]));
    }
}
