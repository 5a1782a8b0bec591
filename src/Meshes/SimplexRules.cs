using Hemivar.Contracts;

namespace Hemivar.Meshes;

/// <summary>
/// Fully symmetric quadrature rules on triangles (Dunavant 1985) and tetrahedra (Keast 1986; Witherden and Vincent 2015).
/// Each row is an orbit: the share of the measure that each of its points has, then all barycentric coordinates but the last.
/// </summary>
internal static class SimplexRules
{
    public static QuadratureRule Triangle(int degree) => Expand(1.0 / 2, degree switch
    {
        <= 1 => [[1, 1.0 / 3, 1.0 / 3]],
        2 => [[1.0 / 3, 1.0 / 6, 1.0 / 6]],
        <= 4 =>
        [
            [0.22338158967801147, 0.44594849091596489, 0.44594849091596489],
            [0.10995174365532187, 0.09157621350977074, 0.09157621350977074],
        ],
        5 =>
        [
            [0.225, 1.0 / 3, 1.0 / 3],
            [0.13239415278850618, 0.47014206410511509, 0.47014206410511509],
            [0.12593918054482715, 0.10128650732345634, 0.10128650732345634],
        ],
        6 =>
        [
            [0.11678627572637937, 0.24928674517091042, 0.24928674517091042],
            [0.05084490637020682, 0.06308901449150223, 0.06308901449150223],
            [0.08285107561837358, 0.05314504984481695, 0.31035245103378441],
        ],
        _ =>
        [
            [0.14431560767778717, 1.0 / 3, 1.0 / 3],
            [0.09509163426728462, 0.45929258829272316, 0.45929258829272316],
            [0.10321737053471825, 0.17056930775176021, 0.17056930775176021],
            [0.03245849762319808, 0.05054722831703098, 0.05054722831703098],
            [0.02723031417443499, 0.00839477740995761, 0.26311282963463811],
        ],
    });

    /// <summary>The rule, or null above degree 6.</summary>
    public static QuadratureRule? Tetrahedron(int degree) => degree > 6 ? null : Expand(1.0 / 6, degree switch
    {
        <= 1 => [[1, 0.25, 0.25, 0.25]],
        2 => [[0.25, 0.13819660112501052, 0.13819660112501052, 0.13819660112501052]],
        3 =>
        [
            [0.13621784253708736, 0.32816330251638169, 0.32816330251638169, 0.32816330251638169],
            [0.11378215746291264, 0.10804724989842860, 0.10804724989842860, 0.10804724989842860],
        ],
        <= 5 =>
        [
            [0.11268792571801585, 0.31088591926330061, 0.31088591926330061, 0.31088591926330061],
            [0.07349304311636195, 0.09273525031089123, 0.09273525031089123, 0.09273525031089123],
            [0.04254602077708147, 0.04550370412564965, 0.04550370412564965, 0.45449629587435035],
        ],
        _ =>
        [
            [0.03992275025816749, 0.21460287125915203, 0.21460287125915203, 0.21460287125915203],
            [0.01007721105532064, 0.04067395853461135, 0.04067395853461135, 0.04067395853461135],
            [0.05535718154365472, 0.32233789014227551, 0.32233789014227551, 0.32233789014227551],
            [27.0 / 560, 0.06366100187501753, 0.06366100187501753, 0.26967233145831581],
        ],
    });

    private static QuadratureRule Expand(double measure, double[][] orbits)
    {
        var points = new List<Vector3D>();
        var weights = new List<double>();
        foreach (var orbit in orbits)
        {
            var coordinates = new double[orbit.Length];
            coordinates[0] = 1;
            for (var index = 1; index < orbit.Length; index++)
            {
                coordinates[index] = orbit[index];
                coordinates[0] -= orbit[index];
            }

            AddPermutations(coordinates, 0, points);
            while (weights.Count < points.Count)
            {
                weights.Add(measure * orbit[0]);
            }
        }

        return new QuadratureRule([.. points], [.. weights]);
    }

    private static void AddPermutations(double[] coordinates, int settled, List<Vector3D> points)
    {
        if (settled == coordinates.Length)
        {
            var point = new Vector3D(coordinates[1], coordinates[2], coordinates.Length > 3 ? coordinates[3] : 0);
            if (!points.Exists(other => (other - point).Length < 1e-12))
            {
                points.Add(point);
            }
        }

        for (var next = settled; next < coordinates.Length; next++)
        {
            (coordinates[settled], coordinates[next]) = (coordinates[next], coordinates[settled]);
            AddPermutations(coordinates, settled + 1, points);
            (coordinates[settled], coordinates[next]) = (coordinates[next], coordinates[settled]);
        }
    }
}
