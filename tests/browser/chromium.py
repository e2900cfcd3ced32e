"""Drives headless Chromium through its DevTools pipe."""

import base64
import fcntl
import json
import os
import select
import subprocess
import tempfile
from pathlib import Path

from browser import PATIENCE, Browser, Message, Point, find_program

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
KEY_CODES = {
    "Tab": 9,
    "Enter": 13,
    "Escape": 27,
    "End": 35,
    "Home": 36,
    "ArrowLeft": 37,
    "ArrowUp": 38,
    "ArrowRight": 39,
    "ArrowDown": 40,
}


class Chromium(Browser):
    def __init__(self, width: int, height: int, density: float = 1) -> None:
        super().__init__()
        program = find_program("CHROMIUM", "chromium")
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
        self.session: dict[str, str] = {}
        self.loaded = False

        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self.session = self.call("Target.attachToTarget", targetId=target, flatten=True)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")
        self.resize(width, height, density)

    def resize(self, width: int, height: int, density: float = 1) -> None:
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

    def send(self, message: Message) -> None:
        os.write(self.commands, json.dumps(message | self.session).encode() + b"\0")

    def receive(self) -> Message:
        while b"\0" not in self.unread:
            if not select.select([self.replies], [], [], PATIENCE)[0]:
                raise TimeoutError("Chromium does not answer")
            more = os.read(self.replies, 1 << 20)
            if not more:
                raise RuntimeError("Chromium has ended")
            self.unread += more
        text, self.unread = self.unread.split(b"\0", 1)
        message: Message = json.loads(text)
        return message

    def note(self, event: str, about: Message) -> None:
        if event == "Page.loadEventFired":
            self.loaded = True
        elif event == "Network.requestWillBeSent":
            self.requests.append(about["request"]["url"])
        elif event == "Runtime.exceptionThrown":
            self.problems.append(json.dumps(about["exceptionDetails"]))
        elif event == "Log.entryAdded" and "Performance" not in about["entry"]["text"]:
            self.problems.append(about["entry"]["text"])

    def open(self, path: Path, prelude: str = "") -> None:
        script = self.call("Page.addScriptToEvaluateOnNewDocument", source=prelude)
        self.problems, self.requests, self.loaded = [], [], False
        self.call("Page.navigate", url=path.resolve().as_uri())
        while not self.loaded:
            self.next_message()
        self.call("Page.removeScriptToEvaluateOnNewDocument", **script)

    def evaluate(self, expression: str) -> object:
        reply = self.call("Runtime.evaluate", expression=expression, returnByValue=True)
        if "exceptionDetails" in reply:
            raise RuntimeError(f"{expression}: {reply['result'].get('description')}")
        return reply["result"].get("value")

    def click_at(self, point: Point) -> None:
        for kind in ("mousePressed", "mouseReleased"):
            self.call(
                "Input.dispatchMouseEvent", type=kind, x=point[0], y=point[1], button="left", clickCount=1
            )

    def press(self, *keys: str) -> None:
        for key in keys:
            text = {"Enter": "\r"}.get(key, key if len(key) == 1 else "")
            code = KEY_CODES.get(key, 0)
            self.call(
                "Input.dispatchKeyEvent", type="keyDown", key=key, text=text, windowsVirtualKeyCode=code
            )
            self.call("Input.dispatchKeyEvent", type="keyUp", key=key, windowsVirtualKeyCode=code)

    def screenshot(self) -> bytes:
        return base64.b64decode(self.call("Page.captureScreenshot", optimizeForSpeed=True)["data"])
