"""Runs the program under test."""

from __future__ import annotations

import json
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

from editing import Edit
from histories import Histories
from renumbering import renumber

CONFLICT = re.compile(r"^<{7}.*?\n(.*?)^={7}\n(.*?)^>{7}.*?\n", re.MULTILINE | re.DOTALL)


@dataclass(frozen=True)
class Outcome:
    """What the program did with three files."""

    # The files of base, ours and theirs.
    inputs: tuple[Path, ...]
    # 0 for a clean merge, 1 for conflicts, 2 for anything else.
    status: int
    # The merged file; empty unless the program wrote one.
    text: str = ""
    # The JSON report, or the error message.
    report: str = ""

    def entries(self, field: str) -> list[dict[str, str]]:
        return list(json.loads(self.report or "{}").get(field, []))

    def warns(self) -> bool:
        return any(note["kind"] == "warning" for note in self.entries("notes"))

    def halves(self) -> list[str]:
        """The file with our half of every conflict, and the file with their half."""
        return [CONFLICT.sub(half, self.text) for half in (r"\1", r"\2")]


@dataclass(frozen=True)
class Merger:
    program: Path
    histories: Histories
    # A scratch folder, where each side is written once.
    folder: Path
    renumbers: bool

    def file_of(self, edit: Edit | None) -> Path:
        """The side that an edit makes, or the base."""
        path = self.folder / f"{edit.name if edit else 'base'}.ifc"
        if not path.exists():
            text = self.histories.side(edit) if edit else self.histories.base
            path.write_text(renumber(text, path.name) if self.renumbers else text)
        return path

    def merge(self, ours: Edit, theirs: Edit) -> Outcome:
        inputs = tuple(map(self.file_of, (None, ours, theirs)))
        result = self.folder / "result.ifc"
        result.unlink(missing_ok=True)
        command = [
            str(self.program),
            "merge",
            "--json",
            "--threads=1",
            *(path.name for path in inputs),
            "-o",
            result.name,
        ]
        try:
            done = subprocess.run(command, capture_output=True, text=True, timeout=120, cwd=self.folder)
        except subprocess.TimeoutExpired:
            return Outcome(inputs, 2, report="no answer within two minutes")
        if done.returncode not in (0, 1) or not result.exists():
            return Outcome(inputs, 2, report=done.stderr or f"exit {done.returncode}")
        return Outcome(inputs, done.returncode, result.read_text(), done.stdout)
