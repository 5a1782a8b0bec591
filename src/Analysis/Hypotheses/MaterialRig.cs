using Hemivar.Contracts;
using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Analysis.Hypotheses;

/// <summary>Drives a material along a path of strains at a single point, as the solver would.</summary>
public sealed class MaterialRig
{
    /// <summary>The columns that a path may have. Shears are tensor components.</summary>
    public static readonly string[] Strains = ["exx", "eyy", "ezz", "exy", "eyz", "exz"];

    /// <summary>The columns that driving adds, before those of the states.</summary>
    public static readonly string[] Stresses = ["sxx", "syy", "szz", "sxy", "syz", "sxz"];

    private readonly LawField field;
    private readonly IReadOnlyList<StateSlot> slots;

    public MaterialRig(LawField field)
    {
        (this.field, Law) = (field, (Material)field.At(default, 1));
        slots = StateLayout.Bind(Law).Slots;
    }

    public Material Law { get; }

    /// <summary>The path with the stresses and the states in each step. A tensor state is given by its norm.</summary>
    public LawPath Drive(LawPath path) => Drive(path, null);

    /// <summary>The stresses against the strains that a driven path changes, and its states in time.</summary>
    public IEnumerable<LawLoop> LoopsOf(LawPath driven) =>
    [
        .. from pair in Strains.Zip(Stresses)
           where driven[pair.First].Any(strain => strain != 0)
           select new LawLoop(pair.First[1..], driven, pair.First, [pair.Second]),
        .. driven.Keys.TakeLast(slots.Count).Select(name => new LawLoop(name, driven, LawPath.Time, [name])),
    ];

    /// <param name="path">Its strains are zero where they are missing.</param>
    /// <param name="onStep">Receives the material as each step sees it, with the strain at the step's end.</param>
    /// <exception cref="LawFaultException">The law throws, gives NaN, or takes a state out of its range.</exception>
    internal LawPath Drive(LawPath path, Action<PointMaterial, Tensor>? onStep)
    {
        string[] names = [LawPath.Time, .. Strains, .. Stresses, .. slots.Select(slot => slot.Name)];
        var columns = Array.ConvertAll(names, _ => new double[path.Steps]);
        var (past, timeBefore) = (MaterialPast.Initial(Law), 0.0);
        for (var step = 0; step < path.Steps; step++)
        {
            var (time, strains) = (path.At(LawPath.Time, step), Array.ConvertAll(Strains, name => path.At(name, step)));
            var material = new PointMaterial(field, Law, default, planeStress: false) { Past = new(past, time - timeBefore) };
            var (strain, next, stresses) = (Tensor.From(strains), new double[past.Length], new double[Tensor.Components]);
            (next.Length == 0 ? material.Stress(ref strain) : material.Commit(strain, next)).CopyTo(stresses);
            onStep?.Invoke(material, strain);
            double[] row = [time, .. strains, .. stresses, .. slots.Select(slot => SizeOf(slot, next))];
            for (var column = 0; column < row.Length; column++)
            {
                columns[column][step] = row[column];
            }

            (past, timeBefore) = (next, time);
        }

        var driven = new LawPath();
        foreach (var (name, values) in names.Zip(columns))
        {
            driven[driven.ContainsKey(name) ? $"state {name}" : name] = values;
        }

        return driven;
    }

    private double SizeOf(StateSlot slot, double[] past)
    {
        var values = MaterialPast.StateIn(past, slot);
        MaterialPast.RequireInRange(field, slot, values, default);
        return MaterialPast.SizeOf(values);
    }
}
