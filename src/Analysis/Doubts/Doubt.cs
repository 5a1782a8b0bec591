using Hemivar.Contracts;

namespace Hemivar.Analysis.Doubts;

/// <summary>A reason why a converged result may not answer the user's question.</summary>
/// <param name="Kind">One of the <see cref="DoubtKind"/> names.</param>
/// <param name="Message">Where, by how much, and what to change, in whole sentences. The survey adds the step.</param>
public sealed record Doubt(string Kind, string Message)
{
    /// <summary>Where it is worst, in the undeformed body.</summary>
    public Vector3D? Place { get; init; }

    /// <summary>The contact group that it concerns.</summary>
    public string? Group { get; init; }

    /// <summary>The load step, if the case has steps and the doubt came with one of them.</summary>
    public int? Step { get; init; }

    /// <summary>The measured size over its threshold. Of the doubts of one kind and group, only the largest is kept.</summary>
    public double Excess { get; init; } = 1;

    /// <summary>
    /// Whether it says that there is nothing to doubt. Such a finding is never shown, but replaces a doubt with a smaller
    /// <see cref="Excess"/>: the coarse first touch of a contact is no fault if the full load is resolved.
    /// </summary>
    public bool IsCleared => Message.Length == 0;
}

/// <summary>The kinds of doubt. Scripts rely on these names.</summary>
public static class DoubtKind
{
    public const string LargeStrain = "large-strain";
    public const string LargeSliding = "large-sliding";
    public const string BetweenPoints = "between-points";
    public const string FewPoints = "few-points";
    public const string CoarseMesh = "coarse-mesh";
    public const string Faceted = "faceted";
    public const string Unjoined = "unjoined";
    public const string NotDragged = "not-dragged";
    public const string Rounding = "rounding";
    public const string Unstable = "unstable";
    public const string Jump = "jump";
}
