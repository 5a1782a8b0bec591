using System.Buffers.Text;
using System.Runtime.InteropServices;
using System.Text;
using Hemivar.Contracts;

namespace Hemivar.Meshes;

/// <summary>
/// Writes cells and their data as a VTK XML unstructured grid, version 1.0. Arrays are binary in base64, so the file is exact and
/// is valid XML. Cells are given in Gmsh's node order. A vector needs three components, and a symmetric tensor six, as XX YY ZZ
/// XY YZ XZ.
/// </summary>
public sealed class VtuWriter(Vector3D[] points, CellList cells)
{
    private readonly List<DataArray> pointData = [];
    private readonly List<DataArray> cellData = [];

    public VtuWriter PointData(string name, int components, double[] values, IReadOnlyList<string>? componentNames = null) =>
        Add(pointData, points.Length, new DataArray(name, components, values, componentNames));

    public VtuWriter PointData(string name, int components, int[] values) =>
        Add(pointData, points.Length, new DataArray(name, components, values));

    public VtuWriter CellData(string name, int components, double[] values, IReadOnlyList<string>? componentNames = null) =>
        Add(cellData, cells.Count, new DataArray(name, components, values, componentNames));

    public VtuWriter CellData(string name, int components, int[] values) =>
        Add(cellData, cells.Count, new DataArray(name, components, values));

    public void Write(Stream stream)
    {
        void Text(string text) => stream.Write(Encoding.UTF8.GetBytes(text));
        void Section(string element, string attributes, List<DataArray> arrays)
        {
            Text($"<{element}{attributes}>\n");
            foreach (var array in arrays)
            {
                Text(array.StartTag);
                WriteBase64(stream, array.Bytes);
                Text("</DataArray>\n");
            }

            Text($"</{element}>\n");
        }

        // ParaView's Warp By Vector and Glyph start from the active vector.
        var vector = pointData.Find(array => array.Components == 3);
        Text(VtkXml.Opening("UnstructuredGrid"));
        Text(
            FormattableString.Invariant(
                $"<UnstructuredGrid>\n<Piece NumberOfPoints=\"{points.Length}\" NumberOfCells=\"{cells.Count}\">\n"));
        Section("PointData", vector is null ? "" : $" Vectors=\"{VtkXml.Escape(vector.Name)}\"", pointData);
        Section("CellData", "", cellData);
        Section("Points", "", [new("Points", 3, points)]);
        Section(
            "Cells",
            "",
            [new("connectivity", 1, Connectivity()), new("offsets", 1, cells.Starts[1..]), new("types", 1, TypeCodes())]);
        Text("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
    }

    // For each of VTK's nodes, Gmsh's number; empty where the two agree.
    private static ReadOnlySpan<int> NodeOrder(CellType type) => type switch
    {
        CellType.Tet10 => [0, 1, 2, 3, 4, 5, 6, 7, 9, 8],
        CellType.Hex20 or CellType.Hex27 =>
            [0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15, 22, 23, 21, 24, 20, 25, 26],

        // Up to VTK 9.6 this mirror image has a positive volume, and from 9.7 Gmsh's own order has. Both draw alike.
        CellType.Prism6 => [0, 2, 1, 3, 5, 4],
        _ => [],
    };

    private byte[] TypeCodes()
    {
        ReadOnlySpan<byte> codeOfType = [1, 3, 21, 5, 22, 9, 23, 28, 10, 24, 12, 25, 29, 13, 14];
        var codes = new byte[cells.Count];
        for (var cell = 0; cell < codes.Length; cell++)
        {
            codes[cell] = codeOfType[(int)cells.TypeOf(cell)];
        }

        return codes;
    }

    private int[] Connectivity()
    {
        if (cells.DistinctTypes().TrueForAll(type => NodeOrder(type).IsEmpty))
        {
            return cells.Nodes;
        }

        var connectivity = new int[cells.Nodes.Length];
        for (var cell = 0; cell < cells.Count; cell++)
        {
            var nodes = cells.NodesOf(cell);
            var order = NodeOrder(cells.TypeOf(cell));
            for (var node = 0; node < nodes.Length; node++)
            {
                connectivity[cells.Starts[cell] + node] = nodes[order.IsEmpty ? node : order[node]];
            }
        }

        return connectivity;
    }

    private VtuWriter Add(List<DataArray> arrays, int count, DataArray array)
    {
        if (array.Values.Length != (long)count * array.Components)
        {
            throw new ArgumentException($"'{array.Name}' has {array.Values.Length} values, not {count} × {array.Components}.");
        }

        arrays.Add(array);
        return this;
    }

    // The byte count and the bytes form one run of base64, so every piece but the last must be a multiple of three bytes.
    private static void WriteBase64(Stream stream, ReadOnlySpan<byte> bytes)
    {
        const int PieceBytes = 3 << 14;
        var encoded = new byte[PieceBytes / 3 * 4];
        var lead = Math.Min(1, bytes.Length);
        ReadOnlySpan<byte> piece = (byte[])[.. BitConverter.GetBytes((ulong)bytes.Length), .. bytes[..lead]];
        for (bytes = bytes[lead..]; !piece.IsEmpty; bytes = bytes[piece.Length..])
        {
            Base64.EncodeToUtf8(piece, encoded, out _, out var length);
            stream.Write(encoded, 0, length);
            piece = bytes[..Math.Min(PieceBytes, bytes.Length)];
        }
    }

    private sealed record DataArray(string Name, int Components, Array Values, IReadOnlyList<string>? ComponentNames = null)
    {
        public ReadOnlySpan<byte> Bytes => Values switch
        {
            double[] reals => MemoryMarshal.AsBytes(reals.AsSpan()),
            Vector3D[] vectors => MemoryMarshal.AsBytes(vectors.AsSpan()),
            int[] integers => MemoryMarshal.AsBytes(integers.AsSpan()),
            _ => (byte[])Values,
        };

        public string StartTag
        {
            get
            {
                var type = Values is int[]? "Int32" : Values is byte[]? "UInt8" : "Float64";
                var components = Components == 1 ? "" : $" NumberOfComponents=\"{Components}\"";
                var names = string.Concat(
                    (ComponentNames ?? []).Select((name, index) => $" ComponentName{index}=\"{VtkXml.Escape(name)}\""));
                return $"<DataArray type=\"{type}\" Name=\"{VtkXml.Escape(Name)}\"{components}{names} format=\"binary\">";
            }
        }
    }
}
