"""Explains failures, keeps their files, and sums up a run."""

from __future__ import annotations

import re
import shutil
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from canonical import form_of
from difference import describe
from editing import Edit
from histories import Histories
from merging import Outcome
from verdicts import Verdict


@dataclass(frozen=True)
class Failure:
    schema: str
    ours: str
    theirs: str
    verdict: Verdict
    # Failures with one symptom are listed together.
    symptom: str


def name_of(schema: str, ours: str, theirs: str) -> str:
    """What a merge is called on the command line, and as a folder."""
    return f"{schema}-{ours}+{theirs}"


@dataclass
class Tally:
    """The figures of one schema."""

    edits: int = 0
    # The pairs, by how their two orders compare.
    pairs: Counter[str] = field(default_factory=Counter)
    # The merges, by verdict and ground.
    merges: Counter[tuple[Verdict, str]] = field(default_factory=Counter)
    failures: list[Failure] = field(default_factory=list)


def explain(histories: Histories, ours: Edit, theirs: Edit, outcome: Outcome) -> tuple[str, list[str]]:
    """A symptom, and the lines of an account."""
    if outcome.status == 2:
        return re.sub(r'"[^"]*"|#?\d+', "_", outcome.report.partition("\n")[0])[:160], []
    if outcome.status == 1:
        conflicts = outcome.entries("conflicts")
        return ", ".join(sorted({f"{c['kind']} {c['class']} {c['facet']}" for c in conflicts})[:2]), []
    if histories.summarise(outcome.text).unsound:
        return "", []
    result = form_of(histories.schema, outcome.text)
    lines: list[str] = []
    differences = []
    for order in histories.orders(ours, theirs):
        found = describe(
            form_of(histories.schema, histories.in_turn(order.first, order.second) or ""), result
        )
        if found not in differences:
            differences.append(found)
            lines.append(f"Against {order.first.name}, then {order.second.name}: {len(found)} differences")
            lines.extend(f"  {line}" for _, line in found[:20])
    return ", ".join(sorted({kind for kind, _ in min(differences, key=len, default=[])})[:3]), lines


def keep(
    folder: Path, histories: Histories, ours: Edit, theirs: Edit, outcome: Outcome, account: str
) -> None:
    folder.mkdir(parents=True)
    for name, path in zip(("base.ifc", "ours.ifc", "theirs.ifc"), outcome.inputs, strict=True):
        shutil.copy(path, folder / name)
    files = {
        "expected.ifc": histories.in_turn(ours, theirs),
        "expected-theirs-first.ifc": histories.in_turn(theirs, ours),
        "result.ifc": outcome.text,
        "account.txt": f"{account}\n{outcome.report}",
    }
    for name, text in files.items():
        if text:
            (folder / name).write_text(text)


def print_clusters(failures: list[Failure]) -> None:
    clusters: dict[tuple[str, str], list[Failure]] = defaultdict(list)
    for failure in failures:
        clusters[failure.verdict.value, failure.symptom].append(failure)
    for (verdict, symptom), members in sorted(clusters.items(), key=lambda c: (c[0][0], -len(c[1]))):
        edits = Counter(name for failure in members for name in (failure.ours, failure.theirs))
        print(f"{len(members):5} {verdict}: {symptom}")
        print(f"        as in {name_of(members[0].schema, members[0].ours, members[0].theirs)}")
        if len(edits) > 2:
            print("        most with", ", ".join(f"{name} ({n})" for name, n in edits.most_common(3)))


def print_figures(tallies: dict[str, Tally]) -> None:
    def row(title: str, counts: list[int]) -> None:
        print(f"{title:44}", *(f"{count:7}" for count in (*counts, sum(counts))))

    columns = tallies.values()
    print(f"{'':44}", *(f"{schema:>7}" for schema in (*tallies, "all")))
    row("edits", [tally.edits for tally in columns])
    for kind in sorted({kind for tally in columns for kind in tally.pairs}):
        row(f"pairs: {kind}", [tally.pairs[kind] for tally in columns])
    row("merges", [tally.merges.total() for tally in columns])
    for verdict in Verdict:
        row(verdict.value, [sum(n for (v, _), n in t.merges.items() if v is verdict) for t in columns])
        for ground in sorted({ground for t in columns for v, ground in t.merges if v is verdict}):
            row(f"  {ground}"[:44], [tally.merges[verdict, ground] for tally in columns])
