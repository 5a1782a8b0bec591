global using Hemivar.Contracts;
global using Hemivar.Mechanics.Problems;
global using Hemivar.Meshes;
global using Hemivar.Plugins;
global using Hemivar.Solver;
global using Hemivar.Solver.Solutions;
global using static Hemivar.Mechanics.Tests.Make;
