namespace Hemivar.Solver.Solutions;

/// <summary>The ways to solve the linearised equations. They reach the same tolerance, at different costs.</summary>
public enum LinearSolver
{
    /// <summary>A sparse Cholesky factorisation.</summary>
    Direct,

    /// <summary>GMRES with algebraic multigrid.</summary>
    Multigrid,
}
