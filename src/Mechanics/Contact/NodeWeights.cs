namespace Hemivar.Mechanics.Contact;

/// <summary>A sum of weights on nodes, from which a <see cref="TraceRow"/> is made.</summary>
internal sealed class NodeWeights
{
    /// <summary>
    /// A smaller coefficient comes from the rounding of nodes that match. Leaving it out keeps their rows node to node.
    /// </summary>
    private const double Negligible = 1e-10;

    private readonly Dictionary<int, double> weights = [];

    public bool Has(int node) => weights.ContainsKey(node);

    public void Add(int node, double weight) => weights[node] = weights.GetValueOrDefault(node) + weight;

    public void Add(TraceRow row, double factor)
    {
        for (var a = 0; a < row.Nodes.Length; a++)
        {
            Add(row.Nodes[a], factor * row.Coefficients[a]);
        }
    }

    /// <summary>The weights over a total, without the negligible ones.</summary>
    public TraceRow ToRow(double total = 1)
    {
        var (nodes, coefficients) = (new List<int>(), new List<double>());
        foreach (var (node, weight) in weights)
        {
            if (Math.Abs(weight / total) > Negligible)
            {
                nodes.Add(node);
                coefficients.Add(weight / total);
            }
        }

        return new([.. nodes], [.. coefficients]);
    }

    /// <summary>The row whose coefficients sum to one, so that a translation passes through it unchanged.</summary>
    public TraceRow ToMean()
    {
        var row = ToRow(weights.Values.Sum());
        var sum = row.Coefficients.Sum();
        for (var a = 0; a < row.Nodes.Length; a++)
        {
            row.Coefficients[a] /= sum;
        }

        return row;
    }
}
