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


def seconds(command: Words, errors: Path = Path(os.devnull)) -> float:
    flags = os.O_WRONLY | os.O_CREAT | os.O_TRUNC
    streams = [(os.POSIX_SPAWN_OPEN, at, path, flags, 0o600) for at, path in ((1, os.devnull), (2, errors))]
    words, environment = [str(word) for word in command], dict(os.environ)
    start = time.perf_counter()
    os.waitpid(os.posix_spawnp(words[0], words, environment, file_actions=streams), 0)
    return time.perf_counter() - start


@dataclass(frozen=True)
class Rounds:
    """The seconds that each command took in each round. The first command is the one under test."""

    times: list[list[float]]

    def seconds(self, command: int = 0) -> float:
        return statistics.median(one[command] for one in self.times)

    def ratio(self, yardstick: int = 1) -> float:
        return statistics.median(one[0] / one[yardstick] for one in self.times)


def in_turns(commands: Sequence[Words], rounds: int) -> Rounds:
    """Every other round runs backwards, so that no command always pays for the same one's writes."""
    times = []
    for number in range(rounds):
        step = -1 if number % 2 else 1
        times.append([seconds(command) for command in commands[::step]][::step])
    return Rounds(times)
