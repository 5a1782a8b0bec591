using Hemivar.Contracts;
using Hemivar.Mechanics.Contact;

namespace Hemivar.Solver.Systems;

/// <summary>The trace operator B on a system's own unknowns.</summary>
/// <param name="Rows">A row for each contact point, over the system's nodes.</param>
/// <param name="IsFixed">Which of the system's unknowns are prescribed.</param>
/// <param name="Dimension">The unknowns at each node.</param>
internal sealed record TraceOperator(TraceRow[] Rows, bool[] IsFixed, int Dimension)
{
    /// <summary>B x at a point, in its frame.</summary>
    public Local Apply(int point, ContactSite site, double[] x) => site.Frame.ToLocal(Rows[point].Apply(x, Dimension));

    /// <summary>Adds w Bᵀ T for a point's traction, at the prescribed unknowns too.</summary>
    public void Spread(int point, ContactSite site, Local traction, double[] forces) =>
        Rows[point].Spread(site.Weight * site.Frame.ToGlobal(traction), forces, Dimension);

    public void ClearFixed(double[] forces)
    {
        // Few unknowns are prescribed, and a search skips the others many at a time.
        for (var unknown = 0; IsFixed.AsSpan(unknown..forces.Length).IndexOf(true) is >= 0 and var skipped; unknown++)
        {
            unknown += skipped;
            forces[unknown] = 0;
        }
    }

    /// <summary>Passes on each entry of Σ w Bᵀ D B between free unknowns, as (row, column, value).</summary>
    public void AddStiffness(ContactSite[] sites, LocalSlope[] slopes, Action<int, int, double> add)
    {
        for (var point = 0; point < Rows.Length; point++)
        {
            for (var axis = 0; axis < Dimension; axis++)
            {
                var column = sites[point].Weight * slopes[point].Column(sites[point].Frame, axis);
                if (column != default)
                {
                    AddColumn(Rows[point], axis, column, add);
                }
            }
        }
    }

    private void AddColumn(TraceRow row, int axis, Vector3D column, Action<int, int, double> add)
    {
        for (var b = 0; b < row.Nodes.Length; b++)
        {
            for (var a = 0; a < row.Nodes.Length; a++)
            {
                for (var component = 0; component < Dimension; component++)
                {
                    var (i, j) = (row.Nodes[a] * Dimension + component, row.Nodes[b] * Dimension + axis);
                    if (!IsFixed[i] && !IsFixed[j])
                    {
                        add(i, j, row.Coefficients[a] * row.Coefficients[b] * column[component]);
                    }
                }
            }
        }
    }
}
