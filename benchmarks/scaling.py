#!/usr/bin/python3
"""Measures time and memory against size in 3D, and rewrites the tables and the plot of docs/performance.md: scaling.py HEMIVAR"""
import argparse, collections, re, sys

import matplotlib
import matplotlib.pyplot as plt

import harness

DOCS = harness.HERE.parent / "docs"
DIRECT, MULTIGRID = ["--linear-solver", "direct"], ["--linear-solver", "multigrid"]

# The largest is a mesh refined once: Gmsh itself would need longer and more memory for it than the solve.
SIZES = [("3d-small", []), ("3d-medium", []), ("3d-large", []), ("3d-huge", []), ("3d-million", []), ("3d-eighth", ["--refine", "1"])]
DIRECT_SIZES = ["3d-small", "3d-medium", "3d-large"]
PLAIN = "3d-huge"
KINDS = {"tet10": "tet10", "hex8": "hex8", "inclusion": "a ball inside, 10,000 times stiffer", "graded": "graded 100 to 1",
         "pair-large": "two bodies"}

Run = collections.namedtuple("Run", "unknowns iterations seconds gigabytes")


def measure(name, extra):
    """The run of median time."""
    print(f"Solving {name}", *extra, file=sys.stderr)
    path = harness.mesh(name, options.meshes)
    runs = sorted((harness.solve(options.hemivar, harness.case(name), path, *extra) for _ in range(options.runs)), key=lambda run: run[1])
    summary, seconds, megabytes = runs[(len(runs) - 1) // 2]
    return Run(summary["dofs"], summary["iterations"], seconds, megabytes * 2**20 / 1e9)


def table(headers, rows):
    lines = [headers, ["---:"] * len(headers), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def cost(run):
    return [f"{run.seconds:.1f} s", f"{run.gigabytes:.2f} GB"] if run else ["", ""]


def plot(series, path):
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "hemivar"})
    figure, panels = plt.subplots(1, 2, figsize=(9, 3.5), layout="constrained")
    for panel, field, title in zip(panels, ("seconds", "gigabytes"), ("time in s", "peak memory in GB")):
        for (label, runs), marker in zip(series.items(), "os"):
            panel.loglog([run.unknowns for run in runs], [getattr(run, field) for run in runs], marker=marker, label=label)
        panel.set(xlabel="unknowns", ylabel=title)
        panel.yaxis.set_major_formatter("{x:g}")
        panel.grid(alpha=0.3)
    panels[0].legend(frameon=False)
    figure.savefig(path, metadata={"Date": None})


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("hemivar")
harness.add_options(parser)
options = parser.parse_args()

multigrid = {name: measure(name, MULTIGRID + extra) for name, extra in SIZES}
direct = {name: measure(name, DIRECT) for name in DIRECT_SIZES}
kinds = {"tet4": multigrid[PLAIN]} | {label: measure(name, []) for name, label in KINDS.items()}
per_unknown = {label: run.seconds / run.unknowns for label, run in kinds.items()}
tables = {
    "sizes": table(
        ["unknowns", "iterations", "multigrid", "its memory", "direct", "its memory"],
        [[f"{run.unknowns:,}", str(run.iterations), *cost(run), *cost(direct.get(name))] for name, run in multigrid.items()]),
    "kinds": table(
        ["problem", "unknowns", "iterations", "time", "peak memory", "time per unknown, over tet4's"],
        [[label, f"{run.unknowns:,}", str(run.iterations), *cost(run), f"{per_unknown[label] / per_unknown['tet4']:.2f}"]
         for label, run in kinds.items()]),
}

page = (DOCS / "performance.md").read_text()
for name, text in tables.items():
    print(text)
    page = re.sub(rf"(<!-- scaling.py: {name} -->\n\n)(\|.*\n)*", lambda found: found[1] + text, page)
(DOCS / "performance.md").write_text(page)
plot({"multigrid": multigrid.values(), "direct": direct.values()}, DOCS / "images" / "scaling.svg")
