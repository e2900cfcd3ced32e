"""What the tests of the spreadsheet and of BCF share: a scratch folder, and edits of the sample house."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CORPUS = Path(os.environ.get("GIT_IFC_CORPUS", ROOT.parent / "shared/corpus"))
HOUSE = (ROOT / "fixtures/house.ifc").read_text()

# Each is a text that the house has once, and what takes its place.
Edit = tuple[str, str]
SHORTER_POST = ("#413=IFCEXTRUDEDAREASOLID(#412,$,#79,2800.)", "#413=IFCEXTRUDEDAREASOLID(#412,$,#79,2150.5)")


def renamed(old: str, new: str) -> Edit:
    return f"'{old}'", f"'{new}'"


def moved_post(x: int) -> Edit:
    return "(6100.,-1800.,0.)", f"({x}.,-1800.,0.)"


def edited(*edits: Edit) -> str:
    model = HOUSE
    for old, new in edits:
        assert model.count(old) == 1, old
        model = model.replace(old, new)
    return model


class ScratchTest(unittest.TestCase):
    """It takes git-ifc from PATH."""

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def shell(self, command: str) -> str:
        settings = {"HOME": str(self.folder), "GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
        done = subprocess.run(
            command, shell=True, cwd=self.folder, env=os.environ | settings, text=True, capture_output=True
        )
        self.assertEqual(done.returncode, 0, f"{command}: {done.stderr}")
        return done.stdout

    def write_pair(self, old: str, new: str) -> None:
        (self.folder / "old.ifc").write_text(old)
        (self.folder / "new.ifc").write_text(new)

    def write_corpus_pair(self, old: str, new: str) -> None:
        if not CORPUS.is_dir():
            self.skipTest("there is no corpus; set GIT_IFC_CORPUS")
        (self.folder / "old.ifc").symlink_to(CORPUS / old)
        (self.folder / "new.ifc").symlink_to(CORPUS / new)
