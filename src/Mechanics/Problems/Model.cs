namespace Hemivar.Mechanics.Problems;

/// <summary>How the mesh stands for a body in space.</summary>
public enum Model
{
    /// <summary>A three-dimensional mesh.</summary>
    Solid,

    /// <summary>No strain out of the plane; forces are per unit thickness.</summary>
    PlaneStrain,

    /// <summary>No stress out of the plane; forces are per unit thickness.</summary>
    PlaneStress,

    /// <summary>A body of revolution about the y axis, x being the radius; forces are for the full turn.</summary>
    Axisymmetric,
}
