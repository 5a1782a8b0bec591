using System.IO.Pipelines;
using System.Text;
using System.Text.Json.Nodes;

namespace Hemivar.Server.Tests;

public sealed class RestartTests
{
    [Fact]
    public async Task Killing_the_host_in_mid_queue_loses_no_job_and_leaves_no_process()
    {
        using var lab = new Lab("--jobs", "2", "--threads", "1").WithUnrulyLaw().Start();
        using var laptop = new ScratchFolder();
        var member = lab.AddMember();
        var done = await member.SolvesAsync(await member.SubmitAsync(Sample.Quick()));

        // One job is a sweep, whose runs are processes of their own, and one is followed by 'hemivar submit'.
        lab.Hold();
        var sweep = await member.SubmitAsync(Sample.Quick(Sample.That(Misdeed.WaitsWhileHeld), "kind=sweep", "set=load=1,2"));
        laptop.Write("square.msh", Sample.Mesh);
        laptop.Write("held.yaml", Sample.That(Misdeed.WaitsWhileHeld));
        var client = Task.Run(() => member.Run(laptop, "submit", "held.yaml", "--no-report", "--json"));
        await Eventually.Holds(() => lab.Waiting.Count == 2);
        var waiting = await Task.WhenAll(Enumerable.Range(2, 4).Select(load => member.SubmitAsync(Sample.Quick(Sample.Case, $"set=load={load}"))));
        var halfSent = await StartUploadAsync(lab, member);

        lab.Kill();
        await Task.WhenAll(lab.Waiting.Select(Eventually.Ends));
        await halfSent.CompleteAsync();
        lab.Release();
        lab.Start();

        for (var index = 0; index < waiting.Length; index++)
        {
            Assert.Equal(1, (await member.SolvesAsync(waiting[index], load: index + 2)).Attempts);
        }

        Assert.True((await member.FollowAsync(sweep)).Job is { State: JobState.Done, Attempts: 2 });
        Assert.Equal(1, (double)(await client).Exits(0, "starts again").Json["contact"][0]["force"][1], 1e-8);
        Assert.Equal(done.Finished, (await member.ShowAsync(done)).Finished);
        Assert.Equal(7, (await member.ListAsync("?state=done")).Count);
        Assert.Equal(7, Directory.GetDirectories(Path.Combine(lab.Data, "jobs")).Length);
    }

    [Fact]
    public async Task A_job_outlasts_an_orderly_stop_and_a_frozen_process_is_killed_at_the_next_start()
    {
        using var lab = new Lab().WithUnrulyLaw().Start();
        var member = lab.AddMember();
        lab.Hold();
        var job = await member.SubmitAsync(Sample.Quick(Sample.That(Misdeed.WaitsWhileHeld)));
        await Eventually.Holds(() => lab.Waiting.Count == 1);
        var first = lab.Waiting.Single();

        Assert.Equal(0, lab.Terminate([first]));
        await Eventually.Ends(first);
        lab.Start();
        await Eventually.Holds(() => lab.Waiting.Count == 2);

        var frozen = lab.Waiting.Single(process => process != first);
        Lab.Signal("STOP", frozen);
        lab.Kill();
        lab.Release();
        lab.Start();

        await Eventually.Ends(frozen);
        Assert.Equal(3, (await member.SolvesAsync(job)).Attempts);
    }

    [Fact]
    public async Task A_stepped_job_goes_on_from_its_last_step_or_starts_over_if_that_is_damaged()
    {
        using var lab = new Lab("--jobs", "2", "--threads", "1").WithUnrulyLaw().Start();
        var member = lab.AddMember();
        var heldInThirdStep = Sample.That("if(t > 0.6, 1, 0)") + "\nsteps: 4";
        Task<Job> SubmitAsync() => member.SubmitAsync(Sample.Quick(heldInThirdStep, "set=load=2 * t"));
        lab.Hold();
        var (sound, damaged) = (await SubmitAsync(), await SubmitAsync());
        await Eventually.Holds(() => lab.Waiting.Count == 2);

        lab.Kill();
        await Task.WhenAll(lab.Waiting.Select(Eventually.Ends));
        var firstStep = File.GetLastWriteTimeUtc(lab.FileOf(sound, "results/result-step-0001.vtu"));
        File.AppendAllText(lab.FileOf(damaged, "results/checkpoint.bin"), "x");
        lab.Release();
        lab.Start();

        foreach (var (job, phrase) in new[] { (sound, "Resuming after step"), (damaged, "the solve starts over") })
        {
            Assert.Contains(phrase, (await member.FollowAsync(await member.SolvesAsync(job, load: 2))).Log);
            var steps = (await member.GetAsync<JsonNode>($"jobs/{job.Id}/files/summary.json"))["steps"].AsArray();
            Assert.Equal([0.5, 1, 1.5, 2], steps.Select(step => Math.Round((double)step["contact"][0]["force"][1], 7)));
        }

        Assert.Equal(firstStep, File.GetLastWriteTimeUtc(lab.FileOf(sound, "results/result-step-0001.vtu")));
    }

    /// <summary>Sends the start of a form, and waits until the host has begun to store it.</summary>
    private static async Task<PipeWriter> StartUploadAsync(Lab lab, Member member)
    {
        var pipe = new Pipe(new(pauseWriterThreshold: 0));
        await pipe.Writer.WriteAsync(Encoding.ASCII.GetBytes($"--x\r\nContent-Disposition: form-data; name=files; filename=half.msh\r\n\r\n{new string('0', 1 << 18)}"));
        _ = member.Http.PostAsync("jobs", new StreamContent(pipe.Reader.AsStream()) { Headers = { ContentType = new("multipart/form-data") { Parameters = { new("boundary", "x") } } } });
        await Eventually.Holds(() => Directory.GetFiles(lab.Data, "half.msh", SearchOption.AllDirectories).Length == 1);
        return pipe.Writer;
    }
}
