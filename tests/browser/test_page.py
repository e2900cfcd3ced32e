"""Uses the offline page from a file URL, and holds what it saves against the program's own output.

Usage: test_page.py PROGRAM PAGE [TEST...]
"""

import base64
import json
import os
import subprocess
import sys
import tempfile
import unittest
import zipfile
from pathlib import Path

from browser import Browser
from chromium import Chromium
from firefox import Firefox

ROOT = Path(__file__).resolve().parents[2]
OFFICE = Path(os.environ.get("GIT_IFC_CORPUS", ROOT.parent / "shared/corpus"), "revit-office")
HOUSE = (ROOT / "fixtures/house.ifc").read_bytes()
# Keeps each download where the test can read it.
PRELUDE = """
    const blobs = new Map(), { createObjectURL } = URL;
    URL.createObjectURL = blob => {
        const url = createObjectURL(blob);
        blobs.set(url, blob);
        return url;
    };
    HTMLAnchorElement.prototype.click = function () {
        const reader = new FileReader();
        reader.onload = () => window.saved = [this.download, reader.result.split(",")[1]];
        reader.readAsDataURL(blobs.get(this.href));
    };
"""
# Leaves the merged file in hexadecimal, or else the error's message.
MERGE_IN_WORKER = """async files => {
    const engine = new Engine(() => {});
    window.outcome = await engine.study(files).then(() => engine.run({kind: "merged", choices: []})).then(
        ({bytes}) => Array.from(bytes, byte => byte.toString(16).padStart(2, "0")).join(""),
        error => error.message);
    engine.close();
}"""
IDLE = "document.getElementById('working').hidden"
REPORT = "document.querySelector('iframe')?.contentDocument"


def edited(*edits: tuple[str, str]) -> bytes:
    model = HOUSE
    for old, new in edits:
        assert model.count(old.encode()) == 1, old
        model = model.replace(old.encode(), new.encode())
    return model


def renamed(name: str) -> tuple[str, str]:
    return "'North wall'", f"'{name}'"


def moved(x: int) -> tuple[str, str]:
    return "(6100.,-1800.,0.)", f"({x}.,-1800.,0.)"


