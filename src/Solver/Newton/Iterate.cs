using Hemivar.Mechanics.Contact;

namespace Hemivar.Solver.Newton;

/// <summary>A guess at the solution: a system's unknowns x, their defect d(x), and a traction λ at each contact point.</summary>
internal sealed record Iterate(double[] Unknowns, double[] Defect, Local[] Tractions);

/// <summary>An iterate with what the laws make of it.</summary>
/// <param name="Iterate">The iterate.</param>
/// <param name="Projection">Each point's displacement and traction, moved onto the graph of its laws.</param>
/// <param name="Residual">How far it is from a solution.</param>
internal sealed record Assessment(Iterate Iterate, ContactResponse[] Projection, Residual Residual);
