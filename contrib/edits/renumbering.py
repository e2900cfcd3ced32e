"""Writes a model as another exporter would: with other instance names, in another order."""

from __future__ import annotations

import random
import re

STRING_OR_NAME = re.compile(r"'[^']*'|#\d+")


def renumber(text: str, seed: str) -> str:
    """The text must have one instance on each line, as IfcOpenShell writes it."""
    chance = random.Random(seed)
    lines = text.splitlines(keepends=True)
    instances = [line for line in lines if line.startswith("#")]
    first = lines.index(instances[0])
    chance.shuffle(instances)
    names = {line.partition("=")[0]: f"#{number}" for number, line in enumerate(instances, 1)}
    lines[first : first + len(instances)] = (
        STRING_OR_NAME.sub(lambda found: names.get(found[0], found[0]), line) for line in instances
    )
    return "".join(lines)
