"""other_tool.py TOOL OLD NEW OUT prints the seconds that a tool from PyPI takes, without its import."""

import sys
import time
from collections.abc import Callable
from importlib import import_module


def prepare(tool: str, old: str, new: str, out: str) -> Callable[[], object]:
    if tool == "ifcfast":
        ifcfast = import_module("ifcfast")
        return lambda: [ifcfast.open(path, use_cache=False, write_cache=False) for path in (old, new)]
    shell, ifcdiff, ifcpatch = map(import_module, ("ifcopenshell", "ifcdiff", "ifcpatch"))

    def patch(recipe: str, *arguments: object) -> None:
        job = {"input": old, "file": shell.open(old), "recipe": recipe, "arguments": list(arguments)}
        ifcpatch.write(ifcpatch.execute(job), out)

    jobs: dict[str, Callable[[], object]] = {
        "open": lambda: [shell.open(path) for path in (old, new)],
        "ifcdiff": lambda: ifcdiff.IfcDiff(shell.open(old), shell.open(new), ["geometry"]).diff(),
        "Optimise": lambda: patch("Optimise"),
        "MergeProjects": lambda: patch("MergeProjects", [new]),
    }
    return jobs[tool]


if __name__ == "__main__":
    run = prepare(*sys.argv[1:])
    start = time.perf_counter()
    run()
    print(f"\n{time.perf_counter() - start}")
