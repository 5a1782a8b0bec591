using Hemivar.Numerics.Panels;

namespace Hemivar.Numerics.Ordering;

/// <summary>The nodes of a separator and of its two sides, and the halo that each side inherits.</summary>
internal struct CutSizes
{
    public double Separator, Left, Right, LeftHalo, RightHalo;
}

/// <summary>
/// Estimates the operations that a cut leads to: those of the separator's own front, and those of the halves.
/// A half is charged as a few fronts, with a separator that shrinks with its size and with its halo as their border.
/// So a cut is rewarded for being small, for halving the nodes, and for halving the halo.
/// </summary>
internal readonly struct CutCost(double typicalSeparator, bool isPlanar)
{
    private const double FrontsPerHalf = 3;

    public double Of(in CutSizes cut)
    {
        if (cut.Left + cut.Right == 0 || (cut.Separator == 0 && cut.Left * cut.Right == 0))
        {
            return double.PositiveInfinity;
        }

        double total = cut.Left + cut.Right;
        return PanelLayout.EliminationFlops(cut.Separator, cut.LeftHalo + cut.RightHalo)
            + OfHalf(cut.Left / total, cut.LeftHalo + cut.Separator)
            + OfHalf(cut.Right / total, cut.RightHalo + cut.Separator);
    }

    private double OfHalf(double share, double halo)
    {
        double root = Math.Sqrt(share), separator = typicalSeparator * (isPlanar ? root : root * Math.Sqrt(root));
        return FrontsPerHalf * PanelLayout.EliminationFlops(separator, halo);
    }
}
