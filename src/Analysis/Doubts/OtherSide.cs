using Hemivar.Contracts;

namespace Hemivar.Analysis.Doubts;

/// <summary>What a contact group meets, where it truly is at the end of a step.</summary>
internal abstract class OtherSide
{
    /// <summary>"the obstacle", or the like.</summary>
    public abstract string Name { get; }

    /// <summary>What to do when the linearised gap is not the true one.</summary>
    public abstract string SlidingRemedy { get; }

    /// <summary>What to do when it cuts a facet.</summary>
    public abstract string CuttingRemedy { get; }

    /// <summary>The true r at a vertex of the group's surface.</summary>
    public abstract double PenetrationAt(int vertex);

    /// <summary>Where it cuts the group's surface by more than a limit.</summary>
    /// <param name="greatestSeen">The greatest penetration that the laws know of, or zero. That much is no cut.</param>
    /// <param name="limit">The depth that matters.</param>
    public abstract IEnumerable<Cut> Cuts(double greatestSeen, double limit);
}

/// <summary>A penetration that the contact points do not see, with the index in its group of the facet that it is on.</summary>
internal sealed record Cut(double Depth, Vector3D Place, int Facet);
