"""What the scripts share: the meshes, and the timing of a whole hemivar process."""
import json, os, pathlib, subprocess, sys, tempfile, time

HERE = pathlib.Path(__file__).resolve().parent

# Name: the .geo in cases/, gmsh's options, and the constants of the .geo.
MESHES = {
    "2d-medium": ("block-2d", "-bin", dict(h=0.006)),
    "3d-medium": ("block-3d", "-bin", dict(h=0.05)),
    "2d-large": ("block-2d", "-bin", dict(h=0.00215)),
    "3d-small": ("block-3d", "-bin", dict(h=0.08)),
    "3d-large": ("block-3d", "-bin", dict(h=0.029)),
    "3d-huge": ("block-3d", "-bin", dict(h=0.021)),
    "3d-million": ("block-3d", "-bin", dict(h=0.0166)),
    "3d-eighth": ("block-3d", "-bin", dict(h=0.0192)),
    "tet10": ("block-3d", "-bin -order 2", dict(h=0.0425)),
    "hex8": ("bricks-3d", "-bin", dict(n=43)),
    "inclusion": ("inclusion-3d", "-bin", dict(h=0.021)),
    "graded": ("graded-3d", "-bin", dict(h=0.00076)),
    "plate": ("block-3d", "-bin", dict(h=0.015, height=0.04)),
    "pair-medium": ("pair-3d", "-bin", dict(h=0.045)),
    "pair-large": ("pair-3d", "-bin", dict(h=0.019)),
    "pair-thin": ("pair-3d", "-bin", dict(h=0.025, height=0.025)),
    "pair-thin-fine": ("pair-3d", "-bin", dict(h=0.0079, height=0.0079)),
    "ascii-10mb": ("block-2d", "", dict(h=0.0046)),
    "ascii-100mb": ("block-2d", "", dict(h=0.0015)),
}


def add_options(parser):
    parser.add_argument("--runs", type=int, default=3, help="the number of runs behind each median")
    parser.add_argument("--meshes", type=pathlib.Path, default=pathlib.Path(tempfile.gettempdir()) / "hemivar-bench", help="where meshes are kept")


def case(name):
    """The case that goes with a mesh: that of its .geo, or else the plain block."""
    own = HERE / "cases" / f"{MESHES[name][0]}.yaml"
    return own if own.exists() else HERE / "cases" / "block-3d.yaml"


def mesh(name, folder):
    """The path of a mesh, which gmsh makes on first use."""
    path = folder / f"{name}.msh"
    if not path.exists():
        print(f"Meshing {path}", file=sys.stderr)
        folder.mkdir(parents=True, exist_ok=True)
        geometry, options, constants = MESHES[name]
        settings = [word for key, value in constants.items() for word in ("-setnumber", key, str(value))]
        unfinished = folder / f"{name}.{os.getpid()}.msh"
        subprocess.run(["gmsh", f"-{geometry[-2]}", *options.split(), "-v", "1", *settings, HERE / "cases" / f"{geometry}.geo",
                        "-o", unfinished], check=True)
        unfinished.replace(path)
    return path


def solve(hemivar, case, mesh_path=None, *options):
    """Runs `hemivar solve` with default options. Returns its summary, its seconds and its peak memory in MB."""
    with tempfile.TemporaryDirectory() as out:
        command = [hemivar, "solve", case, *(["--mesh", mesh_path] if mesh_path else []), *options, "--out", out, "--json"]
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=subprocess.PIPE)
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
    if status != 0:
        sys.exit(f"hemivar ended with status {os.waitstatus_to_exitcode(status)} on {case}:\n{output.decode()}")
    return json.loads(output), seconds, usage.ru_maxrss / 1024
