using Hemivar.Mechanics.Contact;
using Hemivar.Numerics;
using Hemivar.Solver.Newton;
using Hemivar.Solver.Solutions;

namespace Hemivar.Solver.Recovery;

/// <summary>
/// Carries the states of a contact group from its points, prescribed ones included, to the vertices of its surfaces.
/// </summary>
internal sealed class ContactStates(Discretisation discrete, StepOutcome outcome, ContactSites sites)
{
    /// <summary>The states, given the group's surfaces.</summary>
    public ContactState[] Of(int group, ContactSurface own, ContactSurface? other)
    {
        var names = sites.StateNames(group);
        if (names.Length == 0)
        {
            return [];
        }

        var rule = discrete.Boundary.Rules[group];
        var atPoints = Array.ConvertAll(
            discrete.Boundary.IndexOf[group], point => point < 0 ? null : outcome.Assessment.Projection[point].Memory?.States);
        foreach (var held in outcome.Held.Where(held => held.Group == group))
        {
            atPoints[held.Index] = held.Past.States;
        }

        var atOwn = Means(own, vertex => rule.Shares[vertex], atPoints);
        var atOther = other is null ? [] : Means(other, vertex => rule.Pair!.Value.Other[vertex].Shares, atOwn);
        List<double[]> known = [.. atPoints.OfType<double[]>().DefaultIfEmpty(new double[names.Length])];
        return
        [
            .. names.Select((name, state) => new ContactState(
                name,
                known.Min(states => states[state]),
                known.Max(states => states[state]),
                Array.ConvertAll(atOwn, states => states[state]),
                Array.ConvertAll(atOther, states => states[state]))),
        ];

        // A vertex with no source near it shows the initial states.
        double[][] Means(ContactSurface surface, Func<int, List<PointShare>> sharesOf, double[]?[] sources) =>
        [
            .. surface.Vertices.Select((vertex, index) =>
                Mean(sharesOf(index), sources) ?? sites.InitialStates(group, vertex.Point.Position)),
        ];
    }

    private static double[]? Mean(List<PointShare> shares, double[]?[] sources)
    {
        var near = shares.FindAll(entry => sources[entry.Point] is not null);
        var total = near.Sum(entry => entry.Share);
        var mean = near is [var first, ..] ? new double[sources[first.Point]!.Length] : null;
        near.ForEach(entry => Vectors.AddScaled(mean, entry.Share / total, sources[entry.Point]));
        return mean;
    }
}
