#!/usr/bin/python3
"""Times hemivar beside a peer on one mesh, in turns: compare.py HEMIVAR SIZE PEER [--runs N] [--meshes DIR]

hemivar is timed as a whole process, reading and writing included. A peer is charged only for its solve.
Meshes are made once with gmsh and kept. Prints one JSON line of medians.
"""
import argparse, json, os, pathlib, statistics, subprocess

import harness

SIZES = ["2d-medium", "3d-medium", "2d-large", "3d-large", "3d-million", "pair-medium"]
PEERS = {"getfem": "getfem_peer.py", "cholmod": "cholmod_floor.py", "gamg": "gamg_floor.py", "calculix": "calculix_peer.py"}

# How far a peer's largest displacement may differ. CalculiX has a penalty, and contact points of its own.
AGREEMENT = {"getfem": 1e-6, "calculix": 0.02}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("hemivar")
parser.add_argument("size", choices=SIZES)
parser.add_argument("peer", choices=PEERS)
harness.add_options(parser)
options = parser.parse_args()
if (options.peer == "calculix") != (options.size == "pair-medium"):
    parser.error("pair-medium goes with calculix, and the other sizes with the other peers")
if options.peer == "gamg" and not options.size.startswith("3d"):
    parser.error("gamg goes with the 3D sizes")
mesh = harness.mesh(options.size, options.meshes)
case = harness.case(options.size)

# Give the peer its best BLAS kernels, and keep OpenMP threads from competing with them.
peer_environment = {k: v for k, v in os.environ.items() if k not in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")}
peer_environment.update(OMP_NUM_THREADS="1", OMP_THREAD_LIMIT="1", OPENBLAS_NUM_THREADS=str(os.cpu_count()))
if "avx512f" in pathlib.Path("/proc/cpuinfo").read_text():
    peer_environment["OPENBLAS_CORETYPE"] = "SkylakeX"

ours, theirs, memory = [], [], []
for _ in range(options.runs):
    summary, seconds, megabytes = harness.solve(options.hemivar, case, mesh)
    ours.append(seconds)
    memory.append(megabytes)
    peer = json.loads(subprocess.check_output([harness.HERE / "peers" / PEERS[options.peer], mesh], env=peer_environment))
    theirs.append(peer["seconds"])
    if options.peer in AGREEMENT:
        assert peer["converged"] and abs(summary["max_displacement"] / peer["max_displacement"] - 1) < AGREEMENT[options.peer], "the answers differ"

print(json.dumps(dict(size=options.size, dofs=summary["dofs"], iterations=summary["iterations"], peak_mb=round(statistics.median(memory)),
                      hemivar_seconds=round(statistics.median(ours), 2), peer=options.peer, peer_seconds=round(statistics.median(theirs), 2),
                      time_ratio=round(statistics.median(a / b for a, b in zip(ours, theirs)), 4))))
