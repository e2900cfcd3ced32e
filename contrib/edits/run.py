"""Merge pairs of overlapping edits, and compare each result with the two edits made in turn.

The exit code is 1 if a merge is wrong or refused, or if 0.5% or more are false conflicts.
"""

from __future__ import annotations

import argparse
import importlib
import itertools
import re
import shutil
import sys
import tempfile
from pathlib import Path

import accounts
from accounts import Failure, Tally
from cache import Cache
from canonical import digest_of
from editing import EDITS, SCHEMAS, Edit
from histories import Histories, Order
from merging import Merger
from verdicts import Verdict, commute, judge

FALSE_CONFLICTS_ALLOWED = 0.005


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("pairs", nargs="*", metavar="SCHEMA-EDIT+EDIT", help="only these pairs, named as their folders are")
    add("--program", default="git-ifc", help="the git-ifc to judge")
    add("--schema", choices=SCHEMAS, action="append", help="only this schema; may be repeated")
    add(
        "--edits",
        metavar="REGEX",
        action="append",
        default=[],
        help="only pairs with such an edit; may be repeated",
    )
    add("--sample", type=int, metavar="N", help="only N pairs of each schema")
    add("--seed", default="1", help="the seed of the sample")
    add("--after", metavar="REGEX", help="take as the base the house after all such edits")
    add("--renumber", action="store_true", help="renumber and reorder the instances of every input")
    add("--cache", type=Path, default=Path("build/edits"), help="the folder for what later runs can reuse")
    add("--keep", type=Path, metavar="FOLDER", help="keep a folder there for each pair, while it fails")
    options = parser.parse_args()
    found = shutil.which(options.program) or parser.error(f"{options.program} is no program")
    options.program = Path(found).resolve()
    options.pairs = [re.split("[-+]", Path(name).name) for name in options.pairs]
    for schema, *edits in options.pairs:
        if len(edits) != 2 or not all(name in EDITS and schema in EDITS[name].schemas for name in edits):
            parser.error(f"{schema} has no pair {'+'.join(edits)}")
    return options


def load_edits() -> None:
    for path in sorted(Path(__file__).with_name("catalogue").glob("[a-z]*.py")):
        importlib.import_module(f"catalogue.{path.stem}")


def choose_pairs(histories: Histories, options: argparse.Namespace) -> list[tuple[Edit, Edit]]:
    if options.pairs:
        named = {tuple(sorted(names)) for schema, *names in options.pairs if schema == histories.schema}
        return [(EDITS[a], EDITS[b]) for a, b in sorted(named)]
    footprints = {name: histories.footprint(edit) for name, edit in EDITS.items() if histories.allows(edit)}
    pairs = [
        (EDITS[a], EDITS[b])
        for a, b in itertools.combinations(sorted(footprints), 2)
        if footprints[a].overlaps(footprints[b])
        and all(re.search(wanted, a) or re.search(wanted, b) for wanted in options.edits)
    ]
    if options.sample:
        # Each pair draws its own lot, so that a new edit changes little of the sample.
        pairs.sort(
            key=lambda pair: digest_of(f"{options.seed} {histories.schema} {pair[0].name} {pair[1].name}")
        )
        return pairs[: options.sample]
    return pairs


def relation_of(orders: list[Order]) -> str:
    if commute(orders):
        return "both orders give one model"
    return ("no order is possible", "only one order is possible", "the orders differ")[len(orders)]


def try_pair(merger: Merger, pair: tuple[Edit, Edit], tally: Tally, keep: Path | None) -> None:
    """Merges both ways round. Where both fail alike, one folder is enough."""
    histories = merger.histories
    tally.pairs[relation_of(histories.orders(*pair))] += 1
    kept = None
    for ours, theirs in pair, pair[::-1]:
        folder = keep and keep / accounts.name_of(histories.schema, ours.name, theirs.name)
        if folder and folder.exists():
            shutil.rmtree(folder)
        outcome = merger.merge(ours, theirs)
        verdict, ground = judge(histories, ours, theirs, outcome)
        tally.merges[verdict, ground] += 1
        if verdict is Verdict.RIGHT:
            continue
        symptom, lines = accounts.explain(histories, ours, theirs, outcome)
        tally.failures.append(
            Failure(histories.schema, ours.name, theirs.name, verdict, f"{ground}: {symptom}")
        )
        if folder and symptom != kept:
            accounts.keep(
                folder, histories, ours, theirs, outcome, "\n".join([f"{verdict.value}: {ground}", *lines])
            )
            kept = symptom


def try_schema(schema: str, cache: Cache, options: argparse.Namespace) -> Tally:
    earlier = [
        e
        for e in EDITS.values()
        if options.after and re.search(options.after, e.name) and schema in e.schemas
    ]
    histories = Histories(schema, cache, earlier)
    tally = Tally(sum(map(histories.allows, EDITS.values())))
    with tempfile.TemporaryDirectory() as scratch:
        merger = Merger(options.program, histories, Path(scratch), options.renumber)
        for pair in choose_pairs(histories, options):
            try_pair(merger, pair, tally, options.keep)
    return tally


def main() -> int:
    load_edits()
    options = parse_arguments()
    cache = Cache(options.cache)
    tallies = {schema: try_schema(schema, cache, options) for schema in options.schema or SCHEMAS}
    failures = [failure for tally in tallies.values() for failure in tally.failures]
    accounts.print_clusters(failures)
    accounts.print_figures(tallies)
    merges = sum(tally.merges.total() for tally in tallies.values())
    if not merges:
        sys.exit("No pair was chosen.")
    faulty = any(failure.verdict is not Verdict.FALSE_CONFLICT for failure in failures)
    return int(faulty or len(failures) >= FALSE_CONFLICTS_ALLOWED * merges)


if __name__ == "__main__":
    sys.exit(main())
