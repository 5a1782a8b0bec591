using Hemivar.Mechanics.Problems;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Doubts;

/// <summary>How far a contact deforms what it presses on. An error in its gap matters when it is not small beside that.</summary>
internal sealed class Indentation
{
    /// <param name="solution">The step.</param>
    /// <param name="contact">One of its contacts.</param>
    /// <param name="modulus">E* = E / (1 - ν²) beside that contact; asked for only if it carries something.</param>
    public Indentation(Solution solution, ContactResult contact, Func<double> modulus)
    {
        var (area, extent, force, work) = (0.0, 0.0, 0.0, 0.0);
        var isAxisymmetric = solution.Problem.Model == Model.Axisymmetric;
        foreach (var point in contact.Points)
        {
            if (point.Pressure != 0)
            {
                area += point.Weight;
                extent += isAxisymmetric ? MeridianOf(point) : point.Weight;
                force += point.Weight * Math.Abs(point.Pressure);
                work += point.Weight * Math.Abs(point.Pressure * point.Penetration);
                PeakPressure = Math.Max(PeakPressure, Math.Abs(point.Pressure));
            }
        }

        if (force == 0)
        {
            return;
        }

        // A patch of width ℓ under a pressure p sinks by about p ℓ / E*.
        (Modulus, Layer) = (modulus(), work / force);
        var width = solution.Problem.Mesh.Dimension == 2 ? extent : Math.Sqrt(extent);
        var local = Math.Min(force / area * width / Modulus, solution.MaxDisplacement);

        // A part that bends gives way by more: by its energy over the force, but no further than the surface has moved.
        Energy = Modulus * solution.NormV * solution.NormV + work;
        Depth = Math.Max(local + Layer, Math.Min(Energy / force, NormalMotion(solution, contact)));
        Interference = Math.Min(Depth, Energy / force);
    }

    /// <summary>E*.</summary>
    public double Modulus { get; }

    /// <summary>The greatest pressure or tension.</summary>
    public double PeakPressure { get; }

    /// <summary>The mean |r| under the load: what a soft law or a penalty gives.</summary>
    public double Layer { get; }

    /// <summary>Twice the energy in the bodies and in the laws, roughly.</summary>
    public double Energy { get; }

    /// <summary>How far the gap would have to change to take the force away. Zero if there is no force.</summary>
    public double Depth { get; }

    /// <summary>
    /// The same for a fit, whose patch is far wider than the depth that it strains: at most the energy over the force.
    /// </summary>
    public double Interference { get; }

    /// <summary>The length of the meridian that a ring stands for. A ring at the axis is a disc.</summary>
    public static double MeridianOf(in ContactPointResult point) =>
        Math.Min(point.Weight / (2 * Math.PI * Math.Abs(point.Point.Position.X)), Math.Sqrt(point.Weight / Math.PI));

    private static double NormalMotion(Solution solution, ContactResult contact)
    {
        var greatest = 0.0;
        foreach (var surface in (ReadOnlySpan<ContactSurface?>)[contact.Surface, contact.Other])
        {
            for (var vertex = 0; vertex < surface?.Nodes.Length; vertex++)
            {
                var (found, moved) = (surface.Vertices[vertex], solution.DisplacementOf(surface.Nodes[vertex]));
                greatest = found.Pressure == 0 ? greatest : Math.Max(greatest, Math.Abs(moved.Dot(found.Point.Normal)));
            }
        }

        return greatest;
    }
}
