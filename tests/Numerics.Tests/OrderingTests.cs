using Hemivar.Numerics.Cholesky;
using Hemivar.Numerics.Ordering;

namespace Hemivar.Numerics.Tests;

public class OrderingTests
{
    private static readonly Grid Square = Grid.Box(99, 99, 0);
    private static readonly double SquareFlops = FlopsOf(Square);

    [Fact]
    public void Any_graph_with_any_coordinates_gets_a_permutation_of_the_nodes_not_excluded()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            int count = random.Next(1, seed % 5 == 0 ? 100 : 1200);
            Grid grid = Grid.Tangle(random, count, seed % 5 == 0 ? 3 * count * count : random.Next(4 * count));
            grid = (seed % 4) switch
            {
                0 => grid.Moved((_, _, _) => [1, 1, 1]),
                1 => grid.Moved((x, y, z) => [x < 0 ? double.NaN : x, 1e300 * y, z > 0.9 ? double.PositiveInfinity : z]),
                _ => grid,
            };
            int[] excluded = Enumerable.Range(0, count).Shuffled(random)[..random.Next(count / 3)];

            int[] order = NestedDissection.Order(grid.Graph, grid.Coordinates, excluded);

            Assert.Equal(Enumerable.Range(0, count), order.Concat(excluded).Order());
        }
    }

    [Fact]
    public void Column_counts_are_those_of_elimination_by_hand()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            Graph graph = Grid.Tangle(random, 50, random.Next(120)).Graph;
            int[] order = Enumerable.Range(0, 50).Shuffled(random);
            var tree = new EliminationTree(graph, order, random.Next(30, 51));
            HashSet<int>[] rows = [.. Enumerable.Range(0, 50).Select(node => graph.NeighboursOf(node).ToArray().ToHashSet())];
            for (int column = 0; column < tree.Eliminated; column++)
            {
                HashSet<int> clique = rows[order[column]];
                Assert.Equal(clique.Count, tree.Counts[column]);
                clique.Remove(order[column]);
                foreach (int node in clique)
                {
                    rows[node].UnionWith(clique);
                    rows[node].Remove(order[column]);
                }
            }
        }
    }

    // Dissecting a k × k grid by crosses takes 829/84 k³ multiplications to leading order, and as many additions.
    [Fact]
    public void A_square_grid_costs_no_more_than_its_classical_dissection() => Assert.InRange(SquareFlops, 1e7, 2 * 829.0 / 84 * 1e6);

    [Theory]
    [InlineData("turned", 1.15)]
    [InlineData("stretched", 1.15)]
    [InlineData("graded", 1.15)]
    [InlineData("far away", 1.15)]
    [InlineData("bent", 1.25)]
    [InlineData("rolled up", 1.25)]
    [InlineData("collapsed", 1.4)]
    public void The_shape_of_a_mesh_hardly_changes_its_cost(string shape, double allowance)
    {
        Grid moved = Square.Moved((x, y, _) => shape switch
        {
            "turned" => [0.92 * x - 0.39 * y, 0.39 * x + 0.92 * y, 0],
            "stretched" => [1000 * x, y, 0],
            "graded" => [Math.Pow(1.1, x), Math.Pow(1.1, y), 0],
            "far away" => [1e6 + 1e-6 * x, 1e6 + 1e-6 * y, 0],
            "bent" => [(300 + y) * Math.Cos(x / 17), (300 + y) * Math.Sin(x / 17), 0],
            "rolled up" => [(50 + x) * Math.Cos(x / 5), (50 + x) * Math.Sin(x / 5), y],
            _ => [0, 0, 0],
        });

        Assert.InRange(FlopsOf(moved) / SquareFlops, 0.5, allowance);
    }

    [Fact]
    public void Two_bodies_in_one_place_cost_as_much_as_each_alone() => Assert.InRange(FlopsOf(Square.Doubled()) / SquareFlops, 1.9, 2.1);

    [Fact]
    public void Quadratic_cells_are_cut_along_their_sides()
    {
        // A cut through the cells would be twice as thick, and cost several times as much.
        Assert.InRange(FlopsOf(Grid.Box(8, 8, 8, order: 2)) / FlopsOf(Grid.Box(16, 16, 16)), 0.8, 1.3);
    }

    private static double FlopsOf(Grid grid)
    {
        int[] order = NestedDissection.Order(grid.Graph, grid.Coordinates, []);
        return new EliminationTree(grid.Graph, order, order.Length).Counts.Sum(count => (double)count * count);
    }
}
