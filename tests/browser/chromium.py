"""Drives headless Chromium through its DevTools pipe, with the standard library alone."""

import base64
import fcntl
import json
import os
import select
import shutil
import subprocess
import tempfile
import time
import zlib
from pathlib import Path
from typing import Any

PATIENCE = 120  # seconds; WebGL in software is slow on a busy machine
FLAGS = [
    "--headless",
    "--remote-debugging-pipe",
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-dev-shm-usage",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--force-color-profile=srgb",
    "--no-first-run",
]
KEY_CODES = {"Tab": 9, "Enter": 13, "Escape": 27, "End": 35, "ArrowLeft": 37, "ArrowUp": 38, "ArrowDown": 40}

Colour = tuple[int, int, int]
Point = tuple[float, float]


def decode_png(png: bytes) -> list[list[Colour]]:
    """The rows of an 8-bit PNG in RGB or RGBA."""
    width, channels = int.from_bytes(png[16:20]), 4 if png[25] == 6 else 3
    packed, at = b"", 8
    while at < len(png):
        length = int.from_bytes(png[at : at + 4])
        if png[at + 4 : at + 8] == b"IDAT":
            packed += png[at + 8 : at + 8 + length]
        at += length + 12
    data, stride = zlib.decompress(packed), width * channels + 1
    rows: list[list[Colour]] = []
    above = bytearray(stride - 1)
    for start in range(0, len(data), stride):
        above = row = unfilter(data[start], bytearray(data[start + 1 : start + stride]), above, channels)
        rows.append(list(zip(row[0::channels], row[1::channels], row[2::channels], strict=True)))
    return rows


def unfilter(kind: int, row: bytearray, above: bytearray, channels: int) -> bytearray:
    if kind == 2:
        return bytearray((a + b) & 255 for a, b in zip(row, above, strict=True))
    for i in range(len(row) if kind else 0):
        left, corner = (row[i - channels], above[i - channels]) if i >= channels else (0, 0)
        guess = left if kind == 1 else (left + above[i]) // 2 if kind == 3 else paeth(left, above[i], corner)
        row[i] = (row[i] + guess) & 255
    return row


def paeth(left: int, above: int, corner: int) -> int:
    return min(left, above, corner, key=lambda value: abs(left + above - corner - value))


