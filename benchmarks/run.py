#!/usr/bin/env python3
"""Runs benchmarks and prints one Markdown table of medians: run.py HEMIVAR [NAME ...]

HEMIVAR is a published hemivar. With no names, every benchmark runs. See README.md for what each one measures.
"""
import argparse, json, os, statistics, subprocess

import harness
from harness import HERE

# The runtime's switches that force each kernel. They apply to x86; on Arm every row is the 128-bit kernel.
WIDTHS = [{}, {"DOTNET_EnableAVX512": "0"}, {"DOTNET_PreferredVectorBitWidth": "128"}, {"DOTNET_EnableAVX": "0"}]
COMPONENTS = HERE.parent / "artifacts" / "benchmarks"


def row(name, unknowns, seconds, megabytes, notes):
    print(f"| {name} | {unknowns and f'{unknowns:,}'} | {seconds:.3g} | {megabytes and round(megabytes)} | {notes} |", flush=True)


def component(*arguments, switches={}):
    """The medians of what the Components program reports, over fresh processes."""
    command = ["dotnet", COMPONENTS / "Components.dll", *map(str, arguments)]
    runs = [json.loads(subprocess.check_output(command, env=os.environ | switches)) for _ in range(options.runs)]
    return {key: statistics.median_low(run[key] for run in runs) for key in runs[0]}


def whole(name, case, mesh=None):
    path = mesh and harness.mesh(mesh, options.meshes)
    runs = sorted((harness.solve(options.hemivar, case, path) for _ in range(options.runs)), key=lambda run: run[1])
    summary, seconds, megabytes = runs[(len(runs) - 1) // 2]
    phases = ", ".join(f"{phase} {time:.2f}" for phase, time in summary["seconds"].items() if phase != "total")
    row(name, summary["dofs"], seconds, megabytes, f"{summary['iterations']} iterations; {phases}")


def kernels():
    for switches in WIDTHS:
        result = component("dense", 4000, 1, switches=switches)
        name = f"dense Cholesky, 1 thread, {result['bits']} bits{'' if result['fused'] else ' without FMA'}"
        row(name, 4000, result["seconds"], "", f"{result['gigaflops']:.0f} GFlop/s; solve {result['solve']:.2g}")


def threads():
    for name in ("dense", "2d-large", "3d-medium"):
        arguments = ("dense", 4000) if name == "dense" else ("sparse", harness.mesh(name, options.meshes))
        one, two = component(*arguments, 1), component(*arguments, 2)
        for count, result in (("1 thread", one), ("2 threads", two)):
            others = ", ".join(f"{key} {result[key]:.2g}" for key in ("ordering", "analysis", "first", "solve") if key in result)
            row(f"factorisation, {name}, {count}", result["unknowns"], result["seconds"], "",
                f"{result['gigaflops']:.0f} GFlop/s; speed-up {one['seconds'] / result['seconds']:.2f}; {others}")


def reading():
    for name in ("ascii-10mb", "ascii-100mb"):
        path = harness.mesh(name, options.meshes)
        result, megabytes = component("read", path), path.stat().st_size / 1e6
        row(f"reading {megabytes:.0f} MB of ASCII", "", result["seconds"], result["peak"], f"{result['nodes']:,} nodes; {megabytes / result['seconds']:.0f} MB/s")


def pairing():
    for name in ("pair-thin", "pair-thin-fine"):
        result = component("pairing", harness.mesh(name, options.meshes))
        row(f"pairing {result['facets']:,} facets", "", result["seconds"], "", f"{1e6 * result['seconds'] / result['facets']:.0f} µs a facet")


def stepped(name):
    """100 steps beside one static solve of the same block, both without their writing; and the memory of twice as many steps."""
    path, case = harness.mesh("2d-medium", options.meshes), HERE / "cases" / f"{name}.yaml"

    def median(case):
        runs = [harness.solve(options.hemivar, case, path) for _ in range(options.runs)]
        return sorted(((seconds - summary["seconds"]["writing"], megabytes, summary) for summary, seconds, megabytes in runs),
                      key=lambda run: run[0])[(len(runs) - 1) // 2]

    static, (seconds, megabytes, summary) = median(HERE / "cases" / "block-2d.yaml")[0], median(case)
    longer = harness.solve(options.hemivar, case, path, "--set", "count=200")[2]
    row(name, summary["dofs"], seconds, megabytes,
        f"{summary['iterations']} iterations; {seconds / static:.1f} static solves of {static:.2f}; {longer:.0f} MB with 200 steps")


STEPPED = ["wear-2d", "kelvin-voigt-2d"]
PARTS = {"kernels": kernels, "threads": threads, "reading": reading, "pairing": pairing}
SOLVES = {
    "start-up": (HERE.parent / "examples" / "p1-2d.yaml", None),
    **{mesh: (HERE / "cases" / f"block-{mesh[:2]}.yaml", mesh) for mesh in ("2d-medium", "3d-medium", "2d-large", "3d-large", "3d-huge")},
    "plate": (HERE / "cases" / "plate-3d.yaml", "plate"),
    "pair-medium": (HERE / "cases" / "pair-3d.yaml", "pair-medium"),
    "hencky-2d": (HERE / "cases" / "hencky-2d.yaml", "2d-medium"),
    "hencky-3d": (HERE / "cases" / "hencky-3d.yaml", "3d-medium"),
}

known = [*PARTS, *SOLVES, *STEPPED]
parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("hemivar")
parser.add_argument("names", nargs="*", default=known, metavar="NAME", help=", ".join(known))
harness.add_options(parser)
options = parser.parse_intermixed_args()
if unknown := [name for name in options.names if name not in known]:
    parser.error(f"there is no benchmark {unknown[0]}; choose from {', '.join(known)}")

if PARTS.keys() & options.names:
    subprocess.run(["dotnet", "publish", HERE / "Components", "--output", COMPONENTS, "--verbosity", "quiet", "--nologo"], check=True)
print("| benchmark | unknowns | seconds | peak MB | notes (times in seconds) |\n| --- | ---: | ---: | ---: | --- |")
for name in options.names:
    PARTS[name]() if name in PARTS else stepped(name) if name in STEPPED else whole(name, *SOLVES[name])
