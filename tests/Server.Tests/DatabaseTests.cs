using System.Formats.Tar;
using System.IO.Compression;
using System.Text.Json.Nodes;
using Hemivar.Server.Storage;

namespace Hemivar.Server.Tests;

/// <summary>Data/version-1.db is that of a killed host of schema version 1. Every later host must open it, so it never changes. Its tokens open nothing else.</summary>
public sealed class DatabaseTests : IDisposable
{
    private const string ValidToken = "hv_Q7u3elXgqKbWRcm_xtdOLkDPtjUmtu-p3tq3jSXj-L4";
    private const string RevokedToken = "hv_9RoBU6dK3kiTDW06lAea_pXSDxFg9o97gOBTqBwkrrE";

    private readonly ScratchFolder folder = new();

    public DatabaseTests() => File.Copy(Sample.PathOf("version-1.db"), DatabaseFile);

    private string DatabaseFile => folder.PathOf("hemivar.db");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_host_serves_the_tokens_and_jobs_of_a_version_1_database_and_runs_those_that_had_not_ended()
    {
        using var lab = new Lab();
        Directory.CreateDirectory(lab.Data);
        File.Copy(DatabaseFile, Path.Combine(lab.Data, "hemivar.db"));
        foreach (var id in new[] { "0c0c651cd155", "f5c99751e1e6" })
        {
            var input = Directory.CreateDirectory(Path.Combine(lab.Data, "jobs", id, "input")).FullName;
            File.WriteAllText(Path.Combine(input, "case.yaml"), Sample.Case);
            File.WriteAllText(Path.Combine(input, "square.msh"), Sample.Mesh);
        }

        var member = new Member(lab.Start(), "member", ValidToken);
        var jobs = (await member.ListAsync()).ToDictionary(job => job.Name);

        Assert.True(jobs["done"] is { State: JobState.Done, ExitCode: 0, Owner: "member", Kind: JobKind.Solve, Plugins: [{ Name: "Elasticity", Version: "1.0.0" }, _] });
        Assert.True(jobs["done"].Submitted < jobs["done"].Finished);
        Assert.True(jobs["failed"] is { State: JobState.Failed, ExitCode: 2 });
        Assert.True(jobs["cancelled"] is { State: JobState.Cancelled, Reason: StopReason.Cancelled });
        Assert.Equal(2, (await member.SolvesAsync(jobs["running"])).Attempts);
        Assert.Equal(1, (await member.SolvesAsync(jobs["queued"], load: 5)).Attempts);
        Assert.Equal(HttpStatusCode.Unauthorized, (await new Member(lab, "gone", RevokedToken).Http.GetAsync("jobs")).StatusCode);
    }

    [Fact]
    public async Task A_data_folder_of_the_release_opens_whole_and_a_file_that_it_loses_is_an_error()
    {
        using var lab = new Lab().WithUnrulyLaw();
        using (var archive = new GZipStream(File.OpenRead(Sample.PathOf("release-1.0.0.tar.gz")), CompressionMode.Decompress))
        {
            await TarFile.ExtractToDirectoryAsync(archive, Path.GetDirectoryName(lab.Data), overwriteFiles: false);
        }

        string Answer(string name) => File.ReadAllText(Path.Combine(lab.Data, "..", "answers", name)).Trim();
        var member = new Member(lab.Start(), "member", Answer("member.token"));
        var jobs = (await member.ListAsync()).ToDictionary(job => job.Name);

        var ended = JsonNode.Parse(Answer("jobs.json")).AsArray().Where(job => job["finished"] is not null).ToList();
        Assert.Equal(7, ended.Count);
        foreach (var then in ended)
        {
            var now = await member.GetAsync<JsonNode>($"jobs/{then["id"]}");
            AssertHolds(then, now);
            var files = await member.GetAsync<JsonNode>($"jobs/{then["id"]}/files");
            AssertHolds(JsonNode.Parse(Answer($"{then["id"]}.files.json")), files);
        }

        await member.SolvesAsync(jobs["running"]);
        await member.SolvesAsync(jobs["queued"], load: 5);
        Assert.Equal(9, (await new Member(lab, "chief", Answer("chief.token")).ListAsync()).Count);
        var revoked = new Member(lab, "gone", Answer("gone.token"));
        Assert.Equal(HttpStatusCode.Unauthorized, (await revoked.Http.GetAsync("jobs")).StatusCode);

        File.Delete(lab.FileOf(jobs["solve"], "results/result.vtu"));
        File.Delete(lab.FileOf(jobs["study"], "results/study.csv"));
        File.WriteAllText(lab.FileOf(jobs["queued"], "results/result.vtu"), "");
        Directory.Delete(lab.FileOf(jobs["sweep"], "results"), recursive: true);
        foreach (var name in new[] { "solve", "study", "queued", "sweep" })
        {
            var response = await member.Http.GetAsync($"jobs/{jobs[name].Id}/archive");
            Assert.Equal("results-missing", (await Member.ReadAsync<Refusal>(response, HttpStatusCode.Gone)).Code);
        }

        member.Run(folder, "submit", "fetch", jobs["solve"].Id).Exits(2, "result.vtu is missing");
    }

    [Fact]
    public void A_migration_runs_once_and_an_older_program_then_refuses_the_database()
    {
        string[] next = [.. Migrations.Scripts, "ALTER TABLE jobs ADD COLUMN note TEXT DEFAULT 'kept'"];

        new Database(DatabaseFile, next).Dispose();
        using (var database = new Database(DatabaseFile, next))
        {
            Assert.Equal((next.Length, 5), (database.Number("PRAGMA user_version"), database.Number("SELECT COUNT(*) FROM jobs WHERE note = 'kept'")));
        }

        Executable.Run("serve", "token", "list", "--data", folder.Root).Exits(2, $"schema version {next.Length}", "Install the newer Hemivar");
    }

    [Fact]
    public void A_migration_that_fails_changes_nothing()
    {
        Assert.Throws<HostSetupException>(() => new Database(DatabaseFile, [.. Migrations.Scripts, "DELETE FROM jobs", "DROP TABLE missing"]));

        Assert.Equal(File.ReadAllBytes(Sample.PathOf("version-1.db")), File.ReadAllBytes(DatabaseFile));
    }

    [Fact]
    public void A_damaged_database_is_refused_and_left_as_it_is()
    {
        var text = new string('x', 5000);
        folder.Write("hemivar.db", text);

        Executable.Run("serve", "token", "add", "member", "--data", folder.Root).Exits(2, "Cannot open the database", "backup");

        Assert.Equal(text, File.ReadAllText(DatabaseFile));
    }

    /// <summary>Asserts that a document still says all that an earlier one did. It may have gained keys.</summary>
    private static void AssertHolds(JsonNode then, JsonNode now)
    {
        switch (then)
        {
            case JsonObject map:
                Assert.All(map, entry => AssertHolds(entry.Value, now[entry.Key]));
                break;
            case JsonArray list:
                Assert.Equal(list.Count, now.AsArray().Count);
                Assert.All(list, (item, index) => AssertHolds(item, now[index]));
                break;
            default:
                Assert.Equal(then?.ToJsonString(), now?.ToJsonString());
                break;
        }
    }
}
