#!/usr/bin/python3
"""Times CalculiX on the problem of cases/pair-3d.yaml, with its face-to-face penalty contact: calculix_peer.py MESH.

The whole ccx process is timed, with the load in one increment. Prints one JSON line. Needs Debian's calculix-ccx and python3-meshio.
"""
import contextlib, io, json, os, pathlib, re, subprocess, sys, tempfile, time
import meshio, numpy as np

with contextlib.redirect_stdout(io.StringIO()):
    mesh = meshio.read(sys.argv[1])
cells = mesh.cells_dict["tetra"]
face_of = {frozenset(cell[corners]): (e, k) for e, cell in enumerate(cells, 1) for k, corners in enumerate(([0, 1, 2], [0, 1, 3], [1, 2, 3], [0, 2, 3]), 1)}
members = lambda group, kind: np.flatnonzero(mesh.cell_data_dict["gmsh:physical"][kind] == mesh.field_data[group][0])
facets = lambda group: mesh.cells_dict["triangle"][members(group, "triangle")]
faces = lambda group: [face_of[frozenset(facet)] for facet in facets(group)]

deck = ["*NODE, NSET=nall", *(f"{n}, {x:.12g}, {y:.12g}, {z:.12g}" for n, (x, y, z) in enumerate(mesh.points, 1))]
for body, young in (("beam", 1000), ("block", 400)):
    deck += [f"*ELEMENT, TYPE=C3D4, ELSET={body}", *(", ".join(map(str, [e + 1, *cells[e] + 1])) for e in members(body, "tetra")),
             f"*MATERIAL, NAME={body}", "*ELASTIC", f"{young}, 0.3", f"*SOLID SECTION, ELSET={body}, MATERIAL={body}"]
for group in ("underside", "seat"):
    deck += [f"*SURFACE, NAME={group}", *(f"{e}, S{k}" for e, k in faces(group))]
deck += ["*SURFACE INTERACTION, NAME=law", "*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR", "2e5", "*FRICTION", "0.3, 1e5",
         "*CONTACT PAIR, INTERACTION=law, TYPE=SURFACE TO SURFACE", "underside, seat",
         "*BOUNDARY", *(f"{n + 1}, 1, 3" for n in np.unique(np.vstack([facets("left"), facets("base")]))),
         "*STEP", "*STATIC", "1, 1", "*DLOAD", *(f"{e}, P{k}, 3" for e, k in faces("top")), "*NODE PRINT, NSET=nall", "U", "*END STEP"]

with tempfile.TemporaryDirectory() as folder:
    pathlib.Path(folder, "pair.inp").write_text("\n".join(deck) + "\n")
    environment = {k: v for k, v in os.environ.items() if k != "OMP_THREAD_LIMIT"} | dict(OMP_NUM_THREADS=str(os.cpu_count()))
    start = time.perf_counter()
    log = subprocess.run(["ccx", "pair"], cwd=folder, capture_output=True, text=True, env=environment).stdout
    seconds = time.perf_counter() - start
    u = np.array([line.split()[1:] for line in pathlib.Path(folder, "pair.dat").read_text().splitlines() if len(line.split()) == 4][-len(mesh.points):], float)
print(json.dumps(dict(seconds=seconds, converged="Job finished" in log, iterations=len(re.findall(r"(?m)^ iteration \d+", log)),
                      max_displacement=np.linalg.norm(u, axis=1).max())))
