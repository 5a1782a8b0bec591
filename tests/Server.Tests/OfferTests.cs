using System.Text.Json.Nodes;
using Hemivar.Server.Laws;

namespace Hemivar.Server.Tests;

public sealed class OfferTests(SharedLab shared)
{
    /// <summary>The square rests on the law p = k r alone, so it sinks by 1 / k, and is itself squeezed by about 0.001.</summary>
    private static readonly string OnSprings = Sample.Case.Replace("signorini", "unruly");

    [Fact]
    public async Task A_changed_law_is_pointed_out_and_serves_only_those_for_whom_it_is_approved()
    {
        using var lab = new Lab().WithUnrulyLaw().Start();
        using var laptop = new ScratchFolder();
        var (author, colleague, admin) = (lab.AddMember(), lab.AddMember(), lab.AddMember(admin: true));
        var source = laptop.Write("mine/Unruly.cs", File.ReadAllText(Sample.PathOf("Unruly.cs")).Replace("100 * r", "400 * r"));
        laptop.Write("square.msh", Sample.Mesh);
        laptop.Write("case.yaml", OnSprings);
        CommandResult Submit(params string[] arguments)
        {
            var start = author.Command(laptop, ["submit", .. arguments]);
            start.Environment["HEMIVAR_PLUGINS"] = laptop.PathOf("mine");
            return CommandResult.Of(start);
        }

        var id = (long)Submit("law", "offer", source, "--json").Succeeds().Json["offer"]["id"];
        var early = Submit("case.yaml", "--no-report", "--json").Exits(0, "differs from yours", "waits for an administrator");
        AssertStiffness(100, early.Json);
        Assert.Empty(Directory.GetFiles(lab.Data, "*.cs", SearchOption.AllDirectories));
        Assert.Equal(File.ReadAllText(source), await admin.Http.GetStringAsync($"offers/{id}/source"));
        Assert.Equal(HttpStatusCode.NotFound, (await colleague.Http.GetAsync($"offers/{id}/source")).StatusCode);
        Assert.Equal(HttpStatusCode.Forbidden, (await author.Http.PostAsync($"offers/{id}/approve", null)).StatusCode);

        admin.Run(laptop, "submit", "law", "approve", $"{id}").Succeeds();
        var approved = Submit("case.yaml", "--no-report", "--json").Succeeds();
        AssertStiffness(400, approved.Json);
        Assert.DoesNotContain("differs", approved.Error);
        var used = (await author.ListAsync())[0].Plugins.Single(plugin => plugin.Name == "Unruly");
        Assert.Equal((id, author.Name, 1), (used.Offer, used.Author, used.Revision));
        await AssertStiffnessAsync(100, colleague);

        await DecideAsync(admin, id, "approve?lab=true");
        await AssertStiffnessAsync(400, colleague);
    }

    [Fact]
    public void Revisions_replace_each_other_and_only_an_approved_one_serves()
    {
        using var folder = new ScratchFolder();
        using var database = new Storage.DataFolder(folder.Root).OpenDatabase();
        var store = new OfferStore(database);
        long Add(string owner, byte content) => store.Add(owner, "Glue", [content], note: null).Offer.Id;
        long[] Serving(string user) => [.. store.Serving(user).Select(offer => offer.Id)];

        var (unread, first) = (Add("ann", 1), Add("ann", 2));
        Assert.Equal(first, Add("ann", 2));
        Assert.Throws<RefusalException>(() => store.Approve(unread, forLab: false, "chief", null));
        store.Approve(first, forLab: true, "chief", null);
        var second = Add("ann", 3);
        Assert.Equal([first], Serving("ann"));

        store.Approve(second, forLab: false, "chief", null);
        Assert.Equal([second, first], [.. Serving("ann"), .. Serving("bob")]);
        Assert.Throws<RefusalException>(() => store.Approve(Add("bob", 4), forLab: true, "chief", null));
        store.Decline(Add("bob", 4), "chief", "No.");
        store.Withdraw(first, "chief", null);
        Assert.Empty(Serving("bob"));
        Assert.Equal([second], store.StillAllowed([unread, first, second], "ann").Select(offer => offer.Id));
    }

    [Theory]
    [InlineData("Glue.dll", "MZ", "Offer one .cs file")]
    [InlineData("../Glue.cs", "// A", "Offer one .cs file")]
    [InlineData("Glue.cs", "", "not empty")]
    [InlineData("Glue.cs", "\n// A remark\u2028Code();", "Line 2 holds the invisible character U+2028")]
    public async Task What_an_administrator_cannot_read_as_it_is_cannot_be_offered(string name, string source, string phrase)
    {
        var response = await shared.AddMember().Http.PostAsync($"offers?name={name}", new StringContent(source));

        Assert.Contains(phrase, (await Member.ReadAsync<Refusal>(response, HttpStatusCode.BadRequest)).Message);
    }

    private static async Task DecideAsync(Member who, long id, string decision) =>
        await Member.ReadAsync<Offer>(await who.Http.PostAsync($"offers/{id}/{decision}", null), HttpStatusCode.OK);

    private static void AssertStiffness(double stiffness, JsonNode summary) =>
        Assert.Equal((1 / stiffness) + 0.001, (double)summary["max_displacement"], 1e-4);

    private static async Task AssertStiffnessAsync(double stiffness, Member member)
    {
        var job = await member.RunAsync(Sample.Quick(OnSprings));
        AssertStiffness(stiffness, await member.GetAsync<JsonNode>($"jobs/{job.Id}/files/summary.json"));
    }
}
