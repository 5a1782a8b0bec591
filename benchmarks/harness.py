"""What run.py and compare.py share: the meshes, and the timing of a whole hemivar process."""
import json, os, pathlib, subprocess, sys, tempfile, time

HERE = pathlib.Path(__file__).resolve().parent

# Name: dimension, binary file or not, and the constants of cases/block-*.geo, or of cases/pair-3d.geo if the name begins with pair.
MESHES = {
    "2d-medium": (2, True, dict(h=0.006)),
    "3d-medium": (3, True, dict(h=0.05)),
    "2d-large": (2, True, dict(h=0.00215)),
    "3d-large": (3, True, dict(h=0.029)),
    "3d-huge": (3, True, dict(h=0.021)),
    "plate": (3, True, dict(h=0.015, height=0.04)),
    "pair-medium": (3, True, dict(h=0.045)),
    "pair-thin": (3, True, dict(h=0.025, height=0.025)),
    "pair-thin-fine": (3, True, dict(h=0.0079, height=0.0079)),
    "ascii-10mb": (2, False, dict(h=0.0046)),
    "ascii-100mb": (2, False, dict(h=0.0015)),
}


def add_options(parser):
    parser.add_argument("--runs", type=int, default=3, help="the number of runs behind each median")
    parser.add_argument("--meshes", type=pathlib.Path, default=pathlib.Path(tempfile.gettempdir()) / "hemivar-bench", help="where meshes are kept")


def stem(name):
    """The name of the .geo of a mesh, and of the case that goes with it."""
    return "pair-3d" if name.startswith("pair") else f"block-{MESHES[name][0]}d"


def mesh(name, folder):
    """The path of a mesh, which gmsh makes on first use."""
    path = folder / f"{name}.msh"
    if not path.exists():
        print(f"Meshing {path}", file=sys.stderr)
        folder.mkdir(parents=True, exist_ok=True)
        dimension, is_binary, constants = MESHES[name]
        settings = [word for key, value in constants.items() for word in ("-setnumber", key, str(value))]
        unfinished = folder / f"{name}.{os.getpid()}.msh"
        subprocess.run(["gmsh", f"-{dimension}", *["-bin"] * is_binary, "-v", "1", *settings, HERE / "cases" / f"{stem(name)}.geo", "-o", unfinished], check=True)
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
