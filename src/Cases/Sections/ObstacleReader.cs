using Hemivar.Cases.Values;
using Hemivar.Cases.Yaml;
using Hemivar.Contracts;
using Hemivar.Formulas;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Cases.Sections;

/// <summary>Reads the <c>obstacle</c> of a contact item. It gives null when there is none, and after a mistake.</summary>
public static class ObstacleReader
{
    public static Obstacle? Read(CaseNode? node, FieldReader fields)
    {
        var reader = fields.Values;
        if (reader.Map(node, "'obstacle'", "shape: plane, point: [0, 0], normal: [0, 1]") is not { } map)
        {
            return null;
        }

        if (reader.Choice(reader.Required(map, "shape", "The obstacle", "plane"), "'shape'", CaseKeys.Shapes) is not { } shape)
        {
            reader.CheckKeys(map, [.. CaseKeys.Shapes.SelectMany(CaseKeys.Obstacle).Distinct()], "An obstacle");
            return null;
        }

        // In a plane model a cylinder stands across the plane, and is a circle.
        var owner = $"An obstacle of shape '{shape}'";
        var isRound = shape == "sphere" || (shape == "cylinder" && fields.Dimension == 2);
        reader.CheckKeys(
            map,
            CaseKeys.Obstacle(isRound ? "sphere" : shape),
            isRound && shape == "cylinder" ? "In 2D a cylinder is a circle, and" : owner);

        var (origin, upward) = fields.Dimension == 3 ? ("[0, 0, 0]", "[0, 0, 1]") : ("[0, 0]", "[0, 1]");
        VectorField? Point(string key) => fields.Vector(reader.Required(map, key, owner, origin), $"'{key}'");
        VectorField? Direction(string key) => fields.Direction(reader.Required(map, key, owner, upward), $"'{key}'");
        Field? Radius() => ReadRadius(reader.Required(map, "radius", owner, "1"), reader);
        return shape switch
        {
            "plane" => (Point("point"), Direction("normal")) is ({ } point, { } normal) ? new PlaneObstacle(point, normal) : null,
            "formula" => ReadLevelSet(reader.Required(map, "level-set", owner, "\"y - x^2\""), reader),
            _ when isRound || (fields.Dimension is null && map["axis"] is null) =>
                (Point("center"), Radius()) is ({ } center, { } radius) ? new SphereObstacle(center, radius) : null,
            _ =>
                (Point("center"), Direction("axis"), Radius()) is ({ } center, { } axis, { } radius)
                    ? new CylinderObstacle(center, axis, radius)
                    : null,
        };
    }

    private static Field? ReadRadius(CaseNode? node, ValueReader reader)
    {
        if (reader.Formula(node, "'radius'", Variables.SpaceAndTime) is not { } radius)
        {
            return null;
        }

        var field = new Positive(radius);
        return radius.IsConstant ? reader.Mistakes.Try(Field () => field.At(default, 0)) : field;
    }

    private static LevelSetObstacle? ReadLevelSet(CaseNode? node, ValueReader reader)
    {
        var levelSet = reader.Formula(node, "'level-set'", Variables.SpaceAndTime);
        if (levelSet is { VariesInSpace: false })
        {
            reader.Mistakes.Add(
                node!.Location,
                "The level set does not depend on position, so it has no surface.",
                "Give a formula in x, y and z that is positive outside the obstacle.");
        }

        return levelSet is { VariesInSpace: true } ? new(levelSet.ToField()) : null;
    }

    private sealed class Positive(Expression radius) : Field
    {
        private readonly Field field = radius.ToField();

        public override bool VariesInSpace => radius.VariesInSpace;

        public override Dual Along(DualVector position, double time) => field.Along(position, time) is { Value: > 0 } value
            ? value
            : throw new Messages.InputException(
                radius.Location,
                $"'radius' must be above 0, but is {field.Along(position, time).Value:G6}.",
                "Give a positive radius. For a hollow obstacle around the body, use 'shape: formula'.");
    }
}
