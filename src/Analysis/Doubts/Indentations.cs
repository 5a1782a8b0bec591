using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Doubts;

/// <summary>Measures the <see cref="Indentation"/> of contacts, and keeps each one's modulus from step to step.</summary>
internal sealed class Indentations
{
    /// <summary>E* over 2μ is 1 / (1 - ν), which lies between one and two.</summary>
    private const double PerShear = 1.5;

    /// <summary>The weight of the change of volume, which decides only where nothing changes shape.</summary>
    private const double VolumeShare = 1e-3;

    private readonly Dictionary<int, double> moduli = [];

    public Indentation Of(Solution solution, int group) => new(solution, solution.Contacts[group], () =>
    {
        if (!moduli.TryGetValue(group, out var modulus))
        {
            // The two sides of a pair are springs in series.
            var contact = solution.Contacts[group];
            var compliance = Compliance(solution.Fields, contact.Surface)
                + (contact.Other is null ? 0 : Compliance(solution.Fields, contact.Other));
            moduli[group] = modulus = compliance > 0 ? PerShear / compliance : double.MaxValue;
        }

        return modulus;
    });

    // 1 / 2μ from the solution itself, which serves every material. The bulk modulus of a rubber says nothing of how it dents.
    private static double Compliance(NodalFields fields, ContactSurface surface)
    {
        var stress = surface.Nodes.Sum(node => Distortion(fields.Stress.AsSpan(6 * node, 6)));
        return stress > 0 ? surface.Nodes.Sum(node => Distortion(fields.Strain.AsSpan(6 * node, 6))) / stress : 0;
    }

    private static double Distortion(ReadOnlySpan<double> tensor)
    {
        var (mean, square) = ((tensor[0] + tensor[1] + tensor[2]) / 3, 0.0);
        for (var axis = 0; axis < 3; axis++)
        {
            square += Math.Pow(tensor[axis] - mean, 2) + 2 * tensor[3 + axis] * tensor[3 + axis];
        }

        return Math.Sqrt(square) + VolumeShare * Math.Abs(mean);
    }
}
