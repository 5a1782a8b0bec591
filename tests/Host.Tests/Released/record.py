"""Records what Hemivar 1.0.0 answered: python3 record.py PATH/TO/THE/RELEASED/hemivar

It wrote recorded.zip, once. Run with a later version it would hide the very changes that the tests are there to find.
"""
import json, pathlib, re, subprocess, sys, tempfile, zipfile
from xml.etree import ElementTree

here, program = pathlib.Path(__file__).parent.resolve(), sys.argv[1]
small = "examples/two-solutions.yaml"
commands = {path.stem: ["solve", f"examples/{path.name}", "--no-report", "--out", "OUT"] for path in sorted(here.glob("examples/*.yaml"))}
commands |= {
    "starts": ["solve", small, "--starts", "4", "--out", "OUT"],
    "check": ["check", "examples/p1-2d.yaml"],
    "study": ["study", "examples/free-boundary.yaml", "--levels", "2", "--epsilon", "0,1e-4,1e-5", "--out", "OUT"],
    "sweep": ["sweep", "examples/free-boundary.yaml", "--set", "load=5,10", "--out", "OUT"],
    "mesh": ["mesh", "meshes/piston-2d.msh", "--out", "OUT/mesh.vtu"],
    "laws": ["laws", "coulomb"],
    "plugin-test": ["plugin", "test", "plugin/ReleasedLaws.dll", "--out", "OUT"],
    "mistake": ["solve", small, "--set", "unknown=1", "--out", "OUT"],
}
kept_whole = ["starts", "study", "sweep"]


def arrays_of(path):
    return [f"{part.tag} {array.get('Name')} {array.get('type')} {array.get('NumberOfComponents', 1)}"
            for part in ElementTree.parse(path).iter() if part.tag in ("PointData", "CellData") for array in part]


def options_of(command):
    text = subprocess.run([program, *command.split(), "--help"], capture_output=True, text=True, check=True).stdout
    return re.findall(r"^  (?:-\S+, )*(--[a-z-]+)", text, re.MULTILINE)


with zipfile.ZipFile(here / "recorded.zip", "w", zipfile.ZIP_DEFLATED) as archive:
    for name, arguments in commands.items():
        with tempfile.TemporaryDirectory() as out:
            run = subprocess.run([program, *(word.replace("OUT", out) for word in arguments), "--json"], cwd=here, capture_output=True, text=True)
            files = {path.relative_to(out).as_posix(): path for path in sorted(pathlib.Path(out).rglob("*")) if path.is_file()}
            anonymous = lambda text: text.replace(out, "OUT").replace(str(here), ".").replace(str(pathlib.Path(program).parent), ".")
            archive.writestr(f"{name}.json", json.dumps({
                "arguments": arguments,
                "exit_code": run.returncode,
                "document": json.loads(anonymous(run.stdout)),
                "files": [file for file in files if not file.endswith(".run")],
                "arrays": {file: arrays_of(path) for file, path in files.items() if file.endswith(".vtu")},
                "columns": {file: path.read_text().splitlines()[0].split(",") for file, path in files.items() if file.endswith(".csv")},
            }, indent=1))
            for file, path in files.items() if name in kept_whole else []:
                archive.writestr(f"{name}/{file}", anonymous(path.read_text()) if file.endswith("log.txt") else path.read_bytes())
    names = "solve,check,study,sweep,mesh,init,examples,laws,plugin new,plugin test,schema,serve,submit".split(",")
    archive.writestr("options.json", json.dumps({command: options_of(command) for command in names}, indent=1))
