using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace Hemivar.Server.Tests;

public sealed class PluginTests
{
    [Fact]
    public async Task A_dropped_plugin_serves_the_next_job_and_is_listed_without_a_restart()
    {
        using var lab = new Lab().Start();
        var member = lab.AddMember();
        async Task<JsonNode> ListedAsync(string name) => (await member.GetAsync<JsonArray>("laws")).SingleOrDefault(law => (string)law["name"] == name);
        Assert.NotNull(await ListedAsync("signorini"));
        Assert.Null(await ListedAsync("unruly"));
        var lacking = await member.RunAsync(Sample.Quick(Sample.That(Misdeed.None)));
        Assert.Equal(2, lacking.ExitCode);
        Assert.Contains("submit law offer", await member.Http.GetStringAsync($"jobs/{lacking.Id}/output"));

        lab.WithUnrulyLaw();
        File.WriteAllText(Path.Combine(lab.Plugins, "Broken.dll"), "not a library");

        var job = await member.SolvesAsync(await member.SubmitAsync(Sample.Quick(Sample.That(Misdeed.None))));
        Assert.Equal(["Elasticity", "Signorini", "Unruly"], job.Plugins.Select(plugin => plugin.Name));
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(Sample.PathOf("Unruly.cs")))), job.Plugins[2].Hash);
        Assert.Contains("<svg", await member.Http.GetStringAsync($"laws/graphs/{(await ListedAsync("unruly"))["graph"]}"));
        Assert.Equal(HttpStatusCode.NotFound, (await member.Http.GetAsync("laws/graphs/..%2Fhemivar.db")).StatusCode);
    }
}
