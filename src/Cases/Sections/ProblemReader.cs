using System.Runtime.CompilerServices;
using Hemivar.Cases.Regions;
using Hemivar.Cases.Values;
using Hemivar.Cases.Yaml;
using Hemivar.Contracts;
using Hemivar.Formulas;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Messages;
using Hemivar.Plugins;
using Hemivar.Plugins.Binding;
using Hemivar.Plugins.Definitions;

namespace Hemivar.Cases.Sections;

/// <summary>
/// Reads the sections of a case into a problem on one mesh. Without a mesh it still finds the mistakes that need none.
/// </summary>
public sealed class ProblemReader
{
    public const int MostItems = 1_000;

    private readonly CaseMap root;
    private readonly Mesh? mesh;
    private readonly LawCatalog catalog;
    private readonly ValueReader reader;
    private readonly FieldReader fields;
    private readonly RegionReader regions;
    private readonly PairReader pairs;
    private readonly ConditionalWeakTable<object, Location> origins;

    /// <param name="root">The case file's keys.</param>
    /// <param name="mesh">The mesh, or null if it could not be read.</param>
    /// <param name="catalog">The laws.</param>
    /// <param name="reader">Has the parameters, and gathers the mistakes.</param>
    /// <param name="origins">Receives the place in the file of each part of the problem.</param>
    public ProblemReader(
        CaseMap root, Mesh? mesh, LawCatalog catalog, ValueReader reader, ConditionalWeakTable<object, Location> origins)
    {
        (this.root, this.mesh, this.catalog, this.reader, this.origins) = (root, mesh, catalog, reader, origins);
        (fields, regions, pairs) = (new(reader, mesh?.Dimension), new(mesh, reader), new(mesh, reader));
    }

    /// <summary>The problem, with ε = 0. It means nothing if there were mistakes.</summary>
    public Problem Read() => new(mesh!, ReadModel())
    {
        Thickness = ReadThickness(),
        Materials = ReadMaterials(),
        Supports = [.. Items(root, "supports").Select(ReadSupport).OfType<Support>()],
        Loads = [.. Items(root, "loads").SelectMany(ReadLoads)],
        Contacts = [.. Items(root, "contact").Select(ReadContact).OfType<ContactGroup>()],
        Steps = StepsReader.Read(root["steps"], reader),
        Clock = reader.Scope.Clock ?? new(),
        Probes =
        [
            .. (reader.Map(Section(root, "probes"), "'probes'", "tip: [2, 1]")?.Entries ?? []).Select(ReadProbe).OfType<Probe>(),
        ],
        Exact = fields.Vector(root["exact"], "'exact'"),
    };

    // A section whose items are all commented out is as good as none.
    private static CaseNode? Section(CaseMap map, string key) => map[key] is { IsNull: false } section ? section : null;

    private List<CaseMap> Items(CaseMap map, string key)
    {
        var section = Section(map, key);
        var items = section is CaseMap only ? [only] : reader.List(section, $"'{key}'")?.Items ?? [];
        if (items.Count > MostItems)
        {
            throw new InputException(
                section!.Location,
                $"'{key}' has more items than the limit of {MostItems}.",
                "Give one item several groups, or a formula in x, y and z.");
        }

        var example = key is "laws" or "materials" ? "law: NAME, ..." : "group: NAME, ...";
        return [.. items.Select(item => reader.Map(item, $"Each item of '{key}'", example)).OfType<CaseMap>()];
    }

    private List<CaseMap> RequiredItems(CaseMap map, string key, string cause, string remedy)
    {
        if (Section(map, key) is null or CaseList { Items.Count: 0 })
        {
            reader.Mistakes.Add((map[key] ?? map).Location, cause, remedy);
        }

        return Items(map, key);
    }

    private T? From<T>(Location location, T? part)
        where T : class
    {
        if (part is not null)
        {
            origins.AddOrUpdate(part, location);
        }

        return part;
    }

    private Model ReadModel()
    {
        var node = root["model"];
        var name = reader.Choice(node, "'model'", CaseKeys.Models);
        const string PlaneModels = "'model: plane-strain', 'model: plane-stress' or 'model: axisymmetric'";
        if (mesh?.Dimension == 2 && (node is null || name == "solid"))
        {
            reader.Mistakes.Add(
                (node ?? root).Location,
                node is null
                    ? "The mesh is two-dimensional, so the case needs a 'model'."
                    : "The model is solid, but the mesh is two-dimensional.",
                $"Write {PlaneModels}. If the body is meant to be solid, give it a Physical Volume in Gmsh and mesh it with -3.");
        }
        else if (mesh?.Dimension == 3 && name is not (null or "solid"))
        {
            reader.Mistakes.Add(
                node!.Location,
                $"The model '{name}' needs a two-dimensional mesh, but this one is three-dimensional.",
                "Remove 'model', or use a flat mesh.");
        }

        return name switch
        {
            "plane-strain" => Model.PlaneStrain,
            "plane-stress" => Model.PlaneStress,
            "axisymmetric" => Model.Axisymmetric,
            _ => Model.Solid,
        };
    }

