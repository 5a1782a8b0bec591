using Hemivar.Cases.Files;
using Hemivar.Cases.Sections;
using Hemivar.Cases.Values;
using Hemivar.Cases.Yaml;
using Hemivar.Meshes;
using Hemivar.Meshes.Curving;
using Hemivar.Meshes.Refining;
using Hemivar.Messages;

namespace Hemivar.Cases;

/// <summary>How a case turns a mesh file into the mesh that it is solved on.</summary>
public sealed class MeshPreparation
{
    /// <summary>More would pass the limit on cells from any mesh.</summary>
    public const int MostRefinements = 20;

    private readonly Surroundings surroundings;
    private readonly bool runGmsh;
    private readonly bool isCurved;
    private readonly bool isAxisymmetric;
    private readonly int? order;
    private readonly Location? orderLocation;
    private readonly Location? refineLocation;

    public MeshPreparation(CaseMap root, CaseRequest request, ValueReader reader, Surroundings surroundings)
    {
        var written = reader.WholeNumber(root["refine"], "'refine'", 0, MostRefinements);
        (Refinements, refineLocation) = request.Refine is { } given
            ? (given, new("--refine"))
            : (written ?? 0, root["refine"]?.Location);
        (order, orderLocation) = (reader.WholeNumber(root["order"], "'order'", 1, 2), root["order"]?.Location);
        Scale = reader.Positive(root["scale"], "'scale'") ?? 1;
        Adapt = AdaptGoal.Read(root["adapt"], request.Adapt, reader);
        isCurved = reader.Choice(root["curved"], "'curved'", "true", "false") is { } word ? word == "true" : Adapt is not null;
        isAxisymmetric = CaseKeys.IsAxisymmetric(root);
        (runGmsh, this.surroundings) = (request.RunGmsh, surroundings);
    }

    public int Refinements { get; }

    /// <summary>What multiplies the file's coordinates.</summary>
    public double Scale { get; }

    public AdaptGoal? Adapt { get; }

    /// <summary>
    /// Reads a mesh, scales and refines it and then changes its order, so that refinement follows the file's curved cells.
    /// </summary>
    /// <param name="path">The mesh file.</param>
    /// <param name="location">Where it was named.</param>
    public Mesh Read(string path, Location? location)
    {
        var mesh = At(location, () => MeshFile.Load(path, runGmsh, surroundings.Cancellation));
        foreach (var warning in mesh.Warnings)
        {
            surroundings.Terminal.Warn(warning);
        }

        if (Scale != 1)
        {
            mesh = new(mesh.Dimension, Array.ConvertAll(mesh.Nodes, node => Scale * node), mesh.Cells, mesh.Groups);
        }

        mesh = isAxisymmetric && mesh.Dimension == 2 ? AxisRounding.Remove(mesh) : mesh;

        if (Adapt is not null)
        {
            At(Adapt.Location, () => Bisection.RequireSimplices(mesh));
        }

        mesh = isCurved ? SmoothSurface.Attach(mesh, warning => surroundings.Terminal.Warn(warning)) : mesh;
        var refined = Refinements == 0 ? mesh : At(refineLocation, () => Refinement.Uniform(mesh, Refinements));
        var ready = order is null ? refined : At(orderLocation, () => OrderChange.To(refined, order.Value));
        foreach (var warning in ready.Warnings.Except(mesh.Warnings))
        {
            surroundings.Terminal.Warn(warning);
        }

        return ready;
    }

    private static Mesh At(Location? location, Func<Mesh> step)
    {
        try
        {
            return step();
        }
        catch (MeshException exception)
        {
            throw new InputException([Failure.MistakeOf(exception, location)]);
        }
    }
}
