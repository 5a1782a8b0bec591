using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Xml.Linq;

namespace Hemivar.Meshes.Tests;

public class VtkWriterTests
{
    // For each cell type: whether every node sits where VTK's own reference cell has it, and the volume that VTK computes.
    private const string Inspect = """
        import json, sys
        import numpy as np
        from paraview import servermanager, simple
        from vtkmodules.util.numpy_support import vtk_to_numpy
        from vtkmodules.vtkCommonCore import vtkVersion

        version = (vtkVersion.GetVTKMajorVersion(), vtkVersion.GetVTKMinorVersion())

        def misplacement(cell):
            points = vtk_to_numpy(cell.GetPoints().GetData())
            reference = np.array(cell.GetParametricCoords()[:3 * len(points)]).reshape(-1, 3)
            affine = np.c_[reference, np.ones(len(points))]
            return np.abs(affine @ np.linalg.lstsq(affine, points, rcond=None)[0] - points).max()

        found = []
        for path in sys.argv[2:]:
            reader = simple.OpenDataFile(path)
            grid = servermanager.Fetch(reader)
            # The manual's table of VTK's versions, with its remedies: hex27 before 9.4, and prisms from 9.7.
            kind = grid.GetCellType(0)
            needs_remedy = (kind == 29 and version < (9, 4)) or (kind == 13 and version >= (9, 7))
            plain = servermanager.Fetch(simple.IntegrateVariables(Input=reader)).GetCellData().GetArray(0).GetValue(0)
            assert round(plain, 9) == ({29: 0, 13: -1}[kind] if needs_remedy else 1), (path, plain)
            pieces = servermanager.Fetch(simple.IntegrateVariables(Input=simple.Tetrahedralize(Input=reader) if kind in (13, 29) else reader))
            found.append(dict(
                cells=grid.GetNumberOfCells(),
                misplacement=max(misplacement(grid.GetCell(i)) for i in range(grid.GetNumberOfCells())),
                measure=pieces.GetCellData().GetArray(0).GetValue(0)))
        print(json.dumps(dict(grids=found, times=list(simple.OpenDataFile(sys.argv[1]).TimestepValues))))
        """;

    [Fact]
    public void ParaView_finds_every_cell_type_in_its_own_node_order_and_reads_a_series()
    {
        var pvpython = OutsideProgram.Require("pvpython");
        using var folder = new ScratchFolder();
        var meshes = StructuredMeshes.PlaneTypes.Concat(StructuredMeshes.SolidTypes).Select(type => StructuredMeshes.Unit(type, 2)).ToList();
        var paths = meshes.ConvertAll(mesh => folder.PathOf($"{mesh.TypeOf(0)}.vtu"));
        foreach (var (mesh, path) in meshes.Zip(paths))
        {
            using var stream = File.Create(path);
            new VtuWriter(mesh.Nodes, mesh.Cells).Write(stream);
        }

        using (var series = File.Create(folder.PathOf("series.pvd")))
        {
            PvdWriter.Write(series, [new(0.1, 0, "a & b", "Tri3.vtu"), new(1.0 / 3, 0, "a & b", "Tri6.vtu")]);
        }

        var found = CommandResult.Of(new ProcessStartInfo(pvpython, [folder.Write("inspect_cells.py", Inspect), folder.PathOf("series.pvd"), .. paths])).Succeeds().Json;

        Assert.Equal([0.1, 1.0 / 3], found["times"].AsArray().GetValues<double>());
        Assert.Equal(meshes.Select(mesh => mesh.CellCount), found["grids"].AsArray().Select(grid => (int)grid["cells"]));
        Assert.All(found["grids"].AsArray(), grid => Assert.Equal(0, (double)grid["misplacement"], 1e-12));
        Assert.All(found["grids"].AsArray(), grid => Assert.Equal(1, (double)grid["measure"], 1e-12));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(6144)]
    [InlineData(20_000)]
    public void Arrays_of_any_length_and_name_come_back_exactly(int count)
    {
        var values = Enumerable.Range(0, count).Select(index => Math.Tan(index)).ToArray();
        using var stream = new MemoryStream();
        new VtuWriter(new Contracts.Vector3D[count], CellList.Empty).PointData("<a> & \"é\"\u0001", 1, values).Write(stream);
        stream.Position = 0;
        var array = XDocument.Load(stream).Descendants("DataArray").First();
        var bytes = Convert.FromBase64String(array.Value);

        Assert.Equal("<a> & \"é\" ", array.Attribute("Name").Value);
        Assert.Equal(8L * count, BitConverter.ToInt64(bytes));
        Assert.Equal(values, MemoryMarshal.Cast<byte, double>(bytes.AsSpan(8)).ToArray());
    }
}
