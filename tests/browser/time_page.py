"""Times the offline page beside one thread of the program. Usage: time_page.py PROGRAM PAGE OLD NEW"""

import base64
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from browser import Browser
from chromium import Chromium
from firefox import Firefox

ROUNDS = 7
# Each round has a new worker, as each drop has. It leaves the seconds until the summary and until the report.
ROUND = """(async () => {
    const start = performance.now(), engine = new Engine(() => {});
    await engine.study(window.files);
    const studied = performance.now();
    await engine.run({kind: "report"});
    window.seconds = [studied, performance.now()].map(end => (end - start) / 1000);
    engine.close();
})()"""


def time_program(*command: str) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def time_page(browser: Browser) -> list[float]:
    browser.evaluate(f"window.seconds = null; void {ROUND}")
    browser.wait_for("window.seconds !== null")
    seconds: list[float] = browser.fetch("window.seconds")
    return seconds


def hand_over(browser: Browser, models: list[str]) -> None:
    browser.evaluate("void (window.files = [])")
    for model in models:
        text = base64.b64encode(Path(model).read_bytes()).decode()
        content = f"Uint8Array.from(atob('{text}'), letter => letter.charCodeAt(0))"
        browser.evaluate(f"window.files.push(new File([{content}], 'model.ifc'))")


def measure(browser: Browser, program: str, models: list[str], report: Path) -> None:
    hand_over(browser, models)
    options = {"diff": ["--stat"], "diff and 3D report": ["--html", str(report)]}
    native, page = [], []
    for _ in range(ROUNDS):
        native.append(
            [time_program(program, "diff", "--threads", "1", *more, *models) for more in options.values()]
        )
        page.append(time_page(browser))
    for index, title in enumerate(options):
        ours, theirs = (statistics.median(times[index] for times in rounds) for rounds in (page, native))
        print(type(browser).__name__, title, sep=", ", end=": ")
        print(f"{ours:.2f} s against {theirs:.2f} s, {ours / theirs:.1f} times")


def main() -> None:
    program, page, *models = sys.argv[1:]
    for kind in (Chromium, Firefox):
        browser = kind(800, 600)
        try:
            browser.open(Path(page))
            with tempfile.TemporaryDirectory() as folder:
                measure(browser, program, models, Path(folder, "report.html"))
        finally:
            browser.close()


if __name__ == "__main__":
    main()
