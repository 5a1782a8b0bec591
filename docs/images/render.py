"""Draws the ParaView pictures of the README and the tutorial. With no display, use: xvfb-run -s "-noreset -screen 0 1600x900x24" pvpython

    hemivar solve examples/p2-3d.yaml --refine 2
    pvpython docs/images/render.py pad results/p2-3d docs/images/p2-3d.png
    pvpython docs/images/render.py tyre results/tyre docs/images/tutorial.png
"""
import sys

from paraview import simple

INK = [0.15, 0.15, 0.15]


def new_view(title):
    view = simple.CreateView("RenderView", UseColorPaletteForBackground=0, Background=[1, 1, 1], OrientationAxesVisibility=0)
    simple.Show(simple.Text(Text=title), view, Color=INK, FontSize=19, WindowLocation="Upper Center")
    return view


def show(view, path, array, title, preset, scale, representation="Surface", ambient=0.6):
    warped = simple.WarpByVector(Input=simple.OpenDataFile(path), Vectors=["POINTS", "displacement"], ScaleFactor=scale)
    display = simple.Show(warped, view, Representation=representation, EdgeColor=[0.35, 0.38, 0.45], Ambient=ambient, Diffuse=1.4 * (1 - ambient))
    simple.ColorBy(display, ("POINTS", array))
    colours = simple.GetColorTransferFunction(array)
    colours.ApplyPreset(preset, True)
    display.SetScalarBarVisibility(view, True)
    bar = simple.GetScalarBar(colours, view)
    bar.Title, bar.ComponentTitle, bar.Orientation, bar.WindowLocation = title, "", "Horizontal", "Any Location"
    bar.Position, bar.ScalarBarLength, bar.AddRangeLabels = [0.3, 0.03], 0.4, 0
    bar.TitleColor, bar.LabelColor, bar.TitleFontSize, bar.LabelFontSize = INK, INK, 16, 14
    return colours


def aim(view, position, focus, up, half_height):
    simple.Render(view)
    view.CameraParallelProjection, view.CameraParallelScale = 1, half_height
    view.CameraPosition, view.CameraFocalPoint, view.CameraViewUp = position, focus, up


def label(view, text, position):
    simple.Show(simple.Text(Text=text), view, TextPropMode="Billboard 3D Text", BillboardPosition=position, Color=INK, FontSize=15, Justification="Center")


def pad(folder, picture):
    body, face = new_view("The pad, deformed 20 times"), new_view("Its underside, and the regimes of the layer")
    show(body, f"{folder}/result.vtu", "von_mises", "von Mises stress", "Viridis (matplotlib)", 20).RescaleTransferFunction(0, 24)
    show(face, f"{folder}/contact.vtu", "pressure", "contact pressure", "Cool to Warm", 0, ambient=1)
    kinks = simple.Contour(Input=simple.OpenDataFile(f"{folder}/contact.vtu"), ContourBy=["POINTS", "penetration"], Isosurfaces=[0, 0.003, 0.007, 0.01])
    simple.ColorBy(simple.Show(kinks, face, AmbientColor=INK, DiffuseColor=INK, LineWidth=2, Position=[0, 0, 0.01]), None)
    for text, x in [("open", 0.2), ("elastic", 0.62), ("crushing", 1.05), ("hardening", 1.48), ("rigid base", 1.88)]:
        label(face, text, [x - 0.08, 1.03, 0])
    layout = simple.CreateLayout()
    layout.SplitHorizontal(0, 0.5)
    layout.AssignView(1, body)
    layout.AssignView(2, face)
    layout.SetSize(1240, 500)
    layout.SeparatorWidth = 0
    aim(body, [3.2, -4.5, -1.3], [1, 0.5, 0.32], [0, 0, 1], 1.17)
    aim(face, [1, 0.42, 5], [1, 0.42, 0], [0, 1, 0], 0.9)
    simple.SaveScreenshot(picture, layout)


def tyre(folder, picture):
    view = new_view("")
    view.ViewSize = [900, 560]
    show(view, f"{folder}/result.vtu", "von_mises", "von Mises stress (MPa)", "Viridis (matplotlib)", 1, "Surface With Edges")
    simple.Show(simple.Line(Point1=[-105, -0.4, 0], Point2=[105, -0.4, 0]), view, AmbientColor=INK, DiffuseColor=INK, LineWidth=3)
    aim(view, [0, 36, 300], [0, 36, 0], [0, 1, 0], 67)
    simple.SaveScreenshot(picture, view)


{"pad": pad, "tyre": tyre}[sys.argv[1]](*sys.argv[2:])
