using Hemivar.Cases.Values;
using Hemivar.Cases.Yaml;
using Hemivar.Formulas;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Cases.Sections;

/// <summary>Reads how a contact's obstacle moves, and how far the body may slide along it.</summary>
internal sealed class ObstacleMotionReader(FieldReader fields, bool isAxisymmetric)
{
    private readonly ValueReader reader = fields.Values;

    /// <summary>The obstacle of a contact item, with its displacement and its force.</summary>
    public Obstacle? Read(CaseMap item)
    {
        var shape = ObstacleReader.Read(item["obstacle"], fields);
        if (item["obstacle"] is not CaseMap map)
        {
            return shape;
        }

        var displacement = new PartialVector(Displacement(map, 0), Displacement(map, 1), Displacement(map, 2));
        var force = new PartialVector(Force(map, 0), Force(map, 1), Force(map, 2));
        return shape is null ? null : shape with { Displacement = displacement, Force = force };
    }

    public bool HasLargeSliding(CaseMap item, IReadOnlyList<LawField?> laws)
    {
        if (reader.Choice(item["sliding"], "'sliding'", CaseKeys.Slidings) != "large")
        {
            return false;
        }

        if (item["obstacle"] is null)
        {
            reader.Mistakes.Add(
                item["sliding"]!.Location,
                "'sliding: large' needs a rigid obstacle, and this contact has none.",
                "Remove it, or describe the other side as an 'obstacle'. "
                + "Two meshed surfaces keep their first pairing, and a doubt says so if they slide too far for that.");
        }
        else if (item["distance"] is not null || laws.Any(law => law?.IsTie == true))
        {
            reader.Mistakes.Add(
                item["sliding"]!.Location,
                "'sliding: large' measures the gap anew wherever a point goes, "
                + $"so it cannot go with {(item["distance"] is null ? "a tie" : "a given 'distance'")}.",
                "Remove one of the two. For an interference, move or enlarge the obstacle.");
        }

        return true;
    }

    private Field? Displacement(CaseMap map, int axis)
    {
        var key = CaseKeys.Components[axis];
        return fields.Scalar(InModel(map, key, axis), $"'{key}'");
    }

    private Field? Force(CaseMap map, int axis)
    {
        var (key, rival) = (CaseKeys.Forces[axis], CaseKeys.Components[axis]);
        if (InModel(map, key, axis) is not { } node || reader.Formula(node, $"'{key}'", Variables.SpaceAndTime) is not { } force)
        {
            return null;
        }

        if (map[rival] is not null)
        {
            reader.Mistakes.Add(
                node.Location,
                $"The obstacle has both '{rival}' and '{key}', but either one decides the other.",
                $"Keep '{rival}' to move it and find the force, or '{key}' to push it and find how far it moves.");
        }
        else if (force.VariesInSpace)
        {
            reader.Mistakes.Add(
                node.Location,
                $"'{key}' is the total force on the obstacle, so it cannot depend on position.",
                "Give a number, or a formula in t.");
        }
        else if (isAxisymmetric && axis == 0)
        {
            reader.Mistakes.Add(
                node.Location,
                "In an axisymmetric model x is the radius, and radial forces cancel over the full turn.",
                "Use 'fy' for a force along the axis, or 'ux' to widen the obstacle.");
        }

        return force.ToField();
    }

    private CaseNode? InModel(CaseMap map, string key, int axis)
    {
        if (map[key] is { } node && axis >= fields.Dimension)
        {
            reader.Mistakes.Add(node.Location, $"A two-dimensional model has no '{key}'.", "Move the obstacle only in x and y.");
            return null;
        }

        return map[key];
    }
}
