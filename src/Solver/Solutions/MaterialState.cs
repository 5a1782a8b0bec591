namespace Hemivar.Solver.Solutions;

/// <summary>A state of the materials, such as the plastic strain. Materials that give a state one name share it.</summary>
/// <param name="Name">As the law declares it.</param>
/// <param name="Components">1, or 6 for a tensor.</param>
/// <param name="CellMeans">Its mean over each cell; zero in a cell whose material has no such state.</param>
/// <param name="Min">The least value at an integration point; for a tensor, the least norm.</param>
/// <param name="Max">The greatest.</param>
public sealed record MaterialState(string Name, int Components, double[] CellMeans, double Min, double Max);
