using System.Text;
using System.Text.Json.Nodes;
using Hemivar.Server.Api;

namespace Hemivar.Server.Tests;

public sealed class AccessTests(SharedLab lab)
{
    private async Task<List<(HttpMethod Method, string Path)>> RoutesAsync()
    {
        var description = await lab.AddMember().GetAsync<JsonNode>("openapi.json");
        return [.. from path in description["paths"].AsObject() from operation in path.Value.AsObject() select (HttpMethod.Parse(operation.Key), path.Key)];
    }

    [Fact]
    public async Task The_description_lists_every_route_and_every_option_of_a_job()
    {
        var description = await lab.AddMember().GetAsync<JsonNode>("openapi.json");

        Assert.Equal(
            [
                "DELETE /api/jobs", "DELETE /api/jobs/{id}", "GET /api/jobs", "GET /api/jobs/{id}", "GET /api/jobs/{id}/archive",
                "GET /api/jobs/{id}/files", "GET /api/jobs/{id}/files/{path}", "GET /api/jobs/{id}/log", "GET /api/jobs/{id}/output",
                "GET /api/laws", "GET /api/laws/graphs/{file}", "GET /api/offers", "GET /api/offers/{offer}",
                "GET /api/offers/{offer}/source", "GET /api/status", "GET /api/usage", "POST /api/jobs", "POST /api/jobs/{id}/cancel",
                "POST /api/offers", "POST /api/offers/{offer}/approve", "POST /api/offers/{offer}/decline",
                "POST /api/offers/{offer}/withdraw",
            ],
            (await RoutesAsync()).Select(route => $"{route.Method} {route.Path}").Order(StringComparer.Ordinal));
        var fields = description["paths"]["/api/jobs"]["post"]["requestBody"]["content"]["multipart/form-data"]["schema"]["properties"];
        Assert.All(JobOption.All, option => Assert.NotNull(fields[option.Name]));
        Assert.NotNull(description["components"]["schemas"]["Job"]["properties"]["exit_code"]);
        Assert.Equal("bearer", (string)description["components"]["securitySchemes"]["token"]["scheme"]);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("Bearer hv_wrong")]
    [InlineData("Bearer ")]
    [InlineData("Basic YW5uOmFubg==")]
    public async Task Without_a_valid_token_only_the_page_and_the_health_check_answer(string? authorization)
    {
        var http = lab.AddMember().Http;
        http.DefaultRequestHeaders.Clear();
        _ = authorization is not null && http.DefaultRequestHeaders.TryAddWithoutValidation("Authorization", authorization);

        foreach (var (method, path) in (await RoutesAsync()).Concat([(HttpMethod.Get, "/api/openapi.json"), (HttpMethod.Get, "/nowhere"), (HttpMethod.Put, "/api/jobs")]))
        {
            var response = await http.SendAsync(new(method, path));
            Assert.Equal("unauthorized", (await Member.ReadAsync<Refusal>(response, HttpStatusCode.Unauthorized)).Code);
            Assert.Equal("Bearer", response.Headers.WwwAuthenticate.ToString());
        }

        Assert.Equal("""{"status":"ok"}""", await http.GetStringAsync("/health"));
        Assert.Contains("<title>Hemivar</title>", await http.GetStringAsync("/"));
    }

