"""Draws the gallery of the examples, from the pictures in their reports. It needs Chromium.

    python3 docs/images/gallery.py PATH/TO/hemivar
"""
import base64
import pathlib
import re
import subprocess
import sys
import tempfile

HERE = pathlib.Path(__file__).parent
WIDTH, HEIGHT = 420, 300
EXAMPLES = ["hertz-pair", "punch", "laminate", "p2-3d"]

CAPTURE = """<script>
const [viewer] = viewers;
Object.assign(viewer.canvas.style, { flex: 'none', width: '%dpx', height: '%dpx' });
viewer.drawAxes = () => {};
viewer.reset();
viewer.draw();
const context = viewer.canvas.getContext('2d');
Object.assign(context, { globalCompositeOperation: 'destination-over', fillStyle: '#fff' });
context.fillRect(0, 0, viewer.canvas.width, viewer.canvas.height);
document.body.textContent = viewer.canvas.toDataURL('image/jpeg', 0.85);
</script>"""

for name in EXAMPLES:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([sys.argv[1], "solve", HERE / f"../../examples/{name}.yaml", "--out", folder], check=True)
        page = pathlib.Path(folder, "report.html")
        page.write_text(page.read_text().replace("</main>", CAPTURE % (WIDTH, HEIGHT)))
        browser = ["chromium", "--headless", "--no-sandbox", f"--user-data-dir={folder}/profile", "--dump-dom", page.as_uri()]
        shown = subprocess.run(browser, check=True, capture_output=True, text=True).stdout
        (HERE / "gallery").mkdir(exist_ok=True)
        (HERE / "gallery" / f"{name}.jpg").write_bytes(base64.b64decode(re.search("image/jpeg;base64,([^<]+)", shown)[1]))
