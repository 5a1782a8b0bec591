global using Hemivar.Contracts;
global using Hemivar.Mechanics.Problems;
global using Hemivar.Mechanics.Solutions;
global using Hemivar.Meshes;
global using Hemivar.Plugins;
global using static Hemivar.Mechanics.Tests.Make;
