using System.Text.Json.Nodes;
using Hemivar.Server.Api;
using Hemivar.Server.Storage;

namespace Hemivar.Server.Tests;

public sealed class UploadTests(SharedLab lab)
{
    private readonly Member member = lab.AddMember();

    private async Task AssertRefusedAsync(HttpContent form, string phrase)
    {
        Assert.Contains(phrase, (await member.IsRefusedAsync(form, HttpStatusCode.BadRequest)).Message);
        Assert.Empty(await member.ListAsync());
        Assert.Equal(0, (await member.GetAsync<HostStatus>("status")).DiskBytes);
    }

    [Theory]
    [InlineData("../stray.msh", "out of the job's folder")]
    [InlineData("a/../../stray.msh", "out of the job's folder")]
    [InlineData(@"..\stray.msh", "out of the job's folder")]
    [InlineData("DATA/stray.msh", "out of the job's folder")]
    [InlineData("C:stray.msh", "out of the job's folder")]
    [InlineData("a//stray.msh", "not a file name")]
    [InlineData(".. /stray.msh", "not a file name")]
    [InlineData("stray\0.msh", "not a file name")]
    [InlineData("nul.msh", "not a file name")]
    [InlineData("a/b/c/d/e/f/g/h/stray.msh", "too long")]
    [InlineData("stray.GEO", "can run commands")]
    [InlineData("stray.cs", "takes no code")]
    [InlineData("plugins/stray.dll", "takes no code")]
    [InlineData("Square.msh", "clashes with 'square.msh'")]
    [InlineData("square.msh/stray.msh", "clashes with 'square.msh'")]
    public async Task A_file_that_is_code_or_would_lie_outside_the_job_is_refused(string name, string phrase)
    {
        await AssertRefusedAsync(Sample.Files([("case.yaml", Sample.Case), ("square.msh", Sample.Mesh), (name.Replace("DATA", lab.Data), "text")]), phrase);

        Assert.Empty(Directory.GetFiles(lab.Data, "stray*"));
        Assert.Empty(Directory.GetFiles(Path.Combine(lab.Data, "jobs"), "stray*"));
    }

    [Theory]
    [InlineData("plugins=.", "no option 'plugins'")]
    [InlineData("out=elsewhere", "no option 'out'")]
    [InlineData("confine=/", "no option 'confine'")]
    [InlineData("run-gmsh=true", "no option 'run-gmsh'")]
    [InlineData("levels=2", "A solve job has no option 'levels'")]
    [InlineData("kind=serve", "not a kind of job")]
    [InlineData("refine=1 --run-gmsh", "whole number")]
    [InlineData("json=yes", "true or false")]
    [InlineData("set=load=1\n--run-gmsh", "one line")]
    [InlineData("mesh=../square.msh", "name of an uploaded mesh")]
    [InlineData("case=../case.yaml", "not among the uploaded")]
    [InlineData("name=two\nlines", "one line")]
    public Task A_field_that_is_not_on_the_list_is_refused(string field, string phrase) => AssertRefusedAsync(Sample.Form(Sample.Case, field), phrase);

    [Fact]
    public async Task An_incomplete_or_ambiguous_form_is_refused()
    {
        await AssertRefusedAsync(Sample.Files([("square.msh", Sample.Mesh)]), "No case file");
        await AssertRefusedAsync(Sample.Files([("a.yaml", ""), ("b.yaml", "")]), "Several files could be the case");
        await AssertRefusedAsync(Sample.Form(Sample.Case, "refine=1", "refine=2"), "more than once");
        await AssertRefusedAsync(Sample.Form(Sample.Case, $"set={new string('1', 30_000)}"), "longer than");
        await AssertRefusedAsync(Sample.Files([.. Enumerable.Range(0, 101).Select(number => ($"{number}.msh", ""))]), "one too many");

        var whole = Sample.Form();
        await AssertRefusedAsync(new ByteArrayContent((await whole.ReadAsByteArrayAsync())[..^100]) { Headers = { ContentType = whole.Headers.ContentType } }, "cut short");
    }

    [Fact]
    public async Task A_value_that_looks_like_an_option_stays_a_value()
    {
        var (job, log) = await member.FollowAsync(await member.SubmitAsync(Sample.Quick(Sample.Case, "epsilon=--version")));

        Assert.Equal(2, job.ExitCode);
        Assert.Contains("--epsilon", log);
        Assert.Contains("'version'", log);
    }

    [Fact]
    public async Task No_path_in_a_case_or_a_request_reaches_outside_the_job()
    {
        var first = await member.SolvesAsync(await member.SubmitAsync(Sample.Files(
            [("--my cases/-größe.yaml", Sample.Case.Replace("square.msh", "../meshes/square.msh")), ("meshes/square.msh", Sample.Mesh)], "no-report=true")));
        var mesh = Path.Combine(lab.Data, "jobs", first.Id, "input", "meshes", "square.msh");
        Assert.True(File.Exists(mesh));

        foreach (var path in new[] { mesh, $"../../{first.Id}/input/meshes/square.msh", $@"..\..\{first.Id}\input\meshes\square.msh" })
        {
            var (job, log) = await member.FollowAsync(await member.SubmitAsync(Sample.Quick(Sample.Case.Replace("square.msh", path))));
            Assert.Equal((JobState.Failed, 2), (job.State, job.ExitCode));
            Assert.Contains("outside the job's folder", log);
        }

        foreach (var path in new[] { "..%2Flog.txt", "..%2F..%2F..%2Fhemivar.db", "..%5Clog.txt", Uri.EscapeDataString(mesh), mesh })
        {
            Assert.Equal(HttpStatusCode.NotFound, (await member.Http.GetAsync($"jobs/{first.Id}/files/{path}")).StatusCode);
        }

        Assert.Equal("-größe", first.Name);
        Assert.Equal(["contact.csv", "contact.vtu", "result.vtu", "summary.json"], (await member.GetAsync<List<ResultFile>>($"jobs/{first.Id}/files")).Select(file => file.Path));
        Assert.True((bool)(await member.GetAsync<JsonNode>($"jobs/{first.Id}/output"))["converged"]);
    }
}