class InChromium(unittest.TestCase):
    program: Path
    page: Path
    kind: type[Chromium | Firefox] = Chromium
    browser: Browser

    @classmethod
    def setUpClass(cls) -> None:
        cls.browser = cls.kind(1100, 700, 0.5)
        cls.addClassCleanup(cls.browser.close)

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.browser.open(self.page, PRELUDE)

    def tearDown(self) -> None:
        self.assertEqual(self.browser.problems, [])
        requests = [url for url in self.browser.requests if not url.startswith(("about:", "blob:", "data:"))]
        self.assertLessEqual(set(requests), {self.page.as_uri()})

    def native(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run([self.program, *arguments], cwd=self.folder, text=True, capture_output=True)

    def written(self, *arguments: str) -> bytes:
        """What the program writes to the file `out`."""
        done = self.native(*arguments)
        self.assertLess(done.returncode, 2, done.stderr)
        return (self.folder / "out").read_bytes()

    def drop(self, files: dict[str, bytes]) -> None:
        self.browser.evaluate(f"""{{
            const dataTransfer = new DataTransfer();
            for (const file of {self.offer(files)})
                dataTransfer.items.add(file);
            window.dispatchEvent(new DragEvent("drop", {{dataTransfer}}));
        }}""")
        self.browser.wait_for(IDLE)

    def offer(self, files: dict[str, bytes]) -> str:
        """Writes the files for the program, and returns an expression that gives them to a script."""
        for name, content in files.items():
            (self.folder / name).write_bytes(content)
        encoded = json.dumps([[name, base64.b64encode(content).decode()] for name, content in files.items()])
        decode = "Uint8Array.from(atob(text), letter => letter.charCodeAt(0))"
        return f"{encoded}.map(([name, text]) => new File([{decode}], name))"

    def save(self, kind: str) -> tuple[str, bytes]:
        self.browser.evaluate("window.saved = null")
        self.browser.click(f"#save-{kind}")
        self.browser.wait_for(f"Boolean(window.saved) && {IDLE}")
        name, content = self.browser.fetch("window.saved")
        return name, base64.b64decode(content)

    def click_in_report(self, selector: str, text: str) -> None:
        found = (
            f"[...{REPORT}.querySelectorAll('{selector}')].find(one => one.textContent.includes('{text}'))"
        )
        self.browser.wait_for(f"Boolean({REPORT} && {found})")
        frame, bounds = self.browser.bounds("iframe"), self.browser.fetch(f"{found}.getBoundingClientRect()")
        self.browser.click_at((frame["x"] + bounds["x"] + 8, frame["y"] + bounds["y"] + bounds["height"] / 2))

    def error(self) -> str:
        return self.browser.texts("#error")[0]

    def roles(self) -> list[str]:
        names: list[str] = self.browser.fetch(
            "[...document.querySelectorAll('#roles select')].map(a => a.value)"
        )
        return names

    def test_two_models_give_the_report_the_spreadsheet_and_bcf(self) -> None:
        names = ["Häuser v2.ifc", "Häuser v10.ifc"]
        self.drop({names[1]: edited(renamed("Nordwand"), moved(8000)), names[0]: HOUSE})
        self.assertEqual(self.roles(), names)
        self.click_in_report("[role=treeitem]", "Nordwand")
        for kind, ending in (("report", "html"), ("spreadsheet", "xlsx")):
            expected = self.written("diff", f"--{ending}", "out", *names)
            self.assertEqual(self.save(kind), (f"Häuser v10-changes.{ending}", expected))
        (self.folder / "topics.bcf").write_bytes(self.save("bcf")[1])
        with zipfile.ZipFile(self.folder / "topics.bcf") as archive:
            topics = [archive.read(name) for name in archive.namelist() if name.endswith("markup.bcf")]
        self.assertEqual(sorted(b"Nordwand" in topic for topic in topics), [False, True])

    def test_conflicts_are_settled_by_clicking(self) -> None:
        ours, theirs = edited(renamed("Our wall"), moved(7000)), edited(renamed("Their wall"), moved(8000))
        self.drop({"theirs.ifc": theirs, "mine.ifc": ours, "original.ifc": HOUSE})
        self.assertEqual(self.roles(), ["original.ifc", "mine.ifc", "theirs.ifc"])
        self.assertEqual(self.browser.texts("#save-merged:disabled"), ["Save merged model (2 to settle)"])
        for conflict, side in (("Column", "theirs"), ("Wall", "ours")):
            self.click_in_report("[role=treeitem]", conflict)
            self.click_in_report("#choices button", side)
        self.browser.wait_for("!document.getElementById('save-merged').disabled")

        (self.folder / "kept.ifc").write_bytes(edited(renamed("Our wall"), moved(8000)))
        name, merged = self.save("merged")
        (self.folder / name).write_bytes(merged)
        self.assertEqual(self.native("diff", "--exit-code", "kept.ifc", "mine-merged.ifc").returncode, 0)

    def check_clean_merge(self, base: bytes, ours: bytes, theirs: bytes) -> None:
        files = {"base.ifc": base, "ours.ifc": ours, "theirs.ifc": theirs}
        self.drop(files)
        expected = self.written("merge", *files, "-o", "out")
        self.assertNotIn(expected, files.values())
        self.assertEqual(self.save("merged"), ("ours-merged.ifc", expected))

    def test_a_clean_merge_has_the_native_bytes(self) -> None:
        self.check_clean_merge(HOUSE, edited(renamed("Our wall")), edited(moved(8000)))

    @unittest.skipUnless(OFFICE.is_dir(), "there is no corpus")
    def test_a_merge_of_revit_exports_has_the_native_bytes(self) -> None:
        self.check_clean_merge(*((OFFICE / f"ARC-v{number}.ifc").read_bytes() for number in (2, 1, 3)))

    def test_every_fixture_merges_to_the_native_bytes(self) -> None:
        """Through the worker alone, since drawing each report would take minutes."""
        names = ["base.ifc", "ours.ifc", "theirs.ifc"]
        folders = sorted(path.parent for path in (ROOT / "fixtures").rglob("theirs.ifc"))
        self.assertTrue(folders)
        for folder in folders:
            files = self.offer({name: (folder / name).read_bytes() for name in names})
            self.browser.evaluate(f"window.outcome = null; void ({MERGE_IN_WORKER})({files})")
            done = self.native("merge", *names, "-o", "out")
            self.browser.wait_for("window.outcome !== null")
            with self.subTest(folder.name):
                if done.returncode == 2:
                    self.assertIn(self.browser.evaluate("window.outcome"), done.stderr)
                else:
                    merged = (self.folder / "out").read_bytes()
                    self.assertEqual(self.browser.evaluate("window.outcome"), merged.hex())

    def test_a_merge_with_warnings_says_so(self) -> None:
        dangling = edited(
            moved(8000), ("ENDSEC;\nEND-ISO", "#9000=IFCPOLYLINE((#9001,#9002));\nENDSEC;\nEND-ISO")
        )
        self.drop({"base.ifc": HOUSE, "ours.ifc": dangling, "theirs.ifc": edited(renamed("Their wall"))})
        self.assertRegex(self.browser.texts(".warned #headline")[0], "merged.* There are warnings")

    def test_what_is_not_a_whole_model_gets_the_programs_message(self) -> None:
        for content in (b"%PDF-1.7\n", HOUSE[:5000]):
            self.browser.open(self.page, PRELUDE)
            self.drop({"a.ifc": HOUSE, "plan.ifc": content})
            self.assertEqual(f"git-ifc: {self.error()}\n", self.native("diff", "a.ifc", "plan.ifc").stderr)

    def test_models_that_are_too_large_are_refused_with_the_size_that_fits(self) -> None:
        limit = self.browser.texts("#limit")[0]
        huge = "Object.defineProperty(new File([], name), 'size', {value: 1e9})"
        self.browser.evaluate(f"void receive(['a.ifc', 'b.ifc'].map(name => {huge}))")
        self.browser.wait_for(IDLE)
        self.assertIn(f"have 2,000 MB in all, and this page takes up to {limit}.", self.error())


class InFirefox(InChromium):
    kind = Firefox


if __name__ == "__main__":
    InChromium.program, InChromium.page = Path(sys.argv.pop(1)).resolve(), Path(sys.argv.pop(1)).resolve()
    os.environ.update(GIT_CONFIG_GLOBAL=os.devnull, GIT_CONFIG_NOSYSTEM="1")
    unittest.main()
