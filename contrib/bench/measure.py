"""Times commands, taking turns, so that a change in the machine's pace affects all alike."""

import os
import statistics
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Words = Sequence[str | Path]


@dataclass(frozen=True)
class Trial:
    status: int
    output: Path
    peak_bytes: int


def trial(command: Words, folder: Path) -> Trial:
    """An untimed run. GNU time starts it, since a child of this process would inherit its peak memory."""
    output, peak = folder / "stdout", folder / "peak"
    with output.open("wb") as out, (folder / "stderr").open("wb") as err:
        done = subprocess.run(
            ["time", "--format=%M", f"--output={peak}", *command], stdout=out, stderr=err, check=False
        )
    return Trial(done.returncode, output, int(peak.read_text().split()[-1]) * 1024)


def seconds(command: Words) -> float:
    silence = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
    words, environment = [str(word) for word in command], dict(os.environ)
    start = time.perf_counter()
    os.waitpid(os.posix_spawnp(words[0], words, environment, file_actions=silence), 0)
    return time.perf_counter() - start


@dataclass(frozen=True)
class Pair:
    """Medians over the rounds."""

    seconds: float
    yardstick_seconds: float
    ratio: float


def in_turns(command: Words, yardstick: Words, rounds: int) -> Pair:
    times = [(seconds(command), seconds(yardstick)) for _ in range(rounds)]
    return Pair(
        statistics.median(own for own, _ in times),
        statistics.median(other for _, other in times),
        statistics.median(own / other for own, other in times),
    )
