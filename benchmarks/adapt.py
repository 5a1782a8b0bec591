#!/usr/bin/env python3
"""Sets adaptive against uniform refinement on the example p2-2d, and times it: adapt.py HEMIVAR [--tolerance T] [--order P]"""
import argparse, json, math, pathlib, statistics, subprocess, tempfile, time

ROOT = pathlib.Path(__file__).resolve().parent.parent


def solve(*arguments):
    """The summary of a solve of the case, and the median seconds of the whole process."""
    times = []
    for _ in range(options.runs):
        start = time.perf_counter()
        output = subprocess.check_output([options.hemivar, "solve", case, "--json", *map(str, arguments)])
        times.append(time.perf_counter() - start)
    return json.loads(output), statistics.median(times)


def uniform_unknowns(out):
    """The unknowns at which the estimate of uniform refinement crosses the tolerance, interpolated between two levels."""
    levels = []
    while len(levels) < 2 or levels[-1][1] > options.tolerance:
        command = [options.hemivar, "solve", case, "--json", "--no-report", "--epsilon", "0", "--refine", str(len(levels)), "--out", out]
        summary = json.loads(subprocess.check_output(command, stderr=subprocess.DEVNULL))
        levels.append((summary["dofs"], summary["estimate"]["relative"]))
    (few, large), (many, small) = levels[-2:]
    return few * (many / few) ** (math.log(large / options.tolerance) / math.log(large / small))


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("hemivar")
parser.add_argument("--tolerance", type=float, default=0.01)
parser.add_argument("--order", type=int, default=1)
parser.add_argument("--runs", type=int, default=3, help="the number of runs behind each median")
options = parser.parse_args()

with tempfile.TemporaryDirectory() as folder:
    case, first, other = (pathlib.Path(folder) / name for name in ("p2-2d.yaml", "adaptive", "other"))
    text = (ROOT / "examples" / "p2-2d.yaml").read_text().replace("../meshes", str(ROOT / "meshes"))
    case.write_text(f"{text}order: {options.order}\n")
    adapted, whole = solve("--adapt", options.tolerance, "--out", first)
    _, one = solve("--mesh", first / "adapted.msh", "--epsilon", adapted["epsilon"], "--out", other)
    uniform = uniform_unknowns(other)

print(f"adaptive: {adapted['dofs']:,} unknowns in {len(adapted['adapt']['rounds'])} rounds, estimate {adapted['estimate']['relative']:.2%}")
print(f"uniform: {uniform:,.0f} unknowns, {uniform / adapted['dofs']:.1f} times as many")
print(f"the whole run: {whole:.2f} s, {whole / one:.1f} times the {one:.2f} s of one solve on its final mesh")
