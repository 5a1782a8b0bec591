namespace Hemivar.Contracts;

/// <summary>The step over which a <see cref="MaterialWithMemory"/> is strained.</summary>
public readonly record struct MaterialStep
{
    /// <summary>dt, the step's length in time.</summary>
    public double Length { get; init; }

    /// <summary>The strain at the step's start; zero in the first step.</summary>
    public SymmetricTensor OldStrain { get; init; }
}
