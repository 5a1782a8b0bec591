using System.Text.Json.Nodes;
using Hemivar.Contracts;
using Hemivar.Messages;
using Hemivar.Solver.Solutions;

namespace Hemivar.Reports.Results;

/// <summary>The content of summary.json. Scripts rely on its keys: add to them, but never rename or remove one.</summary>
public static class Summary
{
    public const int Format = 1;

    /// <summary>All that follows from the solution alone.</summary>
    public static JsonObject Of(Solution solution)
    {
        var mesh = solution.Problem.Mesh;
        var summary = new JsonObject
        {
            ["format"] = Format,
            ["generator"] = $"Hemivar {Product.Version}",
            ["converged"] = solution.Converged,
            ["failure"] = solution.Failure,
            ["dimension"] = mesh.Dimension,
            ["nodes"] = mesh.Nodes.Length,
            ["cells"] = mesh.CellCount,
            ["dofs"] = solution.Displacement.Length,
            ["iterations"] = solution.History.Count,
            ["linear_solver"] = solution.LinearSolver == LinearSolver.Multigrid ? "multigrid" : "direct",
            ["epsilon"] = solution.Epsilon,
        };
        return AddState(summary, solution);
    }

    /// <summary>An item of "steps".</summary>
    public static JsonObject OfStep(Solution solution) => AddState(
        new()
        {
            ["step"] = solution.Step,
            ["iterations"] = IterationsOfStep(solution),
            ["dt"] = solution.StepLength,
            ["halved"] = solution.Substeps > 1,
            ["substeps"] = solution.Substeps,
        },
        solution);

    /// <summary>The number of a group's contact points in a state.</summary>
    public static int CountOf(ContactResult contact, ContactStatus status)
    {
        var count = 0;
        for (var point = 0; point < contact.Points.Count; point++)
        {
            count += contact.Points[point].Status == status ? 1 : 0;
        }

        return count;
    }

    // They are the last of the history, which grows with every step.
    private static int IterationsOfStep(Solution solution)
    {
        var first = solution.History.Count;
        while (first > 0 && solution.History[first - 1].Step == solution.Step)
        {
            first--;
        }

        return solution.History.Count - first;
    }

    private static JsonNode Moment(Vector3D moment, int dimension) => dimension == 2 ? moment.Z : Json.Vector(moment, dimension);

    private static JsonObject StatesOf(ContactResult contact)
    {
        var states = new JsonObject();
        foreach (var state in contact.States)
        {
            states[state.Name] = new JsonObject { ["min"] = state.Min, ["max"] = state.Max };
        }

        return states;
    }

    private static JsonObject AddState(JsonObject target, Solution solution)
    {
        var dimension = solution.Problem.Mesh.Dimension;
        target["time"] = solution.Time;
        target["residual"] = solution.Residual;
        target["max_displacement"] = solution.MaxDisplacement;
        target["norm_v"] = solution.NormV;
        if (solution.Error is { } error)
        {
            target["error_v"] = error.V;
            target["error_l2"] = error.L2;
        }

        foreach (var state in solution.MaterialStates)
        {
            (target["material_state"] ??= new JsonObject())[state.Name] =
                new JsonObject { ["min"] = state.Min, ["max"] = state.Max };
        }

        var probes = new JsonObject();
        foreach (var probe in solution.Probes)
        {
            probes[probe.Name] = new JsonObject
            {
                ["position"] = Json.Vector(probe.Position, dimension),
                ["displacement"] = Json.Vector(probe.Displacement, dimension),
                ["stress"] = Json.Array(probe.Stress),
                ["von_mises"] = probe.VonMises,
            };
        }

        target["probes"] = probes;
        target["load_force"] = Json.Vector(solution.LoadForce, dimension);
        target["supports"] = Json.Array(solution.Supports, support => new JsonObject
        {
            ["group"] = support.Name,
            ["force"] = Json.Vector(support.Force, dimension),
            ["moment"] = Moment(support.Moment, dimension),
        });
        target["contact"] = Json.Array(solution.Contacts, contact => new JsonObject
        {
            ["group"] = contact.Group.Name,
            ["against"] = contact.Group.AgainstName,
            ["force"] = Json.Vector(contact.Force, dimension),
            ["moment"] = Moment(contact.Moment, dimension),
            ["area"] = contact.Area,
            ["min_pressure"] = contact.MinPressure,
            ["max_pressure"] = contact.MaxPressure,
            ["max_violation"] = contact.MaxViolation,
            ["obstacle_displacement"] = contact.ObstacleDisplacement is { } moved ? Json.Vector(moved, dimension) : null,
            ["state"] = StatesOf(contact),
            ["points"] = new JsonObject
            {
                ["open"] = CountOf(contact, ContactStatus.Open),
                ["stick"] = CountOf(contact, ContactStatus.Stick),
                ["slip"] = CountOf(contact, ContactStatus.Slip),
            },
        });
        return target;
    }
}