    private List<MaterialRegion> ReadMaterials()
    {
        var items = RequiredItems(
            root, "materials", "The case has no material.", "Add an item under 'materials'; 'hemivar laws' lists the laws.");
        var (materials, cover) = (new List<MaterialRegion>(), new List<(CaseMap, int[])>());
        foreach (var item in items)
        {
            var law = ReadMaterialLaw(item);
            var isOfLaw = law?.Definition.Parameters.Any(parameter => parameter.Key == "thermal-strain") == true;
            var thermal = isOfLaw ? null : fields.Scalar(item["thermal-strain"], "'thermal-strain'");
            if (regions.Cells(item, "a material") is { } cells)
            {
                cover.Add((item, cells));
                materials.Add(From(item.Location, new MaterialRegion(cells, law!) { ThermalStrain = thermal })!);
            }
        }

        if (cover.Count > 0 && cover.Count == items.Count)
        {
            MaterialCover.Check(mesh!, items[0].Location, cover, reader.Mistakes);
        }

        return materials;
    }

    private BoundLaw? ReadMaterialLaw(CaseMap item)
    {
        var law = From(item.Location, catalog.Bind(item, reader, LawUse.Material, mesh?.Dimension, CaseKeys.Material));
        if (root["steps"] is null && law?.Definition.Type.IsAssignableTo(typeof(MaterialWithMemory)) == true)
        {
            reader.Mistakes.Add(
                item.Location,
                $"The stress of '{law.Name}' depends on the history of the strain, but the case has no steps.",
                "Add them, as in 'steps: {count: 20, end: 5}', and write the loads as formulas in the time t.");
        }

        return law;
    }

    private Support? ReadSupport(CaseMap item)
    {
        reader.CheckKeys(item, CaseKeys.Support, "A support");
        if (mesh?.Dimension == 2 && item["uz"] is { } third)
        {
            reader.Mistakes.Add(third.Location, "A two-dimensional model has no 'uz'.", "Prescribe only 'ux' and 'uy'.");
        }

        var isClamped = Array.TrueForAll(CaseKeys.Components, key => item[key] is null);
        Field? Component(string key) =>
            isClamped && (key != "uz" || mesh?.Dimension == 3) ? (Field)0.0 : fields.Scalar(item[key], $"'{key}'");
        var (name, x, y, z) = (regions.NameOf(item), Component("ux"), Component("uy"), Component("uz"));
        return regions.Nodes(item, "a support") is { } nodes ? From(item.Location, new Support(name, nodes, x, y, z)) : null;
    }

    private IEnumerable<Load> ReadLoads(CaseMap item) =>
        new LoadReader(fields, regions).Read(item).Select(load => From(item.Location, load)!);

    private double ReadThickness()
    {
        if (root["thickness"] is { } node && (mesh?.Dimension == 3 || CaseKeys.IsAxisymmetric(root)))
        {
            reader.Mistakes.Add(
                node.Location,
                $"{(mesh?.Dimension == 3 ? "A solid" : "An axisymmetric")} model has no 'thickness': "
                + "its forces are for the whole body.",
                "Remove it; it serves plane strain and plane stress.");
        }

        return reader.Positive(root["thickness"], "'thickness'") ?? 1;
    }

    private ContactGroup? ReadContact(CaseMap item)
    {
        reader.CheckKeys(item, CaseKeys.Contact, "A contact");
        var entries = RequiredItems(
            item, "laws", "The contact has no laws.",
            "Add 'laws' with at least one item '{law: NAME}'; 'hemivar laws' lists the names.");
        var states = new StateReader(Section(item, "state"), entries, catalog, reader);
        StateRule[] rules = [.. states.Read().Select(state => From(state.Location, state.Rule)!)];
        var laws = entries.ConvertAll(entry => ReadContactLaw(entry, states.Reader)!);
        var motion = new ObstacleMotionReader(fields, CaseKeys.IsAxisymmetric(root));
        var (obstacle, slidesFar) = (From((item["obstacle"] ?? item).Location, motion.Read(item)), motion.HasLargeSliding(item, laws));
        var quadrature = reader.Choice(item["quadrature"], "'quadrature'", CaseKeys.Quadratures) == "gauss"
            ? ContactQuadrature.Gauss
            : ContactQuadrature.Nodal;
        return pairs.Read(item, laws) is { } group
            ? From(item.Location, group with
            { Obstacle = obstacle, HasLargeSliding = slidesFar, Quadrature = quadrature, States = rules })
            : null;
    }

    private BoundLaw? ReadContactLaw(CaseMap item, ValueReader withStates)
    {
        var law = From(item.Location, catalog.Bind(item, withStates, LawUse.Contact, mesh?.Dimension));
        if (root["steps"] is null && law is { Definition.NeedsSteps: true })
        {
            reader.Mistakes.Add(
                item.Location,
                $"The law '{law.Name}' depends on a rate or on history, but the case has no steps.",
                FormulaScope.AddSteps);
        }

        return law;
    }

    private Probe? ReadProbe(CaseEntry entry) =>
        fields.Components(entry.Value, $"The probe '{entry.Name}'", Variables.None) is [var x, var y, var z]
        ? From(entry.Location, new Probe(entry.Name, new(x.Value, y.Value, z.Value)))
        : null;
}