    [Fact]
    public async Task A_member_can_neither_read_nor_cancel_nor_delete_the_job_of_another_but_an_administrator_can()
    {
        var (owner, other, admin) = (lab.AddMember(), lab.AddMember(), lab.AddMember(admin: true));
        var running = await owner.SubmitAsync(Sample.Quick(Sample.That(Misdeed.NeverEnds)));
        var done = await owner.RunAsync(Sample.Form());

        var routes = (await RoutesAsync()).Where(route => route.Path.Contains("{id}")).ToList();
        foreach (var (method, path) in routes)
        {
            foreach (var id in new[] { running.Id, done.Id, "0123456789ab" })
            {
                var response = await other.Http.SendAsync(new(method, path.Replace("{id}", id).Replace("{path}", "summary.json")));
                Assert.Equal($"You have no job '{id}'. It may have been deleted.", (await Member.ReadAsync<Refusal>(response, HttpStatusCode.NotFound)).Message);
            }
        }

        Assert.Empty(await other.ListAsync());
        Assert.Empty(await other.ListAsync($"?owner={owner.Name}"));
        Assert.False((await owner.ShowAsync(running)).HasEnded);
        Assert.Equal([done.Id, running.Id], (await lab.AddMember(owner.Name).ListAsync()).Select(job => job.Id));
        Assert.Equal([done.Id, running.Id], (await admin.ListAsync()).Where(job => job.Owner == owner.Name).Select(job => job.Id));
        Assert.Equal([done.Id], (await admin.ListAsync($"?owner={owner.Name}&state=done")).Select(job => job.Id));
        Assert.Equal([running.Id], (await owner.ListAsync("?skip=1&limit=5")).Select(job => job.Id));

        // A report that is opened by its address must not run as the host's own page.
        var report = await admin.Http.GetAsync($"jobs/{done.Id}/files/report.html");
        Assert.Equal(("application/octet-stream", "attachment"), (report.Content.Headers.ContentType.MediaType, report.Content.Headers.ContentDisposition.DispositionType));
        Assert.StartsWith("sandbox;", report.Headers.GetValues("Content-Security-Policy").Single());

        Assert.Equal(HttpStatusCode.Conflict, (await admin.Http.DeleteAsync($"jobs/{running.Id}")).StatusCode);
        Assert.Equal(JobState.Cancelled, (await admin.CancelAsync(running)).State);
        Assert.Equal(JobState.Done, (await admin.CancelAsync(done)).State);
        foreach (var job in new[] { running, done })
        {
            Assert.Equal(HttpStatusCode.NoContent, (await admin.Http.DeleteAsync($"jobs/{job.Id}")).StatusCode);
            Assert.False(Directory.Exists(Path.Combine(lab.Data, "jobs", job.Id)));
        }

        Assert.Empty(await owner.ListAsync());
        Assert.Equal(0, (await owner.GetAsync<HostStatus>("status")).DiskBytes);
    }

    [Fact]
    public async Task Tokens_are_added_listed_and_revoked_while_the_host_runs_and_are_stored_only_as_hashes()
    {
        CommandResult Token(params string[] arguments) => Executable.Run(["serve", "token", .. arguments, "--data", lab.Data]);

        var first = new Member(lab, "zoë", Token("add", "zoë").Succeeds().Output.Trim());
        var added = Token("add", "zoë", "--admin", "--json").Succeeds().Json;
        var second = new Member(lab, "zoë", (string)added["token"]);
        Assert.True(await first.GetAsync<HostStatus>("status") is { User: "zoë", Admin: false });
        Assert.True(await second.GetAsync<HostStatus>("status") is { User: "zoë", Admin: true });

        var stored = Encoding.Latin1.GetString(File.ReadAllBytes(Path.Combine(lab.Data, "hemivar.db")));
        var listed = Token("list").Succeeds().Output;
        Assert.Matches(@"zoë +administrator", listed);
        Assert.All(new[] { first, second }, member => Assert.DoesNotContain(member.Token[3..], stored + listed));

        Token("revoke", $"{added["id"]}").Succeeds();
        Assert.Equal(HttpStatusCode.Unauthorized, (await second.Http.GetAsync("jobs")).StatusCode);
        Assert.Empty(await first.ListAsync());
        Token("revoke", "zoe").Exits(2, "Did you mean 'zoë'?");
        Token("revoke", "zoë").Succeeds();
        Assert.Equal(HttpStatusCode.Unauthorized, (await first.Http.GetAsync("jobs")).StatusCode);
        Token("add", "7").Exits(2, "Start with a letter");
    }

    [Theory]
    [InlineData("GET", "nowhere", HttpStatusCode.NotFound)]
    [InlineData("PUT", "jobs", HttpStatusCode.MethodNotAllowed)]
    [InlineData("POST", "jobs", HttpStatusCode.UnsupportedMediaType)]
    [InlineData("GET", "jobs?state=asleep", HttpStatusCode.BadRequest)]
    [InlineData("GET", "jobs?limit=-1", HttpStatusCode.BadRequest)]
    [InlineData("GET", "jobs/x/log?from=abc", HttpStatusCode.BadRequest)]
    public async Task A_wrong_request_is_refused_in_words(string method, string route, HttpStatusCode status) =>
        Assert.NotEmpty((await Member.ReadAsync<Refusal>(await lab.AddMember().Http.SendAsync(new(HttpMethod.Parse(method), route)), status)).Message);
}
