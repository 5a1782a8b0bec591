using System.Globalization;
using System.Text.Json.Nodes;
using Hemivar.Cases.Yaml;
using Hemivar.Host.Tests.Cases;
using Json.Schema;

namespace Hemivar.Host.Tests.Plugins;

/// <summary>The schema, as an independent validator reads it.</summary>
public sealed class SchemaTests
{
    private static readonly Lazy<string> Text = new(() =>
    {
        using var bench = new PluginBench();
        bench.Drop("mine.cs", PluginBench.Spring("mine", members: "[Parameter(\"Its size\", Above = 0)] public double Size { get; init; }"));
        bench.Run("schema", "--out", bench.Scratch.PathOf("schema.json")).Succeeds();
        Assert.Equal(bench.Run("schema").Output, File.ReadAllText(bench.Scratch.PathOf("schema.json")));
        return bench.Run("schema", "--json").Output;
    });

    [Fact]
    public void It_is_a_schema_of_draft_7() => Assert.True(MetaSchemas.Draft7.Evaluate(JsonNode.Parse(Text.Value)).IsValid);

    [Fact]
    public void It_accepts_every_example() => Assert.All(
        Directory.GetFiles(Repository.PathOf("examples"), "*.yaml", SearchOption.AllDirectories).Select(File.ReadAllText).Append(CaseFolder.Full),
        text => Assert.True(Accepts(text)));

    [Fact]
    public void It_accepts_the_sample_of_every_law() => Assert.All(InProcess.Run("laws", "--json").Json.AsArray(), law => Assert.True(Accepts(
        (string)law["role"] == "material" ? $"materials: [{law["example"]}]" : $"{CaseFolder.Start}contact: [{{group: 1, laws: [{law["example"]}]}}]")));

    [Theory]
    [InlineData(true, "laws: [{law: mine, size: 2}]")]
    [InlineData(true, "laws: {law: mine, size: 2 * x}")]
    [InlineData(false, "laws: [{law: mine, size: 0}]")]
    [InlineData(false, "laws: [{law: mine}]")]
    [InlineData(false, "laws: [{law: mine, size: 2, gap: 1}]")]
    [InlineData(false, "laws: [{law: unknown}]")]
    [InlineData(false, "laws: [{law: linear-elastic}]")]
    [InlineData(false, "laws: [{law: signorini}], quadrature: simpson")]
    [InlineData(true, "laws: [{law: signorini}], obstacle: {shape: sphere, center: [0, 1], radius: 1}")]
    [InlineData(false, "laws: [{law: signorini}], obstacle: {shape: sphere, normal: [0, 1]}")]
    public void It_checks_each_law_by_its_own_parameters(bool isValid, string contact) =>
        Assert.Equal(isValid, Accepts($"{CaseFolder.Start}contact: [{{group: bottom, {contact}}}]"));

    private static bool Accepts(string yaml) => JsonSchema.FromText(Text.Value).Evaluate(ToJson(YamlReader.Read(yaml, "case.yaml"))).IsValid;

    private static JsonNode ToJson(CaseNode node) => node switch
    {
        { IsNull: true } => null,
        CaseMap map => new JsonObject(map.Entries.Select(entry => KeyValuePair.Create(entry.Name, ToJson(entry.Value)))),
        CaseList list => new JsonArray([.. list.Items.Select(ToJson)]),
        CaseScalar { IsPlain: true } scalar when decimal.TryParse(scalar.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) => number,
        CaseScalar { IsPlain: true } scalar when bool.TryParse(scalar.Text, out var truth) => truth,
        _ => node.ToString(),
    };
}