class Chromium:
    """A browser with one tab. `problems` and `requests` gather what the open page logs and asks for."""

    def __init__(self, width: int, height: int, density: float = 1) -> None:
        program = os.environ.get("CHROMIUM") or shutil.which("chromium")
        if not program:
            raise SystemExit("Chromium is not installed; set CHROMIUM to its path")
        self.profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        commands, self.commands = os.pipe()
        self.replies, replies = os.pipe()

        def offer_pipes() -> None:
            ends = [fcntl.fcntl(end, fcntl.F_DUPFD_CLOEXEC, 5) for end in (commands, replies)]
            os.dup2(ends[0], 3)
            os.dup2(ends[1], 4)

        # Chromium has no sandbox for root, which CI containers run as.
        flags = [*FLAGS, f"--user-data-dir={self.profile.name}", *(["--no-sandbox"] * (os.geteuid() == 0))]
        self.process = subprocess.Popen(
            [program, *flags], preexec_fn=offer_pipes, close_fds=False, stderr=subprocess.DEVNULL
        )
        os.close(commands)
        os.close(replies)
        self.unread = b""
        self.last_id = 0
        self.session: dict[str, str] = {}
        self.problems: list[str] = []
        self.requests: list[str] = []
        self.loaded = False

        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self.session = self.call("Target.attachToTarget", targetId=target, flatten=True)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")
        self.call(
            "Emulation.setDeviceMetricsOverride",
            width=width,
            height=height,
            deviceScaleFactor=density,
            mobile=False,
        )

    def close(self) -> None:
        self.session = {}
        self.call("Browser.close")
        self.process.wait(PATIENCE)
        os.close(self.commands)
        os.close(self.replies)
        self.profile.cleanup()

    def receive(self) -> dict[str, Any]:
        while b"\0" not in self.unread:
            if not select.select([self.replies], [], [], PATIENCE)[0]:
                raise TimeoutError("Chromium does not answer")
            more = os.read(self.replies, 1 << 20)
            if not more:
                raise RuntimeError("Chromium has ended")
            self.unread += more
        text, self.unread = self.unread.split(b"\0", 1)
        message: dict[str, Any] = json.loads(text)
        self.note(message.get("method", ""), message.get("params", {}))
        return message

    def note(self, event: str, about: dict[str, Any]) -> None:
        if event == "Page.loadEventFired":
            self.loaded = True
        elif event == "Network.requestWillBeSent":
            self.requests.append(about["request"]["url"])
        elif event == "Runtime.exceptionThrown":
            self.problems.append(json.dumps(about["exceptionDetails"]))
        elif event == "Log.entryAdded" and "Performance" not in about["entry"]["text"]:
            self.problems.append(about["entry"]["text"])

    def call(self, method: str, **params: object) -> dict[str, Any]:
        self.last_id += 1
        request = {"id": self.last_id, "method": method, "params": params, **self.session}
        os.write(self.commands, json.dumps(request).encode() + b"\0")
        while (message := self.receive()).get("id") != self.last_id:
            pass
        if "error" in message:
            raise RuntimeError(f"{method}: {message['error']}")
        result: dict[str, Any] = message["result"]
        return result

    def open(self, path: Path, prelude: str = "") -> None:
        """Runs `prelude` before the page's own script."""
        script = self.call("Page.addScriptToEvaluateOnNewDocument", source=prelude)
        self.problems, self.requests, self.loaded = [], [], False
        self.call("Page.navigate", url=path.resolve().as_uri())
        while not self.loaded:
            self.receive()
        self.call("Page.removeScriptToEvaluateOnNewDocument", **script)

    def evaluate(self, expression: str) -> object:
        reply = self.call("Runtime.evaluate", expression=expression, returnByValue=True)
        if "exceptionDetails" in reply:
            raise RuntimeError(f"{expression}: {reply['result'].get('description')}")
        return reply["result"].get("value")

    def wait_for(self, expression: str) -> None:
        deadline = time.monotonic() + PATIENCE
        while not self.evaluate(expression):
            if self.problems or time.monotonic() > deadline:
                raise AssertionError(f"never true: {expression} {self.problems}")
            time.sleep(0.03)

    def texts(self, selector: str) -> list[str]:
        found = f"[...document.querySelectorAll({json.dumps(selector)})].map(element => element.innerText)"
        texts: list[str] = json.loads(str(self.evaluate(f"JSON.stringify({found})")))
        return texts

    def bounds(self, selector: str, text: str = "") -> dict[str, float]:
        """Of the first element that matches and holds the text."""
        found = f"[...document.querySelectorAll({json.dumps(selector)})]"
        found += f".find(element => element.textContent.includes({json.dumps(text)}))"
        bounds: dict[str, float] = json.loads(
            str(self.evaluate(f"JSON.stringify({found}.getBoundingClientRect())"))
        )
        return bounds

    def click_at(self, point: Point) -> None:
        for kind in ("mousePressed", "mouseReleased"):
            self.call(
                "Input.dispatchMouseEvent", type=kind, x=point[0], y=point[1], button="left", clickCount=1
            )

    def click(self, selector: str, text: str = "") -> None:
        bounds = self.bounds(selector, text)
        self.click_at((bounds["x"] + bounds["width"] / 2, bounds["y"] + bounds["height"] / 2))

    def press(self, *keys: str) -> None:
        for key in keys:
            text = {"Enter": "\r"}.get(key, key if len(key) == 1 else "")
            code = KEY_CODES.get(key, 0)
            self.call(
                "Input.dispatchKeyEvent", type="keyDown", key=key, text=text, windowsVirtualKeyCode=code
            )
            self.call("Input.dispatchKeyEvent", type="keyUp", key=key, windowsVirtualKeyCode=code)

    def screenshot(self, **params: object) -> bytes:
        return base64.b64decode(self.call("Page.captureScreenshot", **params)["data"])
